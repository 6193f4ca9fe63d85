// Strict UTF-8: no overlong form, surrogate or value above U+10FFFF.
#pragma once

#include <string_view>

#include "support/strings.hpp"
#include "support/word.hpp"

namespace ff {

// Throws Cause::utf8 with the position of the character that starts at the byte `offset`.
[[noreturn]] void refuse_utf8(std::string_view text, size_t offset);

// Returns the character that starts at the byte `offset`, which is within the text, and moves
// `offset` past it. Throws as `refuse_utf8` does.
FF_INLINE char32_t take_character(std::string_view text, size_t& offset) {
  const size_t start = offset;
  const char32_t lead = static_cast<u8>(text[offset++]);
  if (lead < 0x80) return lead;
  // Each further byte is 10xxxxxx, and adds six bits.
  const auto extend = [&](char32_t bits) __attribute__((always_inline)) {
    if (offset == text.size()) refuse_utf8(text, start);
    const char32_t more = static_cast<u8>(text[offset++]) - 0x80U;
    if (more >= 0x40) refuse_utf8(text, start);
    return bits << 6 | more;
  };
  if (lead >= 0xC2 && lead < 0xE0) return extend(lead - 0xC0);
  if (lead >= 0xE0 && lead < 0xF0) {
    const char32_t symbol = extend(extend(lead - 0xE0));
    if (symbol < 0x800 || (symbol >= 0xD800 && symbol <= 0xDFFF)) refuse_utf8(text, start);
    return symbol;
  }
  const char32_t symbol = extend(extend(extend(lead - 0xF0)));
  if (lead < 0xF0 || symbol < 0x10000 || symbol > 0x10FFFF) refuse_utf8(text, start);
  return symbol;
}

class Utf8Reader {
 public:
  explicit Utf8Reader(std::string_view text) : text_(text) {}

  [[nodiscard]] bool done() const { return offset_ == text_.size(); }
  // How many characters have been read, which is the position of the next.
  [[nodiscard]] size_t position() const { return position_; }
  [[nodiscard]] std::string_view rest() const { return text_.substr(offset_); }

  // Requires !done(). Throws Cause::utf8 with the position.
  char32_t next() {
    const char32_t symbol = take_character(text_, offset_);
    ++position_;
    return symbol;
  }

 private:
  std::string_view text_;
  size_t offset_ = 0;
  size_t position_ = 0;
};

void append_utf8(char32_t symbol, Buffer<char>& out);

}  // namespace ff
