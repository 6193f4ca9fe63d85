// Byte strings, and words as big-endian bytes. big.hpp has the same calls for Big.
#pragma once

#include <algorithm>
#include <array>
#include <cstring>
#include <span>
#include <string_view>
#include <type_traits>

#include "support/word.hpp"

namespace ff {

using Bytes = std::span<const u8>;

inline Bytes as_bytes(std::string_view text) {
  return {reinterpret_cast<const u8*>(text.data()), text.size()};
}

inline u64 byte_swap(u64 x) { return __builtin_bswap64(x); }
inline u128 byte_swap(u128 x) { return join(byte_swap(low(x)), byte_swap(high(x))); }

// Reads the last sizeof(T) bytes. Requires that any before them are zero.
template <class T>
T from_bytes(Bytes bytes) {
  T value = 0;
  if (bytes.size() >= sizeof(T)) {
    std::memcpy(&value, bytes.last(sizeof(T)).data(), sizeof(T));
    return byte_swap(value);
  }
  for (const u8 byte : bytes) value = value << 8 | byte;
  return value;
}

// Fills `out`, with zeros in front. Requires that it is wide enough for the value.
template <Word T>
void to_bytes(T value, std::span<u8> out) {
  if (out.size() >= sizeof(T)) {
    std::ranges::fill(out.first(out.size() - sizeof(T)), 0);
    value = byte_swap(value);
    std::memcpy(out.last(sizeof(T)).data(), &value, sizeof(T));
    return;
  }
  for (size_t i = out.size(); i-- > 0; value >>= 8) out[i] = static_cast<u8>(value);
}

template <Word T>
size_t bit_length_vartime(T value) {
  return value == 0 ? 0 : word_bits<T> - leading_zeros(value);
}

template <class T>
size_t byte_length_vartime(const T& value) {
  return (bit_length_vartime(value) + 7) / 8;
}

inline Bytes without_leading_zeros_vartime(Bytes number) {
  while (!number.empty() && number.front() == 0) number = number.subspan(1);
  return number;
}

}  // namespace ff
