// Eight ASCII digits in a word, first digit in the lowest byte, to their number and back, without
// a branch. W is u64, or a vector of u64 that converts one numeral in each lane.
#pragma once

#include "support/word.hpp"

namespace ff {

inline constexpr u64 eight_zeros = 0x3030303030303030;

// Zero if all eight characters are digits. The XOR turns a digit into 0 to 9. Any other byte either
// has its top bit set, or gets it when 0x76, which is 0x80 - 10, is added.
template <class W>
FF_INLINE W non_digits(W text) {
  const W digits = text ^ eight_zeros;
  return (digits | (digits + 0x7676767676767676)) & 0x8080808080808080;
}

// Each step joins neighbouring groups, as the left one times a power of ten plus the right one, and
// masks off every second result: digits become pairs, pairs become fours, and fours the number.
template <class W>
FF_INLINE W parse_eight_digits(W text) {
  const W digits = text ^ eight_zeros;
  const W pairs = (digits * 10 + (digits >> 8)) & 0x00FF00FF00FF00FF;
  const W fours = (pairs * 100 + (pairs >> 16)) & 0x0000FFFF0000FFFF;
  return (fours * 10000 + (fours >> 32)) & 0xFFFFFFFF;
}

// The reverse, which splits every group in two at once. Requires number < 10^8. The multipliers are
// 2^40 / 10^4, 2^20 / 100 and 2^10 / 10, rounded up, so each product and shift is a division, and
// it is exact below 10^8, 10^4 and 100.
template <class W>
FF_INLINE W print_eight_digits(W number) {
  const W by_10000 = (number * 109951163) >> 40;
  const W fours = by_10000 | (number - by_10000 * 10000) << 32;
  const W by_100 = ((fours * 10486) >> 20) & 0x0000007F0000007F;
  const W pairs = by_100 | (fours - by_100 * 100) << 16;
  const W by_10 = ((pairs * 103) >> 10) & 0x000F000F000F000F;
  return by_10 | (pairs - by_10 * 10) << 8 | eight_zeros;
}

}  // namespace ff
