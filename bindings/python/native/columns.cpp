// Typed columns, which Python holds as (type, data, offsets, nulls) of NumPy arrays.
#include <pybind11/numpy.h>

#include "values.hpp"

namespace ffperm::python {
namespace {

ff_type type_in(py::handle fields) {
  const auto field = [all = fields.cast<py::tuple>()](size_t at) {
    return all[at].cast<uint32_t>();
  };
  return {field(0), field(1), field(2), field(3)};
}

py::tuple fields_of(const ff_type& type) {
  return py::make_tuple(type.id, type.width, type.scale, type.precision);
}

// Such a tuple as an ff_column, or None as NULL.
class ColumnView {
 public:
  explicit ColumnView(py::handle tuple) {
    if (tuple.is_none()) return;
    const auto parts = tuple.cast<py::tuple>();
    const auto& data = data_.emplace(parts[1]);
    column_ = {type_in(parts[0]), data.data(), data.size(), nullptr, 0, nullptr};
    if (column_.type.width != 0) {
      column_.count = data.size() / column_.type.width;
    } else {
      const auto& offsets = offsets_.emplace(parts[2]);
      if (offsets.size() == 0) throw py::value_error("strings need at least one offset");
      column_.offsets = offsets.data();
      column_.count = offsets.size() - 1;
    }
    if (!parts[3].is_none()) column_.nulls = nulls_.emplace(parts[3]).sized(column_.count);
  }

  [[nodiscard]] const ff_column* get() const { return data_ ? &column_ : nullptr; }

  [[nodiscard]] std::string_view bytes(size_t row) const {
    const std::string_view data(static_cast<const char*>(column_.data), column_.size);
    const size_t width = column_.type.width;
    if (width != 0) return data.substr(row * width, width);
    const auto start = static_cast<size_t>(column_.offsets[row]);
    return data.substr(start, static_cast<size_t>(column_.offsets[row + 1]) - start);
  }

