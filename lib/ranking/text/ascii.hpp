// The same ranking as that of letters.cpp, for text that is all ASCII. There a character's choices
// do not depend on its neighbours, so each takes one look-up and no branch.
#pragma once

#include "ranking/text/letters.hpp"

namespace ff::text {

struct alignas(8) AsciiCharacter {
  u8 radix;  // 0 for a character that is refused
  u8 digit;
  char first;                             // of its class
  u8 visible_size;                        // 0 for a tab or a line break, and otherwise 1
  std::array<char, 2> visible_if_hidden;  // by ignore_case
  std::array<char, 2> visible_if_kept;
};

inline constexpr auto ascii_characters = [] {
  std::array<AsciiCharacter, 128> table{};
  const auto add_class = [&](int first, int size, int to_lower) {
    for (int code = first; code < first + size; ++code) {
      table[static_cast<size_t>(code)] = {
          static_cast<u8>(size),
          static_cast<u8>(code - first),
          static_cast<char>(first),
          code >= ' ' ? u8{1} : u8{0},
          {static_cast<char>(first), static_cast<char>(first + to_lower)},
          {static_cast<char>(code), static_cast<char>(code + to_lower)}};
    }
  };
  for (int code = '\t'; code <= '\r'; ++code) add_class(code, 1, 0);
  for (int code = ' '; code <= '~'; ++code) add_class(code, 1, 0);
  add_class('0', 10, 0);
  add_class('a', 26, 0);
  add_class('A', 26, 'a' - 'A');
  return table;
}();

inline bool is_known_ascii(u8 byte) { return byte < 0x80 && ascii_characters[byte].radix != 0; }

// This many characters are one digit of the rank, which is then below 26^12 < 2^64.
inline constexpr size_t ascii_chunk = 12;

// Writes the text's part of the tweak at `out`, and returns its end, or null if a character is
// refused.
inline char* read_ascii(std::string_view text, Hidden hidden, bool ignore_case, Layout& layout,
                        Rank& rank, char* out) {
  const size_t which = ignore_case ? 1 : 0;
  bool refused = false;
  const auto keep = [&](std::string_view part) {
    for (const u8 byte : as_bytes(part)) {
      const AsciiCharacter& character = ascii_characters[byte];
      refused |= character.radix == 0;
      *out = character.visible_if_kept[which];
      out += character.visible_size;
    }
  };
  keep(text.substr(0, hidden.start));
  for (size_t start = hidden.start; start < hidden.end; start += ascii_chunk) {
    u64 digit = 0;
    u64 radix = 1;
    for (const u8 byte : as_bytes(text.substr(start, std::min(ascii_chunk, hidden.end - start)))) {
      const AsciiCharacter& character = ascii_characters[byte];
      digit = digit * character.radix + character.digit;
      radix *= character.radix;
      *out = character.visible_if_hidden[which];
      out += character.visible_size;
    }
    if (radix == 0) return nullptr;
    append_digit(digit, radix, layout, rank);
  }
  keep(text.substr(hidden.end));
  return refused ? nullptr : out;
}

// Writes the hidden part alone, at the same offsets from `out`.
inline void write_ascii(std::string_view model, Hidden hidden, Rank& rank, char* out) {
  const Bytes bytes = as_bytes(model);
  for (size_t end = hidden.end; end > hidden.start;) {
    const size_t start = end - std::min(ascii_chunk, end - hidden.start);
    u64 radix = 1;
    for (size_t i = start; i < end; ++i) radix *= ascii_characters[bytes[i]].radix;
    // The most significant chunk is the rest of the rank, and needs no division.
    DigitReader digits(start > hidden.start ? rank.divide_by(radix) : rank.low_word(), radix);
    for (size_t i = start; i < end; ++i) {
      const AsciiCharacter& character = ascii_characters[bytes[i]];
      out[i] = static_cast<char>(static_cast<u32>(character.first) + digits.next(character.radix));
    }
    end = start;
  }
}

}  // namespace ff::text
