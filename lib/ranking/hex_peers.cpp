#include "ranking/hex_peers.hpp"

namespace ff {
namespace {

// A digit's value, plus 32 times its letter case, or not_hex.
constexpr auto hex_codes = [] {
  std::array<u8, 256> table{};
  table.fill(not_hex);
  for (u8 i = 0; i < 10; ++i) table['0' + i] = i;
  for (u8 i = 0; i < 6; ++i) {
    table['A' + i] = static_cast<u8>(10 + i + 32 * HexValue::upper);
    table['a' + i] = static_cast<u8>(10 + i + 32 * HexValue::lower);
  }
  return table;
}();

[[noreturn]] void refuse_hex(std::string_view value, std::string_view shape, const char* mismatch) {
  Scanner text(value, Cause::format);
  u32 cases = 0;
  for (const char expected : shape) {
    if (expected != 'x') {
      text.expect({&expected, 1}, mismatch);
      continue;
    }
    if (hex_codes[text.peek()] == not_hex) text.refuse("expected a hexadecimal digit");
    cases |= hex_codes[text.peek()] / 32U;
    if (cases == (HexValue::upper | HexValue::lower)) text.refuse("it mixes upper and lower case");
    text.skip(1);
  }
  text.refuse("text follows the last digit");
}

}  // namespace

HexValue::HexValue(std::string_view value, std::string_view shape, const char* mismatch) {
  if (value.size() != shape.size()) refuse_hex(value, shape, mismatch);
  u32 seen = 0;
  u128 sum = 0;
  for (size_t i = 0; i < shape.size(); ++i) {
    if (shape[i] != 'x') {
      seen |= value[i] == shape[i] ? 0 : not_hex;
      continue;
    }
    const u32 code = hex_codes[static_cast<u8>(value[i])];
    seen |= code;
    sum = sum << 4 | (code & 15);
  }
  number = sum;
  cases = seen / 32;
  if ((seen & not_hex) != 0 || cases == (upper | lower)) refuse_hex(value, shape, mismatch);
}

char* HexValue::put(u128 other, std::string_view shape, char* out) const {
  const char* const symbols = cases == upper ? "0123456789ABCDEF" : "0123456789abcdef";
  for (size_t i = shape.size(); i-- > 0;) {
    if (shape[i] != 'x') {
      out[i] = shape[i];
      continue;
    }
    out[i] = symbols[low(other) & 15];
    other >>= 4;
  }
  return out + shape.size();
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
