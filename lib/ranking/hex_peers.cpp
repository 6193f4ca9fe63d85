#include "ranking/hex_peers.hpp"

namespace ff {

void HexValue::refuse(std::string_view value, std::string_view shape, const char* mismatch) {
  Scanner text(value, Cause::format);
  u32 cases = 0;
  for (const char expected : shape) {
    if (expected != 'x') {
      text.expect({&expected, 1}, mismatch);
      continue;
    }
    if (codes[text.peek()] == not_hex) text.refuse("expected a hexadecimal digit");
    cases |= codes[text.peek()] / 32U;
    if (cases == (upper | lower)) text.refuse("it mixes upper and lower case");
    text.skip(1);
  }
  text.refuse("text follows the last digit");
}

HexPeers::HexPeers(size_t digits, u128 model, u128 free) : digits_(digits), fixed_(model & ~free) {
  int free_bits = 0;
  decimal_endings_[0] = 1;
  for (size_t i = 0; i < digits; ++i) {
    const auto mask = static_cast<u32>(free >> 4 * i) & 15;
    const auto least = static_cast<u32>(fixed_ >> 4 * i) & 15;
    const int shift = std::countr_zero(mask | 16);
    const u32 decimals = least > 9 ? 0 : std::min(mask >> shift, (9 - least) >> shift) + 1;
    places_[i] = {static_cast<u8>(least), static_cast<u8>(shift), static_cast<u8>(decimals),
                  static_cast<u8>(free_bits)};
    free_bits += static_cast<int>(std::bit_width(mask >> shift));
    decimal_endings_[i + 1] = decimal_endings_[i] * decimals;
  }
  places_[digits].free_below = static_cast<u8>(free_bits);

  size_t packed = 0;
  for (Run& run : runs_) {
    if (free == 0) break;
    const u128 lowest = free & -free;
    run.mask = free & ~(free + lowest);  // the carry clears just the lowest run
    run.distance = static_cast<int>(bit_length_vartime(lowest) - 1 - packed);
    packed = bit_length_vartime(run.mask >> run.distance);
    free ^= run.mask;
  }
}

// After the first letter every ending is a peer, so the rest of the rank is just the free bits.
u128 HexPeers::rank(u128 number, bool lettered) const {
  u128 rank = 0;
  for (size_t i = digits_; i-- > 0;) {
    const Place& place = places_[i];
    const auto digit = static_cast<u32>(number >> 4 * i) & 15;
    const u32 choice = (digit - place.least) >> place.shift;
    rank += std::min<u32>(choice, place.decimals) * endings(i, lettered);
    if (digit < 10) continue;
    const u128 tail = number & ((u128{1} << 4 * i) - 1);
    for (const Run& run : runs_) rank += (tail & run.mask) >> run.distance;
    return rank + (u128{choice - place.decimals} << place.free_below);
  }
  return rank;
}

u128 HexPeers::unrank(u128 rank, bool lettered) const {
  u128 number = fixed_;
  for (size_t i = digits_; i-- > 0;) {
    const Place& place = places_[i];
    const u128 each = endings(i, lettered);
    if (rank >= place.decimals * each) {  // this place has the first letter
      rank += (u128{place.decimals} << place.free_below) - place.decimals * each;
      for (const Run& run : runs_) number |= rank << run.distance & run.mask;
      break;
    }
    u32 choice = 0;
    for (; rank >= each; rank -= each) ++choice;
    number |= u128{choice << place.shift} << 4 * i;
  }
  return number;
}

}  // namespace ff
