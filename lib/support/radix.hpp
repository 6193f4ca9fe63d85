// Digits in a radix, most significant first, to a number and back. Constant-time for words.
#pragma once

#include <span>

#include "support/big.hpp"

namespace ff {

inline constexpr u32 max_radix = 65536;

class Radix {
 public:
  // Requires 2 <= radix <= 65,536.
  explicit Radix(u32 radix) : digit_(radix - 1), wide_digit_(radix - 1), word_size_(radix) {
    while (high(u128{word_size_} * radix) == 0) {
      word_size_ *= radix;
      ++word_digits_;
    }
  }

  [[nodiscard]] u32 value() const { return static_cast<u32>(digit_.last() + 1); }

  // Requires that the number fits a T.
  template <class T>
  [[nodiscard]] T read(std::span<const u16> digits) const {
    T number = 0;
    if constexpr (Word<T>) {
      for (const u16 digit : digits) number = number * value() + digit;
    } else {
      for (size_t size = digits.size() % word_digits_; !digits.empty(); size = word_digits_) {
        number.multiply_add(word_size_, read<u64>(digits.first(size)));
        digits = digits.subspan(size);
      }
    }
    return number;
  }

  // Fills `digits`, with zeros in front. Requires that they are enough for the number.
  void write(u64 number, std::span<u16> digits) const { write_word(digit_, number, digits); }
  void write(u128 number, std::span<u16> digits) const { write_word(wide_digit_, number, digits); }
  void write(Big number, std::span<u16> digits) const {
    while (!digits.empty()) {
      const size_t size = std::min(word_digits_, digits.size());
      write(number.divide_by(word_size_), digits.last(size));
      digits = digits.first(digits.size() - size);
    }
  }

 private:
  template <Word T>
  static void write_word(const Modulus<T>& radix, T number, std::span<u16> digits) {
    for (size_t i = digits.size(); i-- > 0;) {
      const Division<T> step = radix.divide(number);
      digits[i] = static_cast<u16>(step.remainder);
      number = step.quotient;
    }
  }

  Modulus<u64> digit_;
  Modulus<u128> wide_digit_;
  u64 word_size_;  // the largest power of the radix in a word
  size_t word_digits_ = 1;
};

}  // namespace ff
