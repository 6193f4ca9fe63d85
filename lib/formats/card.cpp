// `card`: digits that pass the Luhn check. Of those that are not kept, the last is the one digit
// that makes the check pass, and the others are the rank.
#include "ranking/digit_strings.hpp"
#include "ranking/keep.hpp"
#include "support/strings.hpp"

namespace ff {
namespace {

// The sum modulo 10, with every second digit from the right doubled and then cut to its digit sum.
// A word is four pairs of digits, each in 16 bits with the one to double below. Adding 3 carries
// into bit 3 just for 5 to 9, and the multiplication sums the four pairs into the top 16 bits.
FF_INLINE u64 luhn_remainder(std::string_view digits) {
  constexpr u64 alternate_ones = 0x0001000100010001;
  u64 sum = 0;
  for_each_eight(digits, [&](u64 word) {
    const u64 doubled = word & 15 * alternate_ones;
    const u64 five_or_more = (doubled + 3 * alternate_ones) >> 3 & alternate_ones;
    const u64 pairs = 2 * doubled - 9 * five_or_more + (word >> 8 & 15 * alternate_ones);
    sum += pairs * alternate_ones >> 48;
  });
  return sum % 10;
}

class Card final : public Format {
 public:
  explicit Card(Keep keep) : keep_(keep) {}

  [[nodiscard]] std::string parameters() const override {
    return "keep_first=" + std::to_string(keep_.first) + ",keep_last=" + std::to_string(keep_.last);
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::digits;
    traits.may_gain_leading_zero = keep_.first == 0;
    return traits;
  }

  [[nodiscard]] bool is_extended_spelling(std::string_view text) const override {
    return !is_ascii(text);
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    DigitRoom room;
    const std::string_view digits = bare_digits(value, room);
    layout.length = digits.size();
    if (luhn_remainder(digits) != 0) {
      throw Error(Cause::format,
                  "the number fails the Luhn check; for this value, use the format digits",
                  last_digit_position(value));
    }
    const std::string_view hidden = keep_.split(digits, layout.kept);
    if (hidden.empty()) return;  // N is 1
    set_nines(hidden.size() - 1, layout.last);
    read_decimal(hidden.substr(0, hidden.size() - 1), rank);
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    return replace_digits(model, layout.length, out, [&](std::span<char> digits) {
      const std::span<char> hidden = keep_.restore(layout.kept, digits);
      rank.multiply_add(10, 0);
      write_decimal(rank, hidden);
      const u64 missing = (10 - luhn_remainder(as_text(digits))) % 10;
      // Doubled, d counts as 2d up to 4 and as 2d - 9 from 5 on.
      const u64 digit = keep_.last % 2 == 0 ? missing : (missing + 9 * (missing & 1)) / 2;
      hidden.back() = static_cast<char>('0' + digit);
    });
  }

 private:
  Keep keep_;
};

}  // namespace

std::unique_ptr<Format> make_card(Scanner& spec) {
  Keep keep;
  take_options(spec, ":", "expected keep_first=COUNT or keep_last=COUNT",
               {keep.first_option(), keep.last_option()});
  return std::make_unique<Card>(keep);
}

}  // namespace ff
