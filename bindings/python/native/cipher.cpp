// _native.Cipher.
#include "boundary.hpp"

namespace ffperm::python {
namespace {

using WideNumber = std::array<uint8_t, FF_MAX_DOMAIN_BYTES>;

py::bytes bytes_of(const WideNumber& number) {
  return {reinterpret_cast<const char*>(number.data()), number.size()};
}

Cipher make_cipher(py::handle secret_bytes, py::handle spec, py::handle tweak_bytes,
                   uint64_t min_domain, size_t threads) {
  const ByteView secret(secret_bytes);
  const ByteView tweak(tweak_bytes);
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.tweak = tweak.data();
  options.tweak_len = tweak.size();
  options.threads = threads;
  options.min_domain = min_domain;
  return {{secret.data(), secret.size()}, utf8_of(spec), options};
}

py::str one(const Cipher& cipher, bool decrypt, py::handle text, int64_t m) {
  return decrypt ? cipher.decrypt(utf8_of(text), m) : cipher.encrypt(utf8_of(text), m);
}

// Runs a batch call, or its _wide form where `m` is a list of ints and not an array of int64.
template <class Call, class WideCall, class... Handles>
py::tuple run(Call call, WideCall wide_call, py::handle text_rows, py::handle m,
              py::handle tweak_rows, Handles... handles) {
  const StringsView texts(text_rows);
  const StringsView tweaks(tweak_rows);
  ff_strings* out = nullptr;
  const auto with = [&](auto function, const auto& steps) {
    call_unlocked([&](ff_error& error) {
      return function(handles..., texts.get(), steps.data(), steps.size(), tweaks.get(), &out,
                      &error);
    });
  };
  if (PyList_Check(m.ptr())) {
    with(wide_call, Integers(m.cast<py::list>()));
  } else {
    with(call, View<const int64_t>(m));
  }
  return adopt(out);
}

py::tuple batch(const Cipher& cipher, bool decrypt, py::handle texts, py::handle m,
                py::handle tweaks) {
  return run(decrypt ? ff_cipher_decrypt_batch : ff_cipher_encrypt_batch,
             decrypt ? ff_cipher_decrypt_wide : ff_cipher_encrypt_wide, texts, m, tweaks,
             cipher.get());
}

py::tuple rekey_texts(const Cipher& from, const Cipher& to, py::handle texts, py::handle m,
                      py::handle tweaks) {
  return run(ff_cipher_rekey, ff_cipher_rekey_wide, texts, m, tweaks, from.get(), to.get());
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
      .def("batch", batch)
      .def("rekey", rekey_texts)
      .def("domain_size", domain_size)
      .def("distance", cipher_distance);
}

}  // namespace ffperm::python
