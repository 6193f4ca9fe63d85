// Division and reduction by a fixed modulus, with no division instruction and no branch.
//
// B is the word's range, 2^64 or 2^128. A modulus lies in [1, B], so it is given as `last`, the
// largest residue, which always fits a word.
#pragma once

#include "support/word.hpp"

namespace ff {

template <class T>
struct Division {
  T quotient;
  T remainder;
};

// Divides two words by one (Möller and Granlund, "Improved division by invariant integers").
template <Word T>
class Divisor {
 public:
  FF_INLINE explicit Divisor(T last)
      : whole_range_(less_mask(last + 1, last)),
        shift_(leading_zeros(last + 1)),
        normal_(shift_left(select(whole_range_, T{1}, last + 1), shift_)),
        reciprocal_(reciprocal(normal_)) {}

  // Requires x.upper <= last, so that the quotient fits a word.
  [[nodiscard]] FF_INLINE Division<T> divide(DoubleWord<T> x) const {
    const T lower = shift_left(x.lower, shift_);
    const T upper = shift_left(x.upper, shift_) | spill(x.lower);
    const DoubleWord<T> estimate = add(multiply(reciprocal_, upper), lower);
    T quotient = estimate.upper + upper + 1;
    T rest = lower - quotient * normal_;
    const u64 too_high = less_mask(estimate.lower, rest);
    rest += masked(too_high, normal_);
    const u64 too_low = ~less_mask(rest, normal_);
    rest -= masked(too_low, normal_);
    quotient = quotient - (too_high & 1) + (too_low & 1);
    return {select(whole_range_, x.upper, quotient),
            select(whole_range_, x.lower, shift_right(rest, shift_))};
  }

  // Any two words modulo the divisor.
  [[nodiscard]] FF_INLINE T reduce(DoubleWord<T> x) const {
    return divide({divide({0, x.upper}).remainder, x.lower}).remainder;
  }

  // floor((B - 1) / divisor).
  [[nodiscard]] FF_INLINE T inverse() const {
    // A visible `1 << shift_` becomes x86's BTS, which Valgrind models as a memory access.
    return masked(~whole_range_, shift_left(T{opaque(1)}, shift_) | spill(reciprocal_));
  }

 private:
  // The bits that a left shift by shift_ drops.
  [[nodiscard]] FF_INLINE T spill(T x) const {
    return shift_right(x >> 1, word_bits<T> - 1 - shift_);
  }

  // floor((B^2 - 1) / d) - B, for d >= B / 2.
  FF_INLINE static T reciprocal(T d) {
    // With e = 1 - d / B <= 1 / 2, B / d is (1 + e)(1 + e^2)(1 + e^4)..., whose multiplications
    // overlap. That gives half the bits, from below, and one step of Newton's iteration the rest.
    // It leaves an error of at most 2, and of at most 3 more from truncation.
    T v = ~d;
    T power = v;
    for (unsigned bits = 2; bits < word_bits<T> / 2; bits *= 2) {
      power = multiply(power, power).upper;
      v += power + multiply(v, power).upper;
    }
    const T error = ~(d + multiply(v, d).upper);
    v += error + multiply(v, error).upper;
    // Count how many further multiples of d keep (B + v) * d below B^2. Until one does not, the
    // upper word is just under B; after that it has wrapped to a small number.
    DoubleWord<T> product = multiply(v, d);
    product.upper += d;
    for (int i = 0; i < 5; ++i) {
      product = add(product, d);
      v += product.upper >> (word_bits<T> - 1);
    }
    return v;
  }

  u64 whole_range_;  // mask: the divisor is B
  unsigned shift_;
  T normal_;  // the divisor, shifted until its top bit is set
  T reciprocal_;
};

// Arithmetic on residues, and Barrett's reduction of one word. big.hpp has the same for Big.
template <class T>
class Modulus {
 public:
  FF_INLINE explicit Modulus(T last) : last_(last), inverse_(Divisor<T>(last).inverse()) {}

  [[nodiscard]] FF_INLINE const T& last() const { return last_; }

  // Takes any word. x * floor((B - 1) / M) / B is the quotient or one less, so one step corrects
  // it.
  [[nodiscard]] FF_INLINE Division<T> divide(T x) const {
    const T estimate = multiply(x, inverse_).upper;
    const T rest = x - estimate * (last_ + 1);
    const u64 short_by_one = less_mask(last_, rest);
    return {estimate + (short_by_one & 1), rest - masked(short_by_one, last_ + 1)};
  }
  [[nodiscard]] FF_INLINE T reduce(T x) const { return divide(x).remainder; }

  // These three require that both operands are at most last().
  [[nodiscard]] FF_INLINE T add(T a, T b) const {
    return a + b - masked(less_mask(last_ - b, a), last_ + 1);
  }
  [[nodiscard]] FF_INLINE T subtract(T a, T b) const {
    return a - b + masked(less_mask(a, b), last_ + 1);
  }
  [[nodiscard]] T product(T a, T b) const {
    return Divisor<T>(last_).divide(multiply(a, b)).remainder;
  }

 private:
  T last_;
  T inverse_;
};

}  // namespace ff
