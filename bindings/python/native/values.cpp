// Python's objects through a cipher, one at a time.
#include "values.hpp"

namespace ffperm::python {
namespace {

bool refuses_the_value(ff_status status) {
  return status == FF_ERR_FORMAT || status == FF_ERR_UTF8 || status == FF_ERR_LIMIT ||
         status == FF_ERR_WIDTH || status == FF_ERR_DOMAIN_TOO_SMALL ||
         status == FF_ERR_DOMAIN_TOO_LARGE;
}

py::object not_implemented() { return py::reinterpret_borrow<py::object>(Py_NotImplemented); }

// A value as a column of one row.
struct OneRow {
  explicit OneRow(const ff_value& value)
      : offsets{0, static_cast<int64_t>(value.len)},
        column{value.type, value.data, value.len, offsets.data(), 1, nullptr} {}

  std::array<int64_t, 2> offsets;
  ff_column column;
};

class OneValueCall {
 public:
  // Requires that m is an int.
  OneValueCall(const Ciphers& ciphers, py::handle m, bool lenient)
      : ciphers_(ciphers), m_(m), lenient_(lenient) {
    int overflow = 0;
    small_m_ = PyLong_AsLongLongAndOverflow(m.ptr(), &overflow);
    is_simple_ = overflow == 0 && (ciphers.from == nullptr || ciphers.to == nullptr);
  }

  [[nodiscard]] py::object convert(py::handle object, py::handle tweak_object) const {
    const std::optional<ff_type> type = type_of(object);
    if (!type || type->id == FF_TYPE_BINARY) return not_implemented();
    std::optional<ObjectValue> tweak;
    if (!tweak_object.is_none()) {
      const std::optional<ff_type> tweak_type = type_of(tweak_object);
      if (!tweak_type) return not_implemented();
      // A subclass of datetime may have nanoseconds, which the call on a column looks for.
      if (tweak_type->scale != 0 && py::hasattr(tweak_object, "nanosecond"))
        return not_implemented();
      tweak.emplace(tweak_object, *tweak_type);
    }
    const ff_value* const given_tweak = tweak ? &tweak->get() : nullptr;
    const ff_type result = ciphers_.result_type(*type, "the value");
    const ObjectValue value(object, *type);
    if (is_simple_ && value.bytes().size() <= FF_MAX_VALUE_BYTES) {
      std::array<char, FF_MAX_VALUE_BYTES> out;
      size_t size = 0;
      const bool decrypts = ciphers_.from != nullptr;
      const ff_status status = (decrypts ? ff_decrypt_value : ff_encrypt_value)(
          decrypts ? ciphers_.from : ciphers_.to, &value.get(), small_m_, given_tweak, &result,
          out.data(), out.size(), &size, nullptr);
      if (status == FF_OK) return object_of({out.data(), size}, result, object);
      if (lenient_ && refuses_the_value(status)) return py::none();
    }
    return as_column(object, value.get(), given_tweak, result);
  }

 private:
  // The general call also takes two ciphers, any m and any length, and its result may be a null.
  [[nodiscard]] py::object as_column(py::handle object, const ff_value& value,
                                     const ff_value* tweak, const ff_type& result) const {
    const OneRow row(value);
    const OneRow tweaks(tweak != nullptr ? *tweak : value);
    const Integers steps(py::make_tuple(m_));
    ff_conversion conversion = FF_CONVERSION_INIT;
    conversion.from = ciphers_.from;
    conversion.to = ciphers_.to;
    if (tweak != nullptr && ciphers_.from != nullptr) conversion.from_tweaks = &tweaks.column;
    if (tweak != nullptr && ciphers_.to != nullptr) conversion.to_tweaks = &tweaks.column;
    conversion.m = steps.data();
    conversion.m_count = 1;
    conversion.result_type = &result;
    conversion.lenient = lenient_ ? 1 : 0;
    ff_column* made = nullptr;
    call_unlocked([&](ff_error& error) {
      const ff_status status = ff_convert_column(&conversion, &row.column, &made, nullptr, &error);
      error.index = FF_NOWHERE;
      return status;
    });
    const std::unique_ptr<ff_column, detail::Release<ff_column_free>> out(made);
    if (out->nulls[0] != 0) return py::none();
    return object_of({static_cast<const char*>(out->data), out->size}, result, object);
  }

