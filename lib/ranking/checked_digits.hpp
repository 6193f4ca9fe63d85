// Strings of digits that obey a rule, such as a check digit's, ranked in numeric order among those
// with the same kept digits. The rule is an automaton, so the valid strings can be counted.
#pragma once

#include <array>
#include <vector>

#include "ranking/keep.hpp"

namespace ff {

struct DigitRule {
  static constexpr u32 broken = 255;  // the state from which no string is valid

  std::string_view name;
  size_t length;  // in digits, or 0 for any
  u32 states;     // a string starts in state 0, and is valid if it ends there
  // The state after a digit. `place` counts from 0 at the right.
  u32 (*next)(u32 state, u32 digit, u32 place);
  const char* refusal;
};

class CheckedDigits : public Format {
 public:
  // `parameters` is what Format::parameters gives.
  CheckedDigits(const DigitRule& rule, Keep keep, std::string parameters);

  [[nodiscard]] std::string parameters() const override { return parameters_; }
  [[nodiscard]] Traits traits() const override;
  [[nodiscard]] bool is_extended_spelling(std::string_view text) const override {
    return !is_ascii(text);
  }
  void read(std::string_view value, Layout& layout, Rank& rank) const override;
  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override;

 private:
  static constexpr size_t max_digits = 20;  // one digit is always implied, and 10^19 fits a word

  // Places count from the right. Item d of entry place * width_ + state is how many valid ways
  // there are to go on from that state with a digit below d in that place. The last is all of them.
  using Endings = std::vector<std::array<u64, 11>>;

  // The endings of `length` digits whose last ones are `tail`.
  [[nodiscard]] Endings count_endings(size_t length, std::string_view tail) const;
  // The ten states that the digits lead to.
  [[nodiscard]] const u8* after(size_t place, size_t state) const {
    return &next_[(place * width_ + state) * 10];
  }

  const DigitRule& rule_;
  Keep keep_;
  std::string parameters_;
  size_t width_;  // the rule's states, and then one for `broken`
  std::vector<u8> next_;
  Endings free_endings_;  // where no last digit is kept
};

}  // namespace ff
