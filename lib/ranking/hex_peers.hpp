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

// Hexadecimal digits among separators, all in one letter case.
struct HexValue {
  static constexpr u32 upper = 1, lower = 2;

  // In `shape`, x is a digit and all else stands for itself. `mismatch` is the reason for refusing
  // a text of another shape.
  HexValue(std::string_view value, std::string_view shape, const char* mismatch);

  [[nodiscard]] bool has_letter() const { return cases != 0; }

  // Writes another number in the same shape and case.
  char* put(u128 other, std::string_view shape, char* out) const;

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
