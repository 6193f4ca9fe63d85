// A cipher made and used through the C API, with vectors for batches. A refusal throws.
#pragma once

#include "ffperm.hpp"
#include "helpers/values.hpp"

namespace ff::test {

class TestCipher : public ffperm::Cipher {
 public:
  explicit TestCipher(std::string_view spec, size_t threads = 0, Bytes tweak = {},
                      const ByteString& its_secret = Random(7).bytes(FF_SECRET_BYTES))
      : Cipher(its_secret, spec,
               {sizeof(ff_cipher_options), tweak.data(), tweak.size(), threads, 0, nullptr, 0, 0}) {
  }

  TestCipher(std::string_view spec, const ff_cipher_options& options,
             const ByteString& its_secret = Random(7).bytes(FF_SECRET_BYTES))
      : Cipher(its_secret, spec, options) {}

  // `call` is one of the batch calls, and M its type of m. No tweaks means a null `tweaks`.
  template <class Call, class M = i64>
  Texts batch(Call call, const Texts& values, const std::vector<M>& m = {1},
              const Texts& tweaks = {}) const {
    const TextColumn value_column(values);
    const TextColumn tweak_column(tweaks);
    const ff_strings in = value_column.view();
    const ff_strings each = tweak_column.view();
    ff_strings* out = nullptr;
    ffperm::detail::check([&](ff_error& error) {
      return call(get(), &in, m.data(), m.size(), tweaks.empty() ? nullptr : &each, &out, &error);
    });
    return take_rows(out);
  }
};

}  // namespace ff::test
