// The kinds of ASCII character that formats tell apart, and UTF-8 in plain memory.
#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "support/bytes.hpp"

namespace ff {

constexpr bool is_digit(char32_t symbol) { return symbol - '0' < 10; }
constexpr bool is_ascii_letter(char32_t symbol) { return (symbol | 0x20) - 'a' < 26; }

// The space and the 32 punctuation marks of ASCII.
constexpr bool is_separator(char32_t symbol) {
  return symbol >= ' ' && symbol <= '~' && !is_digit(symbol) && !is_ascii_letter(symbol);
}

inline constexpr u32 not_hex = 16;

constexpr u32 hex_value(u8 symbol) {
  const u32 letter = (symbol | 0x20U) - 'a';
  return is_digit(symbol) ? symbol - u32{'0'} : letter < 6 ? 10 + letter : not_hex;
}

constexpr bool is_continuation(char byte) { return static_cast<u8>(byte) >> 6 == 2; }

inline bool is_ascii(std::string_view text) {
  const auto word_is_ascii = [&](size_t start) {
    u64 word = 0;
    std::memcpy(&word, text.data() + start, sizeof word);
    return (word & 0x8080808080808080) == 0;
  };
  if (text.size() < sizeof(u64)) {
    return std::ranges::all_of(as_bytes(text), [](u8 byte) { return byte < 0x80; });
  }
  const size_t last = text.size() - sizeof(u64);  // this word may overlap the one before
  for (size_t start = 0; start < last; start += sizeof(u64)) {
    if (!word_is_ascii(start)) return false;
  }
  return word_is_ascii(last);
}

// The bytes that start a character, which in valid UTF-8 is how many characters there are.
inline size_t count_characters(std::string_view text) {
  constexpr u64 ones = 0x0101010101010101;
  size_t count = text.size();
  for (; text.size() >= sizeof(u64); text.remove_prefix(sizeof(u64))) {
    u64 word = 0;
    std::memcpy(&word, text.data(), sizeof word);
    // Counts the bytes 10xxxxxx: a bit for each, summed into the top byte by the multiplication.
    count -= (word >> 7 & ~word >> 6 & ones) * ones >> 56;
  }
  for (const char byte : text) count -= is_continuation(byte) ? 1U : 0U;
  return count;
}

// Writes one character as UTF-8, and returns its end.
inline char* put_character(char32_t symbol, char* out) {
  if (symbol < 0x80) {
    *out = static_cast<char>(symbol);
    return out + 1;
  }
  const auto put = [&out](char32_t byte) { *out++ = static_cast<char>(byte); };
  if (symbol < 0x800) {
    put(0xC0 | symbol >> 6);
  } else {
    if (symbol < 0x10000) {
      put(0xE0 | symbol >> 12);
    } else {
      put(0xF0 | symbol >> 18);
      put(0x80 | (symbol >> 12 & 0x3F));
    }
    put(0x80 | (symbol >> 6 & 0x3F));
  }
  put(0x80 | (symbol & 0x3F));
  return out;
}

}  // namespace ff
