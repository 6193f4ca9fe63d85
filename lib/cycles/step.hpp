// The m of the m-th iterate: a signed integer of any size.
#pragma once

#include "support/big.hpp"

namespace ff {

class Step {
 public:
  // With the sign spread into a mask, (m ^ mask) - mask is |m|, without a branch.
  explicit Step(i64 m)
      : negative_(static_cast<u64>(m >> 63)),
        small_((static_cast<u64>(m) ^ negative_) - negative_) {}

  // The bytes must outlive the step.
  Step(Bytes magnitude, bool negative) : negative_(negative ? ~u64{0} : 0) {
    magnitude = without_leading_zeros_vartime(magnitude);
    if (magnitude.size() <= sizeof small_) {
      small_ = from_bytes<u64>(magnitude);
    } else {
      large_ = magnitude;
    }
  }

  Step operator-() const {
    Step opposite = *this;
    opposite.negative_ = ~negative_;
    return opposite;
  }

  // Whether |m| fits a word, and if so that word.
  [[nodiscard]] bool is_small() const { return large_.empty(); }
  [[nodiscard]] u64 small_magnitude() const { return small_; }
  [[nodiscard]] Bytes large_magnitude() const { return large_; }  // empty if it is small
  [[nodiscard]] bool is_negative() const { return negative_ != 0; }

  // The non-negative remainder. It takes the same time for every m of up to 64 bits, and beyond
  // that a reduction for each further word.
  template <class T>
  [[nodiscard]] T modulo(const Modulus<T>& length) const {
    const T rest = large_.empty() ? length.reduce(small_) : reduce_large(length);
    return select(negative_, length.subtract(0, rest), rest);
  }

 private:
  template <class T>
  [[nodiscard]] T reduce_large(const Modulus<T>& length) const {
    if constexpr (Word<T>) {
      const size_t head = (large_.size() - 1) % sizeof(T) + 1;
      T rest = length.reduce(from_bytes<T>(large_.first(head)));
      if (head == large_.size()) return rest;
      const Divisor<T> divisor(length.last());
      for (size_t at = head; at < large_.size(); at += sizeof(T)) {
        rest = divisor.divide({rest, from_bytes<T>(large_.subspan(at, sizeof(T)))}).remainder;
      }
      return rest;
    } else {
      return length.reduce(Big(large_));
    }
  }

  u64 negative_;  // all ones if m < 0, and otherwise zero
  u64 small_ = 0;
  Bytes large_;
};

}  // namespace ff
