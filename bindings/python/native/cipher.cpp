// _native.Cipher.
#include "boundary.hpp"

namespace ffperm::python {
namespace {

using WideNumber = std::array<uint8_t, FF_MAX_DOMAIN_BYTES>;

py::bytes bytes_of(const WideNumber& number) {
  return {reinterpret_cast<const char*>(number.data()), number.size()};
}

Cipher make_cipher(py::handle secret_bytes, py::handle spec, py::handle tweak_bytes,
                   uint64_t min_domain, size_t threads, py::handle missing_rows, bool tables) {
  const ByteView secret(secret_bytes);
  const ByteView tweak(tweak_bytes);
  const StringsView missing(missing_rows);
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.tweak = tweak.data();
  options.tweak_len = tweak.size();
  options.threads = threads;
  options.min_domain = min_domain;
  options.missing = missing.get();
  options.no_tables = tables ? 0 : 1;
  return {{secret.data(), secret.size()}, utf8_of(spec), options};
}

py::str one(const Cipher& cipher, bool decrypt, py::handle text, int64_t m) {
  return decrypt ? cipher.decrypt(utf8_of(text), m) : cipher.encrypt(utf8_of(text), m);
}

// `m` is a list of ints or an array of int64. `refused` is None or an array of a byte for each row.
py::tuple convert(const Cipher* from, const Cipher* to, py::handle text_rows, py::handle m,
                  py::handle tweak_rows, py::handle refused) {
  const StringsView texts(text_rows);
  const StringsView tweaks(tweak_rows);
  const Integers steps =
      PyList_Check(m.ptr()) ? Integers(m.cast<py::list>()) : Integers(View<const int64_t>(m));
  std::optional<View<uint8_t>> flag_view;
  uint8_t* const flags =
      refused.is_none() ? nullptr : flag_view.emplace(refused).sized(texts.get()->count);
  ff_strings* out = nullptr;
  call_unlocked([&](ff_error& error) {
    return ff_cipher_convert(from != nullptr ? from->get() : nullptr,
                             to != nullptr ? to->get() : nullptr, texts.get(), steps.data(),
                             steps.size(), tweaks.get(), &out, flags, &error);
  });
  return adopt(out);
}

// The fields of ff_cipher_info, in order.
py::tuple describe(const Cipher& cipher) {
  const ff_cipher_info* info = nullptr;
  detail::check(ff_cipher_describe(cipher.get(), &info));
  return py::make_tuple(info->format, info->typed_spec, info->lowest, info->highest, info->takes,
                        info->gives, info->scale, info->may_gain_leading_zero != 0,
                        info->has_own_characters != 0, info->wants_nfc != 0);
}

py::list formats() {
  py::list all;
  while (const ff_format_info* info = ff_format_at(all.size())) {
    all.append(py::make_tuple(info->name, info->purpose, info->example_spec, info->example_value));
  }
  return all;
}

py::bytes domain_size(const Cipher& cipher, py::handle value) {
  const std::string_view text = utf8_of(value);
  WideNumber n{};
  call_unlocked([&](ff_error& error) {
    return ff_cipher_domain_size(cipher.get(), text.data(), text.size(), n.data(), n.size(),
                                 &error);
  });
  return bytes_of(n);
}

py::object cipher_distance(const Cipher& cipher, py::handle from, py::handle to) {
  const std::string_view x = utf8_of(from, 0);
  const std::string_view y = utf8_of(to, 1);
  WideNumber m{};
  int found = 0;
  call_unlocked([&](ff_error& error) {
    return ff_cipher_distance(cipher.get(), x.data(), x.size(), y.data(), y.size(), m.data(),
                              m.size(), &found, &error);
  });
  if (found == 0) return py::none();
  return bytes_of(m);
}

}  // namespace

void bind_cipher(py::module_& module) {
  py::class_<Cipher>(module, "Cipher")
      .def(py::init(&make_cipher))
      .def("one", one)
      .def("describe", describe)
      .def("domain_size", domain_size)
      .def("distance", cipher_distance);
  module.def("convert", convert);
  module.def("formats", formats);
}

}  // namespace ffperm::python
