// Ranking hexadecimal identifiers, for `uuid` and `mac`.
//
// Only a letter shows the case. Were a value with letters to become one without, its case would be
// lost. So a value's peers are those with the same fixed bits that likewise have a letter, or
// likewise have none, and its rank is its position among them in numeric order.
#pragma once

#include <array>
#include <bit>

#include "ranking/scanner.hpp"

namespace ff {

// Hexadecimal digits among separators, all in one letter case. In a `shape`, x is a digit and all
// else stands for itself. These are inlined so that a fixed shape unrolls their loops.
struct HexValue {
  static constexpr u32 upper = 1, lower = 2;

  // A digit's value, plus 32 times its letter case, or not_hex.
  static constexpr auto codes = [] {
    std::array<u8, 256> table{};
    table.fill(not_hex);
    for (u8 i = 0; i < 10; ++i) table['0' + i] = i;
    for (u8 i = 0; i < 6; ++i) {
      table['A' + i] = static_cast<u8>(10 + i + 32 * upper);
      table['a' + i] = static_cast<u8>(10 + i + 32 * lower);
    }
    return table;
  }();

  // `mismatch` is the reason for refusing a text of another shape.
  FF_INLINE HexValue(std::string_view value, std::string_view shape, const char* mismatch) {
    if (value.size() != shape.size()) refuse(value, shape, mismatch);
    u32 seen = 0;
    std::array<u64, 2> words{};
    size_t count = 0;
#pragma GCC unroll 36
    for (size_t left = shape.size(); left > 0; --left) {
      const char symbol = value[left - 1];
      if (shape[left - 1] != 'x') {
        seen |= symbol == shape[left - 1] ? 0 : not_hex;
        continue;
      }
      const u32 code = codes[static_cast<u8>(symbol)];
      seen |= code;
      words[count / 16] |= u64{code & 15} << 4 * (count % 16);
      ++count;
    }
    number = join(words[1], words[0]);
    cases = seen / 32;
    if ((seen & not_hex) != 0 || cases == (upper | lower)) refuse(value, shape, mismatch);
  }

  [[nodiscard]] bool has_letter() const { return cases != 0; }

  // Writes a number in this shape, and in the letter case of `model`, which has been read.
  FF_INLINE static char* put(u128 other, std::string_view model, std::string_view shape,
                             char* out) {
    u8 common = 0xFF;  // bit 5 is set in all but capital letters
    for (size_t i = 0; i < shape.size(); ++i) common &= static_cast<u8>(model[i]);
    const char* const symbols = (common & 0x20) == 0 ? "0123456789ABCDEF" : "0123456789abcdef";
    const std::array<u64, 2> words = {low(other), high(other)};
    size_t count = 0;
#pragma GCC unroll 36
    for (size_t left = shape.size(); left > 0; --left) {
      out[left - 1] = shape[left - 1];
      if (shape[left - 1] != 'x') continue;
      out[left - 1] = symbols[words[count / 16] >> 4 * (count % 16) & 15];
      ++count;
    }
    return out + shape.size();
  }

  [[noreturn]] static void refuse(std::string_view value, std::string_view shape,
                                  const char* mismatch);

  u128 number = 0;
  u32 cases = 0;
};

class HexPeers {
 public:
  // Numbers of `digits` digits that equal `model` outside the mask `free`. Requires that the mask
  // has at most three runs of ones, at most one in each digit, and fewer than 128 ones.
  HexPeers(size_t digits, u128 model, u128 free);

  [[nodiscard]] u128 count(bool lettered) const { return endings(digits_, lettered); }
  [[nodiscard]] u128 rank(u128 number, bool lettered) const;
  [[nodiscard]] u128 unrank(u128 rank, bool lettered) const;

 private:
  static constexpr size_t max_digits = 32;

  // A place's choices are least + (i << shift), and the first `decimals` of them are below 10.
  struct Place {
    u8 least;
    u8 shift;
    u8 decimals;
    u8 free_below;  // bits
  };

  // The ways to fill the lowest `places` places so that a letter is, or is not, among them.
  [[nodiscard]] u128 endings(size_t places, bool lettered) const {
    const u128 all = u128{1} << places_[places].free_below;
    return lettered ? all - decimal_endings_[places] : decimal_endings_[places];
  }

  // Each run of free bits, and how far it moves down when the fixed bits are squeezed out.
  struct Run {
    u128 mask;
    int distance;
  };

  size_t digits_;
  u128 fixed_;
  std::array<Run, 3> runs_{};
  std::array<Place, max_digits + 1> places_;  // from the least significant
  std::array<u128, max_digits + 1> decimal_endings_;
};

}  // namespace ff
