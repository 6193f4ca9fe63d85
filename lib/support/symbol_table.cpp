#include "support/symbol_table.hpp"

#include <algorithm>
#include <unordered_set>

#include "support/declassify.hpp"
#include "support/error.hpp"
#include "support/utf8.hpp"

namespace ff {

SymbolTable::SymbolTable(std::string_view symbols) {
  std::unordered_set<char32_t> seen;
  for (Utf8Reader reader(symbols); !reader.done();) {
    const size_t digit = reader.position();
    if (digit == max_radix) {
      throw Error(Cause::alphabet, "an alphabet has at most 65,536 symbols", digit);
    }
    const char32_t symbol = reader.next();
    if (!seen.insert(symbol).second) {
      throw Error(Cause::alphabet, "the alphabet repeats a symbol", digit);
    }
    if (symbols_.empty() || symbol != symbols_.back() + 1) stretches_.push_back({symbol, digit, 0});
    ++stretches_.back().size;
    symbols_.push_back(symbol);
    ascii_ = ascii_ && symbol < 0x80;
  }
  if (symbols_.size() < 2) throw Error(Cause::alphabet, "an alphabet needs at least 2 symbols");
  std::ranges::sort(stretches_, {}, &Stretch::symbol);
}

bool SymbolTable::is_decimal() const {
  return radix() == 10 && stretches_.size() == 1 && symbols_.front() == '0';
}

bool SymbolTable::try_decode_ascii(std::string_view text, Buffer<u16>& digits) const {
  const size_t start = digits.size();
  digits.resize(start + text.size());
  u64 valid = ~u64{0};
  for (size_t i = 0; i < text.size(); ++i) {
    u64 found = 0;
    u64 digit = 0;
    for (const Stretch& stretch : stretches_) {
      const u64 offset = static_cast<u8>(text[i]) - stretch.symbol;
      const u64 inside = less_mask(offset, stretch.size);
      found |= inside;
      digit |= inside & (stretch.digit + offset);
    }
    valid &= found;
    digits[start + i] = static_cast<u16>(digit);
  }
  if (declassify(valid, Leak::range_check) != 0) return true;
  digits.resize(start);
  return false;
}

void SymbolTable::decode(std::string_view text, Buffer<u16>& digits) const {
  if (ascii_ && try_decode_ascii(text, digits)) return;
  for (Utf8Reader reader(text); !reader.done();) {
    const u64 symbol = reader.next();
    const auto after = std::ranges::upper_bound(stretches_, symbol, {}, &Stretch::symbol);
    if (after == stretches_.begin() || symbol - after[-1].symbol >= after[-1].size) {
      throw Error(Cause::symbol, "a character is not in the alphabet", reader.position() - 1);
    }
    digits.push_back(static_cast<u16>(after[-1].digit + symbol - after[-1].symbol));
  }
}

void SymbolTable::encode(std::span<const u16> digits, Buffer<char>& text) const {
  if (!ascii_) {
    for (const u16 digit : digits) append_utf8(symbols_[digit], text);
    return;
  }
  for (const u16 digit : digits) {
    u64 symbol = 0;
    for (const Stretch& stretch : stretches_) {
      const u64 offset = digit - stretch.digit;
      symbol |= less_mask(offset, stretch.size) & (stretch.symbol + offset);
    }
    text.push_back(static_cast<char>(symbol));
  }
}

}  // namespace ff
