#include "boundary.hpp"

#include <pybind11/numpy.h>

#include <algorithm>

namespace ffperm::python {

void set_python_error(const Error& error) {
  if (error.status() == FF_ERR_MEMORY) {
    PyErr_NoMemory();
    return;
  }
  if (error.status() == FF_ERR_TYPE) {
    PyErr_SetString(PyExc_TypeError, error.what());
    return;
  }
  const auto place = [](size_t at) { return at == FF_NOWHERE ? py::none() : py::cast(at); };
  const py::object type = py::module_::import("ffperm._core.errors").attr("Error");
  py::set_error(type, type(error.what(), place(error.index()), place(error.position())));
}

void raise_current_exception() noexcept {
  try {
    try {
      throw;
    } catch (const Error& error) {
      set_python_error(error);
    }
  } catch (py::error_already_set& error) {
    error.restore();
  } catch (const py::builtin_exception& error) {
    error.set_error();
  } catch (...) {
    PyErr_NoMemory();
  }
}

StringsView::StringsView(py::handle pair) {
  if (pair.is_none()) return;
  const auto parts = pair.cast<py::tuple>();
  const auto& data = data_.emplace(parts[0]);
  const auto& offsets = offsets_.emplace(parts[1]);
  if (offsets.size() == 0) throw py::value_error("strings need at least one offset");
  strings_ = {data.data(), data.size(), offsets.data(), offsets.size() - 1};
}

Integers::Integers(const py::iterable& numbers) {
  for (const py::handle number : numbers) {
    const py::object magnitude = number.attr("__abs__")();
    const size_t size = (magnitude.attr("bit_length")().cast<size_t>() + 7) / 8;
    const std::string& bytes =
        magnitudes_.emplace_back(magnitude.attr("to_bytes")(size, "big").cast<std::string>());
    integers_.push_back(
        {reinterpret_cast<const uint8_t*>(bytes.data()), size, number < py::int_(0) ? 1 : 0});
  }
}

Integers::Integers(const View<const int64_t>& numbers)
    : big_endian_words_(numbers.size()), integers_(numbers.size()) {
  for (size_t i = 0; i < numbers.size(); ++i) {
    const bool negative = numbers.data()[i] < 0;
    const auto bits = static_cast<uint64_t>(numbers.data()[i]);
    uint64_t& word = big_endian_words_[i] = __builtin_bswap64(negative ? -bits : bits);
    integers_[i] = {reinterpret_cast<const uint8_t*>(&word), sizeof word, negative ? 1 : 0};
  }
}

std::string_view utf8_of(py::handle text, size_t row) {
  Py_ssize_t size = 0;
  const char* const data = PyUnicode_AsUTF8AndSize(text.ptr(), &size);
  if (data != nullptr) return {data, static_cast<size_t>(size)};
  if (PyErr_ExceptionMatches(PyExc_UnicodeEncodeError) == 0) throw py::error_already_set();
  const py::error_already_set failure;  // it holds the text, so it goes no further
  throw Error(FF_ERR_UTF8, {row, failure.value().attr("start").cast<size_t>(),
                            "the text holds a lone surrogate, which is not Unicode"});
}

py::tuple adopt(ff_strings* strings) {
  std::unique_ptr<ff_strings, detail::Release<ff_strings_free>> owned(strings);
  const py::capsule owner(strings,
                          [](void* freed) { ff_strings_free(static_cast<ff_strings*>(freed)); });
  const ff_strings& rows = *owned.release();
  return py::make_tuple(
      py::array_t<uint8_t>(static_cast<py::ssize_t>(rows.size),
                           reinterpret_cast<const uint8_t*>(rows.data), owner),
      py::array_t<int64_t>(static_cast<py::ssize_t>(rows.count + 1), rows.offsets, owner));
}

py::tuple pack(const py::list& rows) {
  std::string data;
  std::vector<int64_t> offsets{0};
  offsets.reserve(rows.size() + 1);
  for (const py::handle row : rows) {
    const size_t index = offsets.size() - 1;
    if (PyUnicode_Check(row.ptr())) {
      data += utf8_of(row, index);
    } else if (PyBytes_Check(row.ptr()) || PyByteArray_Check(row.ptr())) {
      const View<const char> bytes(row);
      data.append(bytes.data(), bytes.size());
    } else {
      throw py::type_error(std::string("expected bytes or str, not ") +
                           Py_TYPE(row.ptr())->tp_name + " (index " + std::to_string(index) + ")");
    }
    offsets.push_back(static_cast<int64_t>(data.size()));
  }
  return py::make_tuple(
      py::array_t<uint8_t>(static_cast<py::ssize_t>(data.size()),
                           reinterpret_cast<const uint8_t*>(data.data())),
      py::array_t<int64_t>(static_cast<py::ssize_t>(offsets.size()), offsets.data()));
}

py::list unpack(const py::tuple& pair) {
  const StringsView view(pair);
  const ff_strings& strings = *view.get();
  const std::string_view data(strings.data, strings.size);
  py::list rows(strings.count);
  for (size_t row = 0; row < strings.count; ++row) {
    const auto start = static_cast<size_t>(strings.offsets[row]);
    rows[row] = py::str(data.substr(start, static_cast<size_t>(strings.offsets[row + 1]) - start));
  }
  return rows;
}

}  // namespace ffperm::python
