// Strings of decimal digits, with or without separators, to numbers and back, eight at a time.
#pragma once

#include <array>
#include <span>

#include "ranking/format.hpp"
#include "support/decimal.hpp"

namespace ff {

// Eight characters, the first in the lowest byte.
FF_INLINE u64 load_eight(const char* text) {
  u64 word = 0;
  std::memcpy(&word, text, sizeof word);
  return word;
}

// Calls visit(word) for each eight characters. Zeros go in front to make up a multiple of eight.
template <class Visit>
FF_INLINE void for_each_eight(std::string_view text, const Visit& visit) {
  const size_t head = text.size() % 8;
  if (head != 0 && text.size() > 8) {
    visit(load_eight(text.data()) << (64 - 8 * head) | eight_zeros >> (8 * head));
  } else if (head != 0) {
    u64 word = eight_zeros;
    for (const u8 byte : as_bytes(text)) word = word >> 8 | u64{byte} << 56;
    visit(word);
  }
  for (size_t at = head; at < text.size(); at += 8) visit(load_eight(&text[at]));
}

FF_INLINE bool all_digits(std::string_view text) {
  u64 faults = 0;
  for_each_eight(text, [&](u64 word) { faults |= non_digits(word); });
  return faults == 0;
}

inline constexpr u64 ten_to_the_8 = 100000000;
inline constexpr size_t digits_in_word = 19;

FF_INLINE void read_decimal(std::string_view digits, Rank& number) {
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

// Fills `digits`, with zeros in front, and uses the number up. Requires that they are enough.
FF_INLINE void write_decimal(Rank& number, std::span<char> digits) {
  const size_t head = digits.size() % 8;
  for (size_t end = digits.size(); end >= 8; end -= 8) {
    const u64 word = print_eight_digits(number.divide_by(ten_to_the_8));
    std::memcpy(&digits[end - 8], &word, sizeof word);
  }
  if (head == 0) return;
  const u64 word = print_eight_digits(number.as<u64>()) >> (64 - 8 * head);
  for (size_t i = 0; i < head; ++i) digits[i] = static_cast<char>(word >> (8 * i));
}

void set_many_nines(size_t count, Rank& last);

// Sets `last` to 10^count - 1. Throws if that is beyond every domain.
FF_INLINE void set_nines(size_t count, Rank& last) {
  static constexpr auto nines = [] {
    std::array<u128, 2 * digits_in_word + 1> table{};
    for (size_t i = 1; i < table.size(); ++i) table[i] = 10 * table[i - 1] + 9;
    return table;
  }();
  count < nines.size() ? last.set(nines[count]) : set_many_nines(count, last);
}

// Sets `last` to choices * 10^(count - 1) - 1, for numerals of `count` digits with so many choices
// for the first.
FF_INLINE void set_first_digits(u64 choices, size_t count, Rank& last) {
  set_nines(count - 1, last);
  last.multiply_add(choices, choices - 1);
  if (!last.fits_u128()) check_last(last);
}

// Takes one of the spaces and dashes beyond ASCII, and returns ' ' or '-' for it. Returns 0 for any
// other character, and takes nothing.
char take_unicode_separator(Scanner& text);

using DigitRoom = std::array<char, max_value_length + 8>;  // digits are stored by the word

std::string_view gather_digits(std::string_view value, DigitRoom& room);
char* scatter_digits(const char* digits, std::string_view model, char* out);

// A value without its separators. Throws with the position of any other character but a digit.
FF_INLINE std::string_view bare_digits(std::string_view value, DigitRoom& room) {
  return all_digits(value) ? value : gather_digits(value, room);
}

// Where a failed check is reported. Requires that the value has a digit.
inline size_t last_digit_position(std::string_view value) {
  return count_characters(value.substr(0, value.find_last_of("0123456789")));
}

// As Format::write: `model` with its `count` digits replaced by those that fill(span) gives.
template <class Fill>
FF_INLINE char* replace_digits(std::string_view model, size_t count, char* out, const Fill& fill) {
  const bool bare = count == model.size();
  DigitRoom room;
  char* const digits = bare ? out : room.data();
  fill(std::span(digits, count));
  return bare ? out + count : scatter_digits(digits, model, out);
}

}  // namespace ff
