// _native.TextFF1 and _native.DigitFF1.
#include "direct.hpp"

namespace ffperm::python {
namespace {

using DigitHandle = std::unique_ptr<ff_ff1, detail::Release<ff_ff1_free>>;

struct DigitFF1 {
  DigitHandle handle;
};

ff_ff1_options options_of(bool allow_small_domain, size_t threads) {
  ff_ff1_options options = FF_FF1_OPTIONS_INIT;
  options.allow_small_domain = allow_small_domain ? 1 : 0;
  options.threads = threads;
  return options;
}

FF1 make_text_ff1(py::handle key_bytes, py::handle alphabet, bool allow_small, size_t threads) {
  const ByteView key(key_bytes);
  return FF1({key.data(), key.size()}, utf8_of(alphabet), options_of(allow_small, threads));
}

py::str text_one(const FF1& ff1, bool decrypt, py::handle text, py::handle tweak_bytes) {
  const ByteView tweak(tweak_bytes);
  const Bytes bytes(tweak.data(), tweak.size());
  return decrypt ? ff1.decrypt(utf8_of(text), bytes) : ff1.encrypt(utf8_of(text), bytes);
}

template <bool Decrypt>
py::object fast_text_one(const FF1& ff1, py::handle text, py::handle tweak) {
  if (!PyUnicode_CheckExact(text.ptr()) || !PyBytes_CheckExact(tweak.ptr())) return py::none();
  return text_one(ff1, Decrypt, text, tweak);
}

py::tuple text_batch(const FF1& ff1, bool decrypt, py::handle text_rows, py::handle tweak_rows) {
  const StringsView texts(text_rows);
  const StringsView tweaks(tweak_rows);
  ff_strings* out = nullptr;
  call_unlocked([&](ff_error& error) {
    return (decrypt ? ff_ff1_decrypt_text_batch : ff_ff1_encrypt_text_batch)(
        ff1.get(), texts.get(), tweaks.get(), &out, &error);
  });
  return adopt(out);
}

DigitFF1 make_digit_ff1(py::handle key_bytes, uint32_t radix, bool allow_small, size_t threads) {
  const ByteView key(key_bytes);
  const ff_ff1_options options = options_of(allow_small, threads);
  ff_ff1* ff1 = nullptr;
  detail::check(ff_ff1_new(&ff1, key.data(), key.size(), radix, &options));
  return {DigitHandle(ff1)};
}

// In place.
void digit_batch(const DigitFF1& ff1, bool decrypt, py::handle digit_array, py::handle offset_array,
                 py::handle tweak_rows) {
  const View<uint16_t> digits(digit_array);
  const View<const int64_t> offsets(offset_array);
  const StringsView tweaks(tweak_rows);
  call_unlocked([&](ff_error& error) {
    return (decrypt ? ff_ff1_decrypt_batch : ff_ff1_encrypt_batch)(
        ff1.handle.get(), digits.data(), digits.size(), offsets.data(), offsets.size() - 1,
        tweaks.get(), digits.data(), &error);
  });
}

}  // namespace

void bind_ff1(py::module_& module) {
  py::class_<FF1>(module, "TextFF1")
      .def(py::init(&make_text_ff1))
      .def("direct_encrypt", direct<FF1, fast_text_one<false>>)
      .def("direct_decrypt", direct<FF1, fast_text_one<true>>)
      .def("one", text_one)
      .def("batch", text_batch);
  py::class_<DigitFF1>(module, "DigitFF1").def(py::init(&make_digit_ff1)).def("batch", digit_batch);
}

}  // namespace ffperm::python
