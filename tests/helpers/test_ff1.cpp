#include "helpers/test_ff1.hpp"

namespace ff::test {

using ffperm::detail::check;

DigitFf1::DigitFf1(Bytes key, u32 radix, const ff_ff1_options& options) {
  ff_ff1* ff1 = nullptr;
  check(ff_ff1_new(&ff1, key.data(), key.size(), radix, &options));
  ff1_.reset(ff1);
}

Digits DigitFf1::one(Direction direction, const Digits& in, Bytes tweak) const {
  const auto call = direction == Direction::encrypt ? ff_ff1_encrypt : ff_ff1_decrypt;
  Digits out(in.size());
  check([&](ff_error& error) {
    return call(get(), in.data(), in.size(), tweak.data(), tweak.size(), out.data(), &error);
  });
  return out;
}

DigitRows DigitFf1::batch(Direction direction, const DigitRows& in, const Texts& tweaks) const {
  const auto call = direction == Direction::encrypt ? ff_ff1_encrypt_batch : ff_ff1_decrypt_batch;
  const Column<Digits> column(in);
  Digits out(column.data.size());
  check([&](ff_error& error) {
    return call(get(), column.data.data(), out.size(), column.offsets.data(), in.size(),
                TextColumn(tweaks).unless_empty(), out.data(), &error);
  });
  DigitRows rows;
  for (size_t i = 0; i < in.size(); ++i) {
    rows.emplace_back(out.begin() + column.offsets[i], out.begin() + column.offsets[i + 1]);
  }
  return rows;
}

Texts text_batch(const ffperm::FF1& ff1, Direction direction, const Texts& in,
                 const Texts& tweaks) {
  const auto call =
      direction == Direction::encrypt ? ff_ff1_encrypt_text_batch : ff_ff1_decrypt_text_batch;
  ff_strings* out = nullptr;
  check([&](ff_error& error) {
    return call(ff1.get(), TextColumn(in).get(), TextColumn(tweaks).unless_empty(), &out, &error);
  });
  return take_rows(out);
}

}  // namespace ff::test
