// `alphabet:CHARS`: a value is a numeral whose digits are the characters, in code-point order.
#include "support/symbol_table.hpp"

#include <algorithm>
#include <array>

#include "ranking/format.hpp"
#include "support/utf8.hpp"

namespace ff {
namespace {

class AlphabetFormat final : public Format {
 public:
  explicit AlphabetFormat(std::string_view symbols) {
    for (Utf8Reader reader(symbols); !reader.done();) symbols_.push_back(reader.next());
    std::ranges::sort(symbols_);
    for (char32_t symbol = 0; symbol < ascii_.size(); ++symbol) ascii_[symbol] = search(symbol);
  }

  [[nodiscard]] std::string parameters() const override {
    Buffer<char> text;
    for (const char32_t symbol : symbols_) append_utf8(symbol, text);
    return {text.begin(), text.end()};
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.has_own_characters = true;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    for (Utf8Reader reader(value); !reader.done();) {
      const char32_t symbol = reader.next();
      const size_t digit = symbol < ascii_.size() ? ascii_[symbol] : search(symbol);
      if (digit == symbols_.size()) {
        throw Error(Cause::format, "a character is not in the alphabet", reader.position() - 1);
      }
      append_digit(digit, symbols_.size(), layout, rank);
      ++layout.length;
    }
  }

  char* write(std::string_view /*model*/, const Layout& layout, Rank& rank,
              char* out) const override {
    std::array<u16, max_value_length> room;
    const std::span<u16> digits = std::span(room).first(layout.length);
    for (size_t i = digits.size(); i-- > 0;) {
      digits[i] = static_cast<u16>(rank.divide_by(symbols_.size()));
    }
    for (const u16 digit : digits) out = put_character(symbols_[digit], out);
    return out;
  }

 private:
  // A symbol's digit, or the radix if it has none.
  [[nodiscard]] size_t search(char32_t symbol) const {
    const auto [first, end] = std::equal_range(symbols_.begin(), symbols_.end(), symbol);
    return first == end ? symbols_.size() : static_cast<size_t>(first - symbols_.begin());
  }

  std::vector<char32_t> symbols_;
  std::array<size_t, 128> ascii_{};
};

}  // namespace

std::unique_ptr<Format> make_alphabet(Scanner& spec) {
  spec.expect(":", "expected alphabet:CHARS");
  const std::string_view symbols = spec.rest();
  try {
    const SymbolTable checked(symbols);
  } catch (const Error& error) {
    const size_t within = error.position == nowhere ? 0 : error.position;
    throw Error(Cause::spec, error.reason, spec.offset() + within);
  }
  spec.skip(symbols.size());
  return std::make_unique<AlphabetFormat>(symbols);
}

}  // namespace ff
