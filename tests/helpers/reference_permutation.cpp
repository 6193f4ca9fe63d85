#include "helpers/reference_permutation.hpp"

#include "helpers/reference_ff1.hpp"

namespace ff::reference {
namespace {

Big walk_cycle(Bytes key, const Big& size, Big x) {
  size_t length = 2;
  while (power(65536, length) < size) length += 2;
  u32 too_small = 1;
  u32 radix = 65536;
  while (radix - too_small > 1) {
    const u32 middle = (too_small + radix) / 2;
    (power(middle, length) < size ? too_small : radix) = middle;
  }

  Digits digits(length);
  for (size_t i = length; i-- > 0;) digits[i] = static_cast<u16>(x.divide_by(radix));
  do {
    digits = ff1_encrypt(key, radix, {}, digits);
    x = 0;
    for (const u16 digit : digits) x = x * radix + digit;
  } while (x >= size);
  return x;
}

// The block's bytes are the result's, lowest first.
AesBlock prf(Bytes key, u32 a, u32 b, u32 c, u32 d) {
  return aes(key, std::bit_cast<AesBlock>(std::array{a, b, c, d}));
}

u32 swap_or_not(Bytes key, u32 level, u32 n, u32 x) {
  for (u32 round = 0; round < 384; ++round) {
    u32 round_key = 0;  // what is carried out of the 128 bits in multiplying them by n
    for (const u8 byte : prf(key, 0, round, level, 0)) round_key = (round_key + byte * n) >> 8;
    const u32 partner = (round_key + n - x) % n;
    const u32 top = std::max(x, partner);
    if ((prf(key, top / 128, round, level, 1)[top % 128 / 8] >> top % 8 & 1) != 0) x = partner;
  }
  return x;
}

u32 sometimes_recurse(Bytes key, u32 size, u32 x) {
  for (u32 level = 0; size >> level > 1; ++level) {
    x = swap_or_not(key, level, size >> level, x);
    if (x >= size >> (level + 1)) break;
  }
  return x;
}

}  // namespace

Big prp(Bytes key, const Big& size, const Big& x) {
  if (size >= 1000000) return walk_cycle(key, size, x);
  return sometimes_recurse(key, static_cast<u32>(narrow<u64>(size)),
                           static_cast<u32>(narrow<u64>(x)));
}

Big draw(Bytes key, const Big& w, size_t i, const Big& bound) {
  const Big counter = Big(i) * 2;
  return (prp(key, w, counter) + w * prp(key, w, counter + 1)) % bound;
}

std::vector<Big> cycle_lengths(Bytes k_cycles, const Big& n) {
  const Big w = std::max(n, power(2, 64));
  const size_t limit = 3 * bit_length_vartime(n) + 32;
  std::vector<Big> lengths;
  for (Big left = n; left != 0; left -= lengths.back()) {
    const size_t i = lengths.size();
    lengths.push_back(i == limit - 1 ? left : draw(k_cycles, w, i, left) + 1);
  }
  return lengths;
}

}  // namespace ff::reference
