// A word to FF1's two halves and back, a vector at a time. Both halves have one modulus M <= 2^32.
// M itself may not fit the 32 bits that vectors multiply, so q * M is written q * (M - 1) + q.
// In plain C++ such products are slow, so the `openssl` back end takes one word at a time.
#pragma once

#include "backends/kernel_aes.hpp"

namespace ff::kernel {

template <class Isa>
void split_words(const HalfModulus& m, const u64* words, FeistelTile& tile) {
  using Words = typename Isa::Words;
  const Words last = splat<Isa>(m.residues.last());
  const Words carry_ratio = splat<Isa>(m.carry_ratio);
  const Words unit_ratio = splat<Isa>(m.unit_ratio);
  // x = upper * 2^32 + lower, and 2^32 = unit_ratio * M + carry. So x / M is upper * unit_ratio
  // plus (upper * carry + lower) / M. The two ratios estimate the latter, and rounding them and
  // the result down loses less than 1 each. As x < M^2, the quotient and its estimate fit 32 bits.
  const size_t count = tile.count;
  size_t at = 0;
  for (; has_aes_instructions<Isa> && at + lanes<Isa> <= count; at += lanes<Isa>) {
    const Words x = load<Isa>(words + at);
    const Words upper = x >> 32;
    const Words estimate =
        Isa::multiply32(upper, unit_ratio) +
        ((Isa::multiply32(upper, carry_ratio) + Isa::multiply32(x, unit_ratio)) >> 32);
    const Words rest = x - estimate - Isa::multiply32(estimate, last);  // < 3M
    // The sign bits say whether rest >= M, and whether rest >= 2M.
    const Words quotient = estimate + ((last - rest) >> 63) + ((2 * last + 1 - rest) >> 63);
    store(&tile.halves[0][at], quotient);
    store(&tile.halves[1][at], x - quotient - Isa::multiply32(quotient, last));
  }
  for (; at < count; ++at) {
    const Division<u64> halves = m.residues.divide(words[at]);
    tile.halves[0][at] = halves.quotient;
    tile.halves[1][at] = halves.remainder;
  }
}

template <class Isa>
u64 join_words(const HalfModulus& m, u64 limit, const FeistelTile& tile, u64* words) {
  using Words = typename Isa::Words;
  const u64 last = m.residues.last();
  const size_t count = tile.count;
  Words borrows{};
  size_t at = 0;
  for (; has_aes_instructions<Isa> && at + lanes<Isa> <= count; at += lanes<Isa>) {
    const Words first = load<Isa>(&tile.halves[0][at]);
    const Words x =
        Isa::multiply32(first, splat<Isa>(last)) + first + load<Isa>(&tile.halves[1][at]);
    // limit - x borrows if only x has the top bit, or if the top bits agree and the difference has
    // it.
    borrows |= (~limit & x) | ((~limit | x) & (limit - x));
    store(words + at, x);
  }
  u64 any_above = or_of_lanes<Isa>(borrows)[0] >> 63;
  for (; at < count; ++at) {
    words[at] = tile.halves[0][at] * (last + 1) + tile.halves[1][at];
    any_above |= less_mask(limit, words[at]);
  }
  return any_above;
}

}  // namespace ff::kernel