 private:
  std::optional<View<const char>> data_;
  std::optional<View<const int64_t>> offsets_;
  std::optional<ByteView> nulls_;
  ff_column column_{};
};

template <class T>
py::array_t<T> array_of(const void* data, size_t count, py::handle owner = {}) {
  return py::array_t<T>(static_cast<py::ssize_t>(count), static_cast<const T*>(data), owner);
}

py::tuple column_result_type(const Cipher* from, const Cipher* to, py::handle type,
                             const std::string& name) {
  return fields_of(Ciphers::of(from, to).result_type(type_in(type), name));
}

// Gives the data, offsets and nulls of the results. `m` is a list of ints or an array of int64.
py::tuple convert_values(const Cipher* from, const Cipher* to, py::handle rows, py::handle m,
                         py::handle from_rows, py::handle to_rows, py::handle type, bool lenient,
                         py::handle outcome_bytes) {
  const ColumnView values(rows), from_tweaks(from_rows), to_tweaks(to_rows);
  const Integers steps =
      PyList_Check(m.ptr()) ? Integers(m.cast<py::list>()) : Integers(View<const int64_t>(m));
  const ff_type result_type = type_in(type);
  const Ciphers ciphers = Ciphers::of(from, to);
  const ff_conversion conversion{.size = sizeof conversion,
                                 .from = ciphers.from,
                                 .to = ciphers.to,
                                 .from_tweaks = from_tweaks.get(),
                                 .to_tweaks = to_tweaks.get(),
                                 .m = steps.data(),
                                 .m_count = steps.size(),
                                 .result_type = &result_type,
                                 .lenient = lenient ? 1U : 0U};
  const View<uint8_t> outcome_view(outcome_bytes);
  uint8_t* const outcomes = outcome_view.sized(values.get()->count);
  ff_column* made = nullptr;
  call_unlocked([&](ff_error& error) {
    return ff_convert_column(&conversion, values.get(), &made, outcomes, &error);
  });
  std::unique_ptr<ff_column, detail::Release<ff_column_free>> owned(made);
  const py::capsule owner(made,
                          [](void* freed) { ff_column_free(static_cast<ff_column*>(freed)); });
  const ff_column& out = *owned.release();
  const py::object offsets = out.type.width == 0
                                 ? array_of<int64_t>(out.offsets, out.count + 1, owner)
                                 : py::object(py::none());
  return py::make_tuple(array_of<uint8_t>(out.data, out.size, owner), offsets,
                        array_of<bool>(out.nulls, out.count, owner));
}

// The same for a list of str, whose results are str under every format. It needs no NumPy.
py::list convert_texts(const Cipher* from, const Cipher* to, const py::list& rows, py::handle m) {
  std::string data;
  std::vector<int64_t> offsets{0};
  for (const py::handle row : rows) {
    data += utf8_of(row, offsets.size() - 1);
    offsets.push_back(static_cast<int64_t>(data.size()));
  }
  const ff_type text{FF_TYPE_TEXT, 0, 0, 0};
  const ff_column values{text, data.data(), data.size(), offsets.data(), rows.size(), nullptr};
  const Integers steps(py::make_tuple(m));
  const Ciphers ciphers = Ciphers::of(from, to);
  ff_conversion conversion = FF_CONVERSION_INIT;
  conversion.from = ciphers.from;
  conversion.to = ciphers.to;
  conversion.m = steps.data();
  conversion.m_count = 1;
  conversion.result_type = &text;
  ff_column* made = nullptr;
  call_unlocked([&](ff_error& error) {
    return ff_convert_column(&conversion, &values, &made, nullptr, &error);
  });
  const std::unique_ptr<ff_column, detail::Release<ff_column_free>> out(made);
  py::list results;
  for (size_t row = 0; row < out->count; ++row) {
    results.append(py::str(static_cast<const char*>(out->data) + out->offsets[row],
                           out->offsets[row + 1] - out->offsets[row]));
  }
  return results;
}

py::tuple column_texts(py::handle rows) {
  const ColumnView values(rows);
  ff_strings* out = nullptr;
  call_unlocked([&](ff_error& error) { return ff_column_texts(values.get(), &out, &error); });
  return adopt(out);
}

// Whether a list may mix the two. They then count as the later FF_TYPE_*.
bool may_mix(const ff_type& a, const ff_type& b) {
  const auto are = [&](uint32_t first, uint32_t second) {
    return std::min(a.id, b.id) == first && std::max(a.id, b.id) == second;
  };
  if (a.id == b.id) return a.width == b.width;
  return are(FF_TYPE_TEXT, FF_TYPE_BINARY) || are(FF_TYPE_DATE, FF_TYPE_TIMESTAMP) ||
         are(FF_TYPE_TIMESTAMP, FF_TYPE_INSTANT) ||
         (are(FF_TYPE_INT, FF_TYPE_FLOAT) && a.width + b.width == 8);
}

[[noreturn]] void refuse_row(const std::string& name, const std::string& expected, py::handle row,
                             size_t index) {
  throw py::type_error(name + " must " + expected + ", not " + Py_TYPE(row.ptr())->tp_name +
                       " (index " + std::to_string(index) + ")");
}

// The types of the rows, each once, with the one that they all count as at the end.
std::vector<ff_type> types_in(const py::tuple& rows, const std::string& name) {
  std::vector<ff_type> types;
  size_t index = 0;
  for (const py::handle row : rows) {
    if (!row.is_none()) {
      const std::optional<ff_type> type = type_of(row);
      if (!type)
        refuse_row(name, "hold strings, numbers, times, UUIDs or IP addresses", row, index);
      const auto mixes = [&](const ff_type& other) { return may_mix(*type, other); };
      if (!std::ranges::all_of(types, mixes)) refuse_row(name, "keep to one type", row, index);
      if (std::ranges::count(types, type->id, &ff_type::id) == 0) types.push_back(*type);
    }
    ++index;
  }
  if (types.empty()) types.push_back({FF_TYPE_TEXT, 0, 0, 0});
  std::ranges::sort(types, {}, &ff_type::id);
  return types;
}

// Gives the types as types_in does, and the data and offsets of a column.
py::tuple pack_objects(const py::tuple& rows, const std::string& name) {
  const std::vector<ff_type> types = types_in(rows, name);
  const ff_type& type = types.back();
  const bool may_round = types.size() > 1 && type.id == FF_TYPE_FLOAT;
  std::string data;
  std::vector<int64_t> offsets{0};
  offsets.reserve(rows.size() + 1);
  for (const py::handle row : rows) {
    const size_t index = offsets.size() - 1;
    if (row.is_none()) {
      data.append(type.width, '\0');
    } else {
      if (may_round && !PyFloat_Check(row.ptr()) && row.attr("__abs__")() > py::int_(1LL << 53)) {
        refuse_row(name, "keep to one type", row, index);
      }
      data += ObjectValue(row, type, index).bytes();
    }
    offsets.push_back(static_cast<int64_t>(data.size()));
  }
  py::list all;
  for (const ff_type& each : types) all.append(fields_of(each));
  return py::make_tuple(all, array_of<uint8_t>(data.data(), data.size()),
                        array_of<int64_t>(offsets.data(), offsets.size()));
}

// `old` has the object that each row came from.
py::list unpack_objects(py::handle rows, const py::tuple& old) {
  const ColumnView view(rows);
  const ff_column& column = *view.get();
  py::list objects(column.count);
  for (size_t row = 0; row < column.count; ++row) {
    const bool is_null = column.nulls != nullptr && column.nulls[row] != 0;
    objects[row] = is_null ? py::none() : object_of(view.bytes(row), column.type, old[row]);
  }
  return objects;
}

}  // namespace

void bind_columns(py::module_& module) {
  module.def("is_typed_value", [](py::handle object) { return type_of(object).has_value(); });
  module.def("result_type", column_result_type);
  module.def("convert_column", convert_values);
  module.def("convert_texts", convert_texts);
  module.def("column_texts", column_texts);
  module.def("pack_objects", pack_objects);
  module.def("unpack_objects", unpack_objects);
}

}  // namespace ffperm::python
