// Strings of decimal digits, with or without separators, to numbers and back, eight at a time.
#pragma once

#include <array>
#include <span>

#include "formats/format.hpp"
#include "support/decimal.hpp"

namespace ff {

// Calls visit(word) for each eight characters, the first in the lowest byte. Zeros go in front to
// make the length a multiple of eight.
template <class Visit>
FF_INLINE void for_each_eight(std::string_view text, const Visit& visit) {
  const auto load = [&](size_t at) {
    u64 word = 0;
    std::memcpy(&word, text.data() + at, sizeof word);
    return word;
  };
  const size_t head = text.size() % 8;
  if (head != 0 && text.size() > 8) {
    visit(load(0) << (64 - 8 * head) | eight_zeros >> (8 * head));
  } else if (head != 0) {
    u64 word = eight_zeros;
    for (const u8 byte : as_bytes(text)) word = word >> 8 | u64{byte} << 56;
    visit(word);
  }
  for (size_t at = head; at < text.size(); at += 8) visit(load(at));
}

FF_INLINE bool all_digits(std::string_view text) {
  u64 faults = 0;
  for_each_eight(text, [&](u64 word) { faults |= non_digits(word); });
  return faults == 0;
}

inline constexpr u64 ten_to_the_8 = 100000000;
inline constexpr size_t digits_in_word = 19;

FF_INLINE void read_decimal(std::string_view digits, Number& number) {
  if (digits.size() <= digits_in_word) {
    u64 sum = 0;
    for_each_eight(digits, [&](u64 word) { sum = sum * ten_to_the_8 + parse_eight_digits(word); });
    number.set(sum);
    return;
  }
  number.set(0);
  for_each_eight(digits,
                 [&](u64 word) { number.multiply_add(ten_to_the_8, parse_eight_digits(word)); });
}

// Fills `digits`, which are enough for the number. The number is used up.
FF_INLINE void write_decimal(Number& number, std::span<char> digits) {
  size_t left = digits.size();
  for (; left >= 8; left -= 8) {
    const u64 word = print_eight_digits(number.divide_by(ten_to_the_8));
    std::memcpy(&digits[left - 8], &word, sizeof word);
  }
  if (left == 0) return;
  for (u64 word = print_eight_digits(number.as<u64>()); left-- > 0; word <<= 8) {
    digits[left] = static_cast<char>(word >> 56);
  }
}

void set_many_nines(size_t count, Number& last);

// Sets `last` to 10^count - 1. Throws if that is beyond every domain.
FF_INLINE void set_nines(size_t count, Number& last) {
  static constexpr auto nines = [] {
    std::array<u128, 2 * digits_in_word + 1> table{};
    for (size_t i = 1; i < table.size(); ++i) table[i] = 10 * table[i - 1] + 9;
    return table;
  }();
  count < nines.size() ? last.set(nines[count]) : set_many_nines(count, last);
}

// The digits of a value that holds nothing else but separators.
class BareDigits {
 public:
  // Throws with the position of any other character.
  explicit BareDigits(std::string_view value) : value_(value), digits_(value) {
    if (!all_digits(value)) gather();
  }
  BareDigits(const BareDigits&) = delete;
  BareDigits& operator=(const BareDigits&) = delete;
  ~BareDigits() = default;

  [[nodiscard]] std::string_view digits() const { return digits_; }

  // Writes the value with the digits that fill(span) gives in place of its own, and returns the
  // end. fill may read digits(), which do not overlap its span.
  template <class Fill>
  char* replace(char* out, const Fill& fill) const {
    if (digits_.size() == value_.size()) {
      fill(std::span(out, digits_.size()));
      return out + digits_.size();
    }
    char* const spare = out + max_value_length;
    fill(std::span(spare, digits_.size()));
    return scatter(spare, out);
  }

 private:
  void gather();
  char* scatter(const char* digits, char* out) const;

  std::string_view value_;
  std::string_view digits_;
  std::array<char, max_value_length> room_;
};

}  // namespace ff
