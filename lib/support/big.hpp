// Non-negative integers of any size. Nothing here is constant-time. Up to 576 bits they allocate
// nothing; beyond, any operation may throw std::bad_alloc. Storage is wiped on release.
#pragma once

#include <compare>
#include <span>

#include "support/bytes.hpp"
#include "support/limbs.hpp"
#include "support/modulus.hpp"

namespace ff {

using LimbSpan = std::span<const u64>;  // least significant first

class Big {
 public:
  static constexpr size_t inline_limbs = 9;  // one more than 2^512 - 1 needs, for N itself

  Big(u128 value = 0) {  // implicit, so that code over words compiles unchanged
    limbs_[0] = low(value);
    limbs_[1] = high(value);
    limbs_.resize(high(value) != 0 ? 2 : value != 0 ? 1 : 0);
  }
  explicit Big(Bytes big_endian);
  explicit Big(LimbSpan words) {
    limbs_.assign(words.data(), words.size());
    limbs_.drop_leading_zeros();
  }

  // With no leading zero word.
  [[nodiscard]] LimbSpan limbs() const { return {limbs_.data(), limbs_.size()}; }
  [[nodiscard]] u64 limb(size_t i) const { return i < limbs_.size() ? limbs_[i] : 0; }

  Big& operator+=(const Big& other);
  Big& operator-=(const Big& other);  // requires other <= *this
  friend Big operator+(Big a, const Big& b) { return std::move(a += b); }
  friend Big operator-(Big a, const Big& b) { return std::move(a -= b); }
  friend Big operator*(const Big& a, const Big& b);
  friend Division<Big> divide(const Big& a, const Big& b);  // requires b > 0
  friend Big operator/(const Big& a, const Big& b);
  friend Big operator%(const Big& a, const Big& b);
  friend std::strong_ordering operator<=>(const Big& a, const Big& b) {
    size_t i = a.limbs_.size();
    if (i != b.limbs_.size()) return i <=> b.limbs_.size();
    while (i > 1 && a.limbs_[i - 1] == b.limbs_[i - 1]) --i;
    return a.limb(i - 1) <=> b.limb(i - 1);
  }
  friend bool operator==(const Big& a, const Big& b) { return std::is_eq(a <=> b); }

  // *this = *this * factor + addend.
  void multiply_add(u64 factor, u64 addend);
  // Divides in place by a word other than 0, and returns the remainder.
  u64 divide_by(u64 divisor);

  friend size_t bit_length_vartime(const Big& value) {
    const size_t size = value.limbs_.size();
    return size == 0 ? 0 : 64 * size - leading_zeros(value.limbs_[size - 1]);
  }

 private:
  Limbs<inline_limbs> limbs_;
};

Big power(u64 base, size_t exponent);

// (a * b + addend) mod modulus, with no allocation for the product. Requires addend <= b.
Big multiply_add_modulo(const Big& a, const Big& b, const Big& addend, const Big& modulus);

// Fills `out`, which is wide enough for the value. Does not throw.
void to_bytes(const Big& value, std::span<u8> out);

// A hash for small tables, from the low bits of a number of any type.
inline size_t hash_vartime(u64 word) {
  constexpr u64 golden_ratio = 0x9E3779B97F4A7C15;  // 2^64 / phi, which spreads bits upwards
  return (word ^ word >> 32) * golden_ratio >> 32;
}
inline size_t hash_vartime(u128 value) { return hash_vartime(low(value) + high(value)); }
inline size_t hash_vartime(const Big& value) { return hash_vartime(value.limb(0) + value.limb(1)); }

template <>
inline Big from_bytes<Big>(Bytes bytes) {
  return Big(bytes);
}

// The value as a T, which it fits.
template <class T>
T narrow(const Big& value) {
  if constexpr (Word<T>) {
    return static_cast<T>(join(value.limb(1), value.limb(0)));
  } else {
    return value;
  }
}

// base^exponent - 1, which fits a T.
template <class T>
T power_minus_one(u64 base, size_t exponent) {
  if constexpr (Word<T>) {
    T result = 1;
    while (exponent-- > 0) result *= base;
    return result - 1;
  } else {
    return power(base, exponent) - 1;
  }
}

inline u64 less_mask(const Big& a, const Big& b) { return a < b ? ~u64{0} : 0; }
inline Big select(u64 mask, const Big& if_set, const Big& if_clear) {
  return mask != 0 ? if_set : if_clear;
}

template <>
class Modulus<Big> {
 public:
  explicit Modulus(const Big& last) : last_(last), size_(last + 1) {}

  [[nodiscard]] const Big& last() const { return last_; }
  [[nodiscard]] Division<Big> divide(const Big& x) const;
  [[nodiscard]] Big reduce(const Big& x) const { return x % size_; }
  [[nodiscard]] Big add(const Big& a, const Big& b) const;
  [[nodiscard]] Big subtract(const Big& a, const Big& b) const;
  [[nodiscard]] Big product(const Big& a, const Big& b) const {
    return multiply_add_modulo(a, b, 0, size_);
  }

 private:
  Big last_;
  Big size_;
};

Division<Big> divide(const Big& a, const Big& b);

}  // namespace ff
