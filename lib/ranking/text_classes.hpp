// The character classes of `text`. They are frozen: a later release may add a class of characters
// that are refused now, and can never change one.
//
// Every member is an assigned letter or digit that NFC and NFKC leave alone, whatever other member
// stands beside it. The members of a class have UTF-8 of one size.
#pragma once

#include <array>

#include "support/word.hpp"

namespace ff {

enum class TextClass : u8 {
  digit,
  lower,
  upper,
  latin1_lower,
  latin1_upper,
  extended_lower,
  extended_upper,
  additional_lower,
  additional_upper,
  greek_lower,
  greek_upper,
  cyrillic_lower,
  cyrillic_upper,
  cyrillic_extended_lower,
  cyrillic_extended_upper,
  hiragana,
  katakana,
  hangul,
  han,
  rare_han,
  supplementary_han,
};

// The code points first, first + step, ..., last.
struct TextRange {
  TextClass kind;
  char32_t first;
  char32_t last;
  u32 step = 1;

  [[nodiscard]] constexpr u32 size() const { return (last - first) / step + 1; }
};

// By class, and within a class by code point.
inline constexpr auto text_ranges = [] {
  using enum TextClass;
  return std::to_array<TextRange>({
      {digit, '0', '9'},
      {lower, 'a', 'z'},
      {upper, 'A', 'Z'},
      {latin1_lower, 0x00DF, 0x00F6},
      {latin1_lower, 0x00F8, 0x00FF},
      {latin1_upper, 0x00C0, 0x00D6},
      {latin1_upper, 0x00D8, 0x00DE},
      {extended_lower, 0x0101, 0x0131, 2},
      {extended_lower, 0x0135, 0x0137, 2},
      {extended_lower, 0x0138, 0x013E, 2},
      {extended_lower, 0x0142, 0x0148, 2},
      {extended_lower, 0x014B, 0x0177, 2},
      {extended_lower, 0x017A, 0x017E, 2},
      {extended_lower, 0x0199, 0x0199},
      {extended_lower, 0x01A1, 0x01A1},
      {extended_lower, 0x01B0, 0x01B0},
      {extended_lower, 0x01CE, 0x01DC, 2},
      {extended_lower, 0x0219, 0x021B, 2},
      {extended_lower, 0x0253, 0x0254},
      {extended_lower, 0x0257, 0x025B, 2},
      {extended_upper, 0x0100, 0x0130, 2},
      {extended_upper, 0x0134, 0x0136, 2},
      {extended_upper, 0x0139, 0x013D, 2},
      {extended_upper, 0x0141, 0x0147, 2},
      {extended_upper, 0x014A, 0x0178, 2},
      {extended_upper, 0x0179, 0x017D, 2},
      {extended_upper, 0x0181, 0x0181},
      {extended_upper, 0x0186, 0x0186},
      {extended_upper, 0x018A, 0x018A},
      {extended_upper, 0x018F, 0x0190},
      {extended_upper, 0x0198, 0x0198},
      {extended_upper, 0x01A0, 0x01A0},
      {extended_upper, 0x01AF, 0x01AF},
      {extended_upper, 0x01CD, 0x01DB, 2},
      {extended_upper, 0x0218, 0x021A, 2},
      {additional_lower, 0x1E01, 0x1E95, 2},
      {additional_lower, 0x1EA1, 0x1EF9, 2},
      {additional_upper, 0x1E00, 0x1E94, 2},
      {additional_upper, 0x1E9E, 0x1EF8, 2},
      {greek_lower, 0x0390, 0x0390},
      {greek_lower, 0x03AC, 0x03CE},
      {greek_upper, 0x0386, 0x0386},
      {greek_upper, 0x0388, 0x038A},
      {greek_upper, 0x038C, 0x038C},
      {greek_upper, 0x038E, 0x038F},
      {greek_upper, 0x0391, 0x03A1},
      {greek_upper, 0x03A3, 0x03AB},
      {cyrillic_lower, 0x0430, 0x045F},
      {cyrillic_upper, 0x0400, 0x042F},
      {cyrillic_extended_lower, 0x048B, 0x04BF, 2},
      {cyrillic_extended_lower, 0x04C2, 0x04CE, 2},
      {cyrillic_extended_lower, 0x04CF, 0x04F9, 2},
      {cyrillic_extended_upper, 0x048A, 0x04C0, 2},
      {cyrillic_extended_upper, 0x04C1, 0x04CD, 2},
      {cyrillic_extended_upper, 0x04D0, 0x04F8, 2},
      {hiragana, 0x3041, 0x3096},
      {katakana, 0x30A1, 0x30FA},
      {katakana, 0x30FC, 0x30FC},
      {hangul, 0xAC00, 0xD7A3},
      {han, 0x3005, 0x3005},
      {han, 0x4E00, 0x9FA5},
      {rare_han, 0x3400, 0x4DBF},
      {rare_han, 0x9FA6, 0x9FFC},
      {supplementary_han, 0x20000, 0x2A6DD},
  });
}();

}  // namespace ff
