// An ordered set of Unicode symbols: text to digits and back.
#pragma once

#include <span>
#include <string_view>
#include <vector>

#include "support/radix.hpp"
#include "support/strings.hpp"

namespace ff {

// An alphabet within ASCII converts with no branch or address that depends on a symbol. Any other
// is searched, and the length of its UTF-8 shows something of the symbols in any case.
class SymbolTable {
 public:
  // Throws, with the position, unless the UTF-8 holds 2 to 65,536 symbols, all different.
  explicit SymbolTable(std::string_view symbols);

  [[nodiscard]] u32 radix() const { return static_cast<u32>(symbols_.size()); }
  [[nodiscard]] bool is_decimal() const;

  // Appends a digit for each symbol. Throws Cause::symbol or Cause::utf8 with the position.
  void decode(std::string_view text, Buffer<u16>& digits) const;
  // Appends a symbol for each digit.
  void encode(std::span<const u16> digits, Buffer<char>& text) const;

 private:
  // Consecutive code points that stand for consecutive digits.
  struct Stretch {
    u64 symbol;
    u64 digit;
    u64 size;
  };

  bool try_decode_ascii(std::string_view text, Buffer<u16>& digits) const;

  std::vector<char32_t> symbols_;
  std::vector<Stretch> stretches_;  // by symbol
  bool ascii_ = true;
};

}  // namespace ff