  Ciphers ciphers_;
  py::handle m_;
  bool lenient_;
  int64_t small_m_;
  bool is_simple_;
};

// Whether a list is quicker row by row, and its rows are of one class or None.
bool is_small_and_homogeneous(const py::tuple& rows) {
  constexpr Py_ssize_t most_characters = 16384;
  PyTypeObject* seen = nullptr;
  Py_ssize_t characters = 0;
  for (const py::handle row : rows) {
    if (row.is_none()) continue;
    if (seen != nullptr && Py_TYPE(row.ptr()) != seen) return false;
    seen = Py_TYPE(row.ptr());
    if (PyUnicode_Check(row.ptr())) characters += PyUnicode_GET_LENGTH(row.ptr());
  }
  return characters <= most_characters;
}

bool is_short_list(py::handle rows) {
  constexpr Py_ssize_t most_rows = 128;
  return (PyList_CheckExact(rows.ptr()) || PyTuple_CheckExact(rows.ptr())) &&
         Py_SIZE(rows.ptr()) <= most_rows;
}

// Whatever goes wrong is left to the call on a column, which names the row.
py::object convert_short_list(const OneValueCall& call, py::handle list, py::handle tweak_list) {
  const bool has_tweaks = !tweak_list.is_none();
  if (has_tweaks && !is_short_list(tweak_list)) return not_implemented();
  // Tuples, since another thread may change a list.
  const py::tuple rows(py::reinterpret_borrow<py::object>(list));
  const py::tuple tweaks(py::reinterpret_borrow<py::object>(has_tweaks ? tweak_list : list));
  if (tweaks.size() != rows.size() || !is_small_and_homogeneous(rows) ||
      !is_small_and_homogeneous(tweaks)) {
    return not_implemented();
  }
  py::list results(rows.size());
  try {
    for (size_t row = 0; row < rows.size(); ++row) {
      const py::handle value = PyTuple_GET_ITEM(rows.ptr(), row);
      const py::handle tweak = has_tweaks ? PyTuple_GET_ITEM(tweaks.ptr(), row) : Py_None;
      if (has_tweaks && tweak.is_none()) return not_implemented();
      py::object result = value.is_none() ? py::none() : call.convert(value, tweak);
      if (result.ptr() == Py_NotImplemented) return result;
      PyList_SET_ITEM(results.ptr(), row, result.release().ptr());
    }
  } catch (const Error&) {
    return not_implemented();
  } catch (const py::type_error&) {
    return not_implemented();
  }
  return results;
}

bool equals_ascii(py::handle text, const char* word) {
  return PyUnicode_Check(text.ptr()) && PyUnicode_CompareWithASCIIString(text.ptr(), word) == 0;
}

}  // namespace

const ff_cipher_info& Ciphers::reader() const {
  const ff_cipher_info* info = nullptr;
  detail::check(ff_cipher_describe(from != nullptr ? from : to, &info));
  return *info;
}

ff_type Ciphers::result_type(const ff_type& type, std::string_view name) const {
  static constexpr auto nouns = std::to_array<const char*>(
      {"strings", "bytes", "integers", "integers", "decimals", "floats", "dates", "timestamps",
       "times with a zone", "UUIDs", "IP addresses", "MAC addresses"});
  ff_type result{};
  ff_error error{};
  const ff_status status = ff_result_type(from, to, &type, &result, &error);
  if (status == FF_ERR_TYPE) {
    throw py::type_error(std::string(name) + " must not be " + nouns.at(type.id) + ", under " +
                         reader().format + ": " + error.reason);
  }
  if (status != FF_OK) throw Error(status, error);
  return result;
}

py::object convert_few(const Ciphers& ciphers, py::handle value, py::handle m, py::handle tweaks,
                       py::handle errors) {
  const bool lenient = !equals_ascii(errors, "raise");
  if (!PyLong_CheckExact(m.ptr()) || (lenient && !equals_ascii(errors, "null"))) {
    return not_implemented();
  }
  const OneValueCall call(ciphers, m, lenient);
  return is_short_list(value) ? convert_short_list(call, value, tweaks)
                              : call.convert(value, tweaks);
}

}  // namespace ffperm::python
