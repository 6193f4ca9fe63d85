// The words of a wide integer, least significant first. Up to `Inline` of them need no allocation.
// They are wiped on release.
#pragma once

#include <algorithm>
#include <utility>

#include "support/wiped.hpp"

namespace ff {

template <size_t Inline>
class Limbs {
 public:
  Limbs() {}  // NOLINT(modernize-use-equals-default): that would zero the words, in some uses
  Limbs(const Limbs& other) { assign(other.data_, other.size_); }
  Limbs(Limbs&& other) noexcept { take(other); }
  Limbs& operator=(const Limbs& other) {
    if (this != &other) assign(other.data_, other.size_);
    return *this;
  }
  Limbs& operator=(Limbs&& other) noexcept {
    if (this != &other) take(other);
    return *this;
  }
  ~Limbs() { release(); }

  [[nodiscard]] size_t size() const { return size_; }
  [[nodiscard]] u64* data() { return data_; }
  [[nodiscard]] const u64* data() const { return data_; }
  u64& operator[](size_t i) { return data_[i]; }
  u64 operator[](size_t i) const { return data_[i]; }

  // Keeps the words that there are, up to the new size. Further ones are for the caller to fill.
  void resize(size_t size) {
    if (size > capacity_) grow(size);
    size_ = size;
  }
  void push_back(u64 word) {
    resize(size_ + 1);
    data_[size_ - 1] = word;
  }
  void assign(const u64* words, size_t count) {
    resize(count);
    // The barrier keeps this a loop: for so few words, a call of memmove costs more.
    for (size_t i = 0; i < count; ++i) data_[i] = opaque(words[i]);
  }
  void drop_leading_zeros() {
    while (size_ > 0 && data_[size_ - 1] == 0) --size_;
  }

 private:
  void grow(size_t size) {
    const size_t capacity = std::max(size, 2 * capacity_);
    u64* const words = WipingAllocator<u64>().allocate(capacity);
    std::copy_n(data_, size_, words);
    release();
    data_ = words;
    capacity_ = capacity;
  }

  void release() {
    if (data_ != inline_) return WipingAllocator<u64>().deallocate(data_, capacity_);
    for (volatile u64& word : inline_) word = 0;
  }

  void take(Limbs& other) {
    if (other.data_ == other.inline_) return assign(other.data_, other.size_);  // which fits
    release();
    data_ = std::exchange(other.data_, other.inline_);
    capacity_ = std::exchange(other.capacity_, Inline);
    size_ = std::exchange(other.size_, 0);
  }

  u64* data_ = inline_;
  size_t size_ = 0;
  size_t capacity_ = Inline;
  u64 inline_[Inline];
};

}  // namespace ff
