// `text`: each character is a digit in the radix of its class, and separators stay where they are.
#include <span>

#include "ranking/format.hpp"
#include "ranking/text_classes.hpp"
#include "support/utf8.hpp"

namespace ff {
namespace {

// A character as the digit-th of its class's `radix`. A separator is a class of its own.
struct Letter {
  u8 first_range;  // its class's, in text_ranges
  u16 digit;
  u16 radix;  // 0 for a character that is refused
};

constexpr Letter search(char32_t symbol) {
  if (is_separator(symbol)) return {0, 0, 1};
  for (size_t end = 0; end < text_ranges.size();) {
    const size_t first = end;
    u32 radix = 0;
    std::optional<u32> digit;
    for (; end < text_ranges.size() && text_ranges[end].kind == text_ranges[first].kind; ++end) {
      const TextRange& range = text_ranges[end];
      if (symbol >= range.first && symbol <= range.last &&
          (symbol - range.first) % range.step == 0) {
        digit = radix + (symbol - range.first) / range.step;
      }
      radix += range.size();
    }
    if (digit) return {static_cast<u8>(first), static_cast<u16>(*digit), static_cast<u16>(radix)};
  }
  return {0, 0, 0};
}

Letter letter_of(char32_t symbol) {
  static constexpr auto ascii = [] {
    std::array<Letter, 128> table{};
    for (char32_t code = 0; code < table.size(); ++code) table[code] = search(code);
    return table;
  }();
  return symbol < ascii.size() ? ascii[symbol] : search(symbol);
}

// The digit-th character of a letter's class.
char32_t classmate(const Letter& letter, u32 digit) {
  const TextRange* range = &text_ranges[letter.first_range];
  for (; digit >= range->size(); ++range) digit -= range->size();
  return range->first + digit * range->step;
}

class Text final : public Format {
 public:
  // What is kept is the value of rank 0.
  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.wants_nfc = true;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    layout.kept = value;
    for (Utf8Reader reader(value); !reader.done();) {
      char* const place = &layout.kept[value.size() - reader.rest().size()];
      const Letter letter = letter_of(reader.next());
      if (letter.radix == 0) {
        throw Error(Cause::format, "a character is in none of the classes of the text format",
                    reader.position() - 1);
      }
      if (letter.radix == 1) continue;
      put_character(text_ranges[letter.first_range].first, place);
      append_digit(letter.digit, letter.radix, layout, rank);
    }
  }

  char* write(std::string_view model, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    for (size_t end = model.size(); end > 0;) {
      size_t start = end - 1;
      while (is_continuation(model[start])) --start;
      const char32_t symbol = Utf8Reader(model.substr(start)).next();
      const Letter letter = letter_of(symbol);
      put_character(letter.radix == 1
                        ? symbol
                        : classmate(letter, static_cast<u32>(rank.divide_by(letter.radix))),
                    out + start);
      end = start;
    }
    return out + model.size();
  }
};

}  // namespace

std::unique_ptr<Format> make_text(Scanner& /*spec*/) { return std::make_unique<Text>(); }

}  // namespace ff
