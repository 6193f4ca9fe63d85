// Ranking a text as a numeral with a digit for each character, for `text`, `email` and `prose`.
#pragma once

#include <utility>

#include "ranking/format.hpp"
#include "ranking/keep.hpp"

namespace ff::text {

// The bytes of a text that are encrypted. Both ends lie between characters.
struct Hidden {
  size_t start;
  size_t end;
};

// Appends places to a rank. It gathers several into one digit, which spares arithmetic on wide
// numbers.
class MixedRadix {
 public:
  // A radix is below 2^16, so one more fits a word as long as their product is below this.
  static constexpr unsigned full_bits = 48;
  static constexpr u64 full = u64{1} << full_bits;

  MixedRadix(Layout& layout, Rank& rank) : layout_(layout), rank_(rank) {}

  void append(u64 digit, u64 radix) {
    digit_ = digit_ * radix + digit;
    radix_ *= radix;
    if (radix_ >= full) finish();
  }
  void finish() {
    append_digit(std::exchange(digit_, 0), std::exchange(radix_, 1), layout_, rank_);
  }

 private:
  Layout& layout_;
  Rank& rank_;
  u64 digit_ = 0;
  u64 radix_ = 1;
};

// Takes apart one word of a rank, the most significant place first. It holds what is left as a
// fraction of 2^64, rounded up, so that each digit is the whole part of a product.
class DigitReader {
 public:
  // `radix` is the product of the places' radices, and above `numeral`.
  DigitReader(u64 numeral, u64 radix) : fraction_(low(join(numeral, radix - 1) / radix)) {}

  u32 next(u64 radix) {
    const DoubleWord<u64> product = multiply(fraction_, radix);
    fraction_ = product.lower;
    return static_cast<u32>(product.upper);
  }

 private:
  u64 fraction_;
};

// What `keep` leaves to encrypt. Characters that stay anyway do not count as kept.
Hidden hidden_part(std::string_view text, const Keep& keep);

// As Format::read. The characters outside `hidden` are checked too, and enter the tweak.
void read_letters(std::string_view text, Hidden hidden, bool ignore_case, Layout& layout,
                  Rank& rank);

// As Format::write. The result has the size of `model`, and its letter case.
char* write_letters(std::string_view model, Hidden hidden, bool ignore_case, Rank& rank, char* out);

// Writes the hidden part alone into `out`, which holds a copy of `model`. Its time does not depend
// on the rest of the text.
void write_hidden(std::string_view model, Hidden hidden, Rank& rank, char* out);

}  // namespace ff::text
