// The kinds of ASCII character that formats tell apart, and UTF-8 in plain memory.
#pragma once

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
  u64 bits = 0;
  for (; text.size() >= sizeof(u64); text.remove_prefix(sizeof(u64))) {
    u64 word = 0;
    std::memcpy(&word, text.data(), sizeof word);
    bits |= word;
  }
  for (const u8 byte : as_bytes(text)) bits |= byte;
  return (bits & 0x8080808080808080) == 0;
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
  const unsigned size = symbol < 0x800 ? 2 : symbol < 0x10000 ? 3 : 4;
  for (unsigned i = size - 1; i > 0; --i, symbol >>= 6) {
    out[i] = static_cast<char>(0x80 | (symbol & 0x3F));
  }
  *out = static_cast<char>(0xFF00U >> size | symbol);
  return out + size;
}

}  // namespace ff
