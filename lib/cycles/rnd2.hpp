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
  static constexpr size_t max_ahead = Word<T> ? 32 : 1;

  // The domain must outlive this. Counters are enciphered for `ahead` draws at a time, since the
  // kernels take many values for little more than one.
  Rnd2(const Domain<T>& counter, const Backend& backend, Bytes key, size_t ahead)
      : last_(counter.last),
        cipher_(counter, backend, key),
        buffered_(2 * std::min(ahead, max_ahead)),
        used_(buffered_) {}

  // The next draw from [0, last].
  T operator()(const T& last) {
    if (used_ == buffered_) refill();
    const T& lower = outputs_[used_];
    const T& upper = outputs_[used_ + 1];
    used_ += 2;
    if constexpr (Word<T>) {
      return Divisor<T>(last).reduce(add(add(multiply(upper, last_), upper), lower));
    } else {
      return (lower + (last_ + 1) * upper) % (last + 1);
    }
  }

 private:
  using Outputs = std::array<T, 2 * max_ahead>;

  void refill() {
    for (size_t i = 0; i < buffered_; ++i) outputs_[i] = counter_++;
    cipher_.apply(Direction::encrypt, std::span<T>(outputs_).first(buffered_));
    used_ = 0;
  }

  T last_;  // W - 1
  Prp<T> cipher_;
  std::conditional_t<Word<T>, Wiped<Outputs>, Outputs> outputs_;  // a Big wipes itself
  size_t buffered_;
  size_t used_;
  u64 counter_ = 0;
};

}  // namespace ff
