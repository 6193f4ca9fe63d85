// Strict UTF-8: no overlong form, surrogate or value above U+10FFFF.
#pragma once

#include <string_view>

#include "support/strings.hpp"

namespace ff {

class Utf8Reader {
 public:
  explicit Utf8Reader(std::string_view text) : rest_(text) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  // How many characters have been read, which is the position of the next.
  [[nodiscard]] size_t position() const { return position_; }
  [[nodiscard]] std::string_view rest() const { return rest_; }

  // Requires !done(). Throws Cause::utf8 with the position.
  char32_t next() {
    char32_t symbol = static_cast<u8>(rest_.front());
    if (symbol < 0x80) {
      rest_.remove_prefix(1);
    } else if (symbol >= 0xC2 && symbol < 0xE0 && rest_.size() > 1 && (rest_[1] & 0xC0) == 0x80) {
      // Two bytes, 110xxxxx 10xxxxxx, as in most alphabets. C0 and C1 would start an overlong form.
      symbol = (symbol & 0x1F) << 6 | (static_cast<u8>(rest_[1]) & 0x3FU);
      rest_.remove_prefix(2);
    } else {
      symbol = next_multibyte();
    }
    ++position_;
    return symbol;
  }

 private:
  char32_t next_multibyte();

  std::string_view rest_;
  size_t position_ = 0;
};

void append_utf8(char32_t symbol, Buffer<char>& out);

}  // namespace ff
