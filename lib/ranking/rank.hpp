// A non-negative integer that stays in two words, where arithmetic is quickest, while it is below
// 2^128. A value's size is known only once it has been read, so formats cannot choose a type
// beforehand.
#pragma once

#include <compare>
#include <optional>

#include "support/big.hpp"

namespace ff {

class Rank {
 public:
  Rank(u128 value = 0) : small_(value) {}  // implicit, as Big's is
  explicit Rank(Big value) { set(std::move(value)); }

  void set(u128 value) {
    small_ = value;
    large_.reset();
  }
  void set(Big value);

  [[nodiscard]] bool fits_u64() const { return !large_ && high(small_) == 0; }
  [[nodiscard]] bool fits_u128() const { return !large_; }
  [[nodiscard]] size_t bit_length() const {
    return large_ ? bit_length_vartime(*large_) : bit_length_vartime(small_);
  }
  [[nodiscard]] u64 low_word() const { return low(small_); }

  // Requires that the value fits a T.
  template <class T>
  [[nodiscard]] T as() const {
    if constexpr (Word<T>) {
      return static_cast<T>(small_);
    } else {
      return large_ ? *large_ : Big(small_);
    }
  }

  // *this = *this * factor + addend, for a factor other than 0.
  void multiply_add(u64 factor, u64 addend) {
    if (!fits_u64()) return multiply_add_wide(factor, addend);
    small_ = u128{low(small_)} * factor + addend;
  }

  // Divides in place by a word other than 0, and returns the remainder.
  u64 divide_by(u64 divisor) {
    if (!fits_u64()) return divide_wide(divisor);
    const u64 value = low(small_);
    small_ = value / divisor;
    return value % divisor;
  }

  friend Rank operator+(const Rank& a, const Rank& b);
  friend Rank operator-(const Rank& a, const Rank& b);  // requires b <= a
  friend std::strong_ordering operator<=>(const Rank& a, const Rank& b);
  friend bool operator==(const Rank& a, const Rank& b) {
    return a.small_ == b.small_ && a.large_ == b.large_;
  }

 private:
  void multiply_add_wide(u64 factor, u64 addend);
  u64 divide_wide(u64 divisor);

  // In this order, a small rank touches one cache line: the flag of an optional is at its end.
  std::optional<Big> large_;  // present from 2^128 on, and only then
  u128 small_ = 0;            // 0 where large_ holds the value
};

}  // namespace ff
