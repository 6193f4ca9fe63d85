#include "ranking/rank.hpp"

namespace ff {

void Rank::set(Big value) {
  if (bit_length_vartime(value) <= word_bits<u128>) {
    set(narrow<u128>(value));
  } else {
    small_ = 0;
    large_ = std::move(value);
  }
}

void Rank::multiply_add_wide(u64 factor, u64 addend) {
  if (!large_) {
    const DoubleWord<u128> result = add(multiply(small_, u128{factor}), u128{addend});
    if (result.upper == 0) {
      small_ = result.lower;
      return;
    }
    large_ = Big(small_);
    small_ = 0;
  }
  large_->multiply_add(factor, addend);
}

u64 Rank::divide_wide(u64 divisor) {
  if (large_) {
    const u64 remainder = large_->divide_by(divisor);
    if (large_->limbs().size() <= 2) set(narrow<u128>(*large_));
    return remainder;
  }
  const u128 value = small_;
  small_ = value / divisor;
  return low(value - small_ * divisor);
}

Rank operator+(const Rank& a, const Rank& b) {
  if (!a.large_ && !b.large_ && a.small_ <= ~b.small_) return a.small_ + b.small_;
  return Rank(a.as<Big>() + b.as<Big>());
}

Rank operator-(const Rank& a, const Rank& b) {
  return a.large_ ? Rank(*a.large_ - b.as<Big>()) : Rank(a.small_ - b.small_);
}

std::strong_ordering operator<=>(const Rank& a, const Rank& b) {
  // An absent optional is less than any other.
  return a.large_ || b.large_ ? a.large_ <=> b.large_ : a.small_ <=> b.small_;
}

}  // namespace ff
