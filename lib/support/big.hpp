// Non-negative integers of any size, as values over OpenSSL's BIGNUM. Nothing here is
// constant-time. Every operation may throw std::bad_alloc, and storage is wiped on release.
#pragma once

#include <compare>
#include <memory>
#include <span>

#include "support/bytes.hpp"
#include "support/modulus.hpp"

struct bignum_st;

namespace ff {

class Big {
 public:
  Big(u128 value = 0);  // implicit, so that code over words compiles unchanged
  explicit Big(Bytes big_endian);
  Big(const Big& other);
  Big(Big&&) noexcept = default;
  Big& operator=(const Big& other);
  Big& operator=(Big&&) noexcept = default;
  ~Big() = default;

  Big& operator+=(const Big& other);
  Big& operator-=(const Big& other);  // requires other <= *this
  friend Big operator+(Big a, const Big& b) { return std::move(a += b); }
  friend Big operator-(Big a, const Big& b) { return std::move(a -= b); }
  friend Big operator*(const Big& a, const Big& b);
  friend Division<Big> divide(const Big& a, const Big& b);  // requires b > 0
  friend Big operator/(const Big& a, const Big& b);
  friend Big operator%(const Big& a, const Big& b);
  friend std::strong_ordering operator<=>(const Big& a, const Big& b);
  friend bool operator==(const Big& a, const Big& b) { return std::is_eq(a <=> b); }

  // *this = *this * factor + addend.
  void multiply_add(u64 factor, u64 addend);
  // Divides in place by a word other than 0, and returns the remainder.
  u64 divide_by(u64 divisor);

  friend Big power(u64 base, size_t exponent);
  friend size_t bit_length_vartime(const Big& value);
  // Fills `out`, which is wide enough for the value. Does not throw.
  friend void to_bytes(const Big& value, std::span<u8> out);

 private:
  struct Release {
    void operator()(bignum_st* number) const;
  };
  std::unique_ptr<bignum_st, Release> number_;
};

Big power(u64 base, size_t exponent);

template <>
inline Big from_bytes<Big>(Bytes bytes) {
  return Big(bytes);
}

// The value as a T, which it fits.
template <class T>
T narrow(const Big& value) {
  if constexpr (Word<T>) {
    std::array<u8, sizeof(T)> bytes{};
    to_bytes(value, bytes);
    return from_bytes<T>(bytes);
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
  [[nodiscard]] Big product(const Big& a, const Big& b) const { return reduce(a * b); }

 private:
  Big last_;
  Big size_;
};

Division<Big> divide(const Big& a, const Big& b);

}  // namespace ff
