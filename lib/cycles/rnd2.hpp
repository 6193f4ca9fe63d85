// The paper's RND2: uniform draws from a cipher G on [0, W) in counter mode. Draw i from [0, k) is
// (G(2i) + W * G(2i + 1)) mod k.
#pragma once

#include <array>
#include <span>

#include "prp/prp.hpp"

namespace ff {

template <class T>
class Rnd2 {
 public:
  // About the draws of a whole key at N = 2^64. Wide counters are dear, so fewer go to waste.
  static constexpr size_t max_ahead = Word<T> ? 48 : 16;

  // The domain must outlive this. Counters are enciphered for `ahead` draws at first, and then for
  // a few at a time, since the kernels take several values for little more than one.
  Rnd2(const Domain<T>& counter, const Backend& backend, Bytes key, size_t ahead)
      : last_(counter.last), cipher_(counter, backend, key), ahead_(std::min(ahead, max_ahead)) {}

  // The next draw from [0, last].
  T operator()(const T& last) {
    if (used_ == buffered_) refill();
    const T& lower = outputs_[used_];
    const T& upper = outputs_[used_ + 1];
    used_ += 2;
    if constexpr (Word<T>) {
      return Divisor<T>(last).reduce(add(add(multiply(upper, last_), upper), lower));
    } else {
      return multiply_add_modulo(upper, last_ + 1, lower, last + 1);
    }
  }

 private:
  using Outputs = std::array<T, 2 * max_ahead>;

  void refill() {
    constexpr size_t few = 8;
    buffered_ = 2 * ahead_;
    ahead_ = std::min(ahead_, few);
    for (size_t i = 0; i < buffered_; ++i) outputs_[i] = counter_++;
    cipher_.apply(Direction::encrypt, std::span<T>(outputs_).first(buffered_));
    used_ = 0;
  }

  T last_;  // W - 1
  Prp<T> cipher_;
  std::conditional_t<Word<T>, Wiped<Outputs>, Outputs> outputs_;  // a Big wipes itself
  size_t ahead_;
  size_t buffered_ = 0;
  size_t used_ = 0;
  u64 counter_ = 0;
};

}  // namespace ff
