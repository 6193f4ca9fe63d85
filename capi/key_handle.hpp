// The ff_key handle, and the two forms in which its values cross the boundary.
#pragma once

#include "boundary.hpp"
#include "key/key.hpp"
#include "support/declassify.hpp"

struct ff_key {
  ff::Key key;
  unsigned threads;
  bool has_tweak;
};

namespace ff::capi {

// An array of uint64_t. Element is const for input.
template <class Element>
class WordValues {
 public:
  WordValues(Element* data, size_t count) : words_(array_of(data, count)) {}

  [[nodiscard]] std::span<Element> memory() const { return words_; }
  [[nodiscard]] size_t count() const { return words_.size(); }

  template <class Work>
  static void with_permutation(const ff_key& key, const Work& work) {
    const Permutation<u64>* const permutation = key.key.as<u64>();
    if (permutation == nullptr) throw Error(Cause::width);
    work(*permutation);
  }

  [[nodiscard]] u64 above_mask(size_t i, u64 last) const { return less_mask(last, words_[i]); }
  template <class T>
  [[nodiscard]] u64 get(size_t i) const {
    return words_[i];
  }
  void set(size_t i, u64 value) const { words_[i] = value; }
  [[nodiscard]] static bool holds(const Big& value) { return bit_length_vartime(value) <= 64; }
  void set(size_t i, const Big& value) const { set(i, narrow<u64>(value)); }

 private:
  std::span<Element> words_;
};

// Big-endian values of one width, end to end.
template <class Element>
class WideValues {
 public:
  WideValues(Element* data, size_t width, size_t count)
      : width_(checked(width)), count_(count), bytes_(array_of(data, count, width)) {}

  [[nodiscard]] std::span<Element> memory() const { return bytes_; }
  [[nodiscard]] size_t count() const { return count_; }

  template <class Work>
  void with_permutation(const ff_key& key, const Work& work) const {
    key.key.visit([&](const auto& permutation) {
      if (!holds(permutation.last())) throw Error(Cause::width);
      work(permutation);
    });
  }

  template <class T>
  [[nodiscard]] u64 above_mask(size_t i, const T& last) const {
    u64 beyond = 0;  // the bytes that get() leaves out
    if constexpr (Word<T>) {
      for (size_t at = 0; at + sizeof(T) < width_; ++at) beyond |= (*this)[i][at];
    }
    return less_mask(u64{0}, beyond) | less_mask(last, get<T>(i));
  }
  template <class T>
  [[nodiscard]] T get(size_t i) const {
    return from_bytes<T>((*this)[i]);
  }
  template <class T>
  void set(size_t i, const T& value) const {
    to_bytes(value, (*this)[i]);
  }
  template <class T>
  [[nodiscard]] bool holds(const T& value) const {
    return byte_length_vartime(value) <= width_;
  }

 private:
  static size_t checked(size_t width) {
    if (width == 0 || width > FF_MAX_WIDTH) throw Error(Cause::width);
    return width;
  }
  std::span<Element> operator[](size_t i) const { return bytes_.subspan(i * width_, width_); }

  size_t width_;
  size_t count_;
  std::span<Element> bytes_;
};

template <class Values, class T>
void check_range(const Values& values, const T& last) {
  for (size_t i = 0; i < values.count(); ++i) {
    if (declassify(values.above_mask(i, last), Leak::range_check) != 0) {
      throw Error(Cause::range).in_row(i);
    }
  }
}

// The value of a call that takes just one.
template <class Values, class T>
T only_value(const Values& values, const T& last) {
  check_range(values, last);
  return values.template get<T>(0);
}

}  // namespace ff::capi
