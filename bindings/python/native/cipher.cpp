// _native.Cipher.
#include "direct.hpp"
#include "values.hpp"

namespace ffperm::python {
namespace {

using WideNumber = std::array<uint8_t, FF_MAX_DOMAIN_BYTES>;

py::bytes bytes_of(const WideNumber& number) {
  return {reinterpret_cast<const char*>(number.data()), number.size()};
}

Cipher make_cipher(py::handle secret_bytes, py::handle spec, py::handle tweak_bytes,
                   uint64_t min_domain, size_t threads, const py::tuple& placeholders, bool tables,
                   bool cells) {
  const ByteView secret(secret_bytes);
  const ByteView tweak(tweak_bytes);
  std::string texts;
  std::vector<int64_t> offsets{0};
  for (const py::handle text : placeholders) {
    texts += utf8_of(text, offsets.size() - 1);
    offsets.push_back(static_cast<int64_t>(texts.size()));
  }
  const ff_strings missing{texts.data(), texts.size(), offsets.data(), placeholders.size()};
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.tweak = tweak.data();
  options.tweak_len = tweak.size();
  options.threads = threads;
  options.min_domain = min_domain;
  options.missing = &missing;
  options.no_tables = tables ? 0 : 1;
  options.cells = cells ? 1 : 0;
  return {{secret.data(), secret.size()}, utf8_of(spec), options};
}

template <bool Decrypts>
py::object convert_directly(const Cipher& cipher, std::span<PyObject* const> arguments) {
  if (arguments.size() != 4) throw py::type_error("expected four arguments");
  return convert_few(Decrypts ? Ciphers::of(&cipher, nullptr) : Ciphers::of(nullptr, &cipher),
                     arguments[0], arguments[1], arguments[2], arguments[3]);
}

py::object rekey_few(const Cipher& from, const Cipher& to, py::handle value, py::handle m,
                     py::handle tweaks, py::handle errors) {
  return convert_few(Ciphers::of(&from, &to), value, m, tweaks, errors);
}

// The fields of ff_cipher_info, in order, without typed_spec.
py::tuple describe(const Cipher& cipher) {
  const ff_cipher_info& info = Ciphers::of(&cipher, nullptr).reader();
  return py::make_tuple(info.format, info.lowest, info.highest, info.takes, info.gives, info.scale,
                        info.may_gain_leading_zero != 0, info.has_own_characters != 0,
                        info.wants_nfc != 0);
}

py::list formats() {
  py::list all;
  while (const ff_format_info* info = ff_format_at(all.size())) {
    all.append(py::make_tuple(info->name, info->purpose, info->example_spec, info->example_value));
  }
  return all;
}

// Raises TypeError unless the cipher takes the object.
ff_type checked_type(const Cipher& cipher, py::handle object, const std::string& name) {
  const std::optional<ff_type> type = type_of(object);
  if (!type || type->id == FF_TYPE_BINARY) {
    throw py::type_error(name + " must be a str or another value, not " +
                         Py_TYPE(object.ptr())->tp_name);
  }
  static_cast<void>(Ciphers::of(nullptr, &cipher).result_type(*type, name));
  return *type;
}

py::bytes domain_size(const Cipher& cipher, py::handle object) {
  const ObjectValue value(object, checked_type(cipher, object, "the value"));
  WideNumber n{};
  call_unlocked([&](ff_error& error) {
    return ff_value_domain_size(cipher.get(), &value.get(), n.data(), n.size(), &error);
  });
  return bytes_of(n);
}

py::object cipher_distance(const Cipher& cipher, py::handle from, py::handle to) {
  const ObjectValue x(from, checked_type(cipher, from, "x"), 0);
  const ObjectValue y(to, checked_type(cipher, to, "y"), 1);
  WideNumber m{};
  int found = 0;
  call_unlocked([&](ff_error& error) {
    return ff_value_distance(cipher.get(), &x.get(), &y.get(), m.data(), m.size(), &found, &error);
  });
  if (found == 0) return py::none();
  return bytes_of(m);
}

}  // namespace

void bind_cipher(py::module_& module) {
  py::class_<Cipher>(module, "Cipher")
      .def(py::init(&make_cipher))
      .def("direct_encrypt", built_in<Cipher, convert_directly<false>>)
      .def("direct_decrypt", built_in<Cipher, convert_directly<true>>)
      .def("rekey_few", rekey_few)
      .def("describe", describe)
      .def("domain_size", domain_size)
      .def("distance", cipher_distance);
  module.def("formats", formats);
}

}  // namespace ffperm::python
