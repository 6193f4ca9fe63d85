// `card`: digits that pass the Luhn check. Of those that are not kept, the last is the one digit
// that makes the check pass, and the others are the rank.
#include <optional>

#include "ranking/digit_strings.hpp"
#include "support/strings.hpp"

namespace ff {
namespace {

// The sum modulo 10, with every second digit from the right doubled and then cut to its digit sum.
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
  Card(size_t keep_first, size_t keep_last) : first_(keep_first), last_(keep_last) {}

  [[nodiscard]] std::string parameters() const override {
    return "keep_first=" + std::to_string(first_) + ",keep_last=" + std::to_string(last_);
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::digits;
    traits.may_gain_leading_zero = first_ == 0;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    DigitRoom room;
    const std::string_view digits = bare_digits(value, room);
    layout.length = digits.size();
    if (luhn_remainder(digits) != 0) {
      throw Error(Cause::format, "the number fails the Luhn check",
                  value.find_last_of("0123456789"));
    }
    if (digits.size() <= first_ + last_) return;  // N is 1
    const size_t free = digits.size() - first_ - last_ - 1;
    set_nines(free, layout.last);
    read_decimal(digits.substr(first_, free), rank);
    if (first_ + last_ > 0) {
      layout.kept.append(digits.substr(0, first_)).append(digits.substr(digits.size() - last_));
    }
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    return replace_digits(model, layout.length, out, [&](std::span<char> digits) {
      if (first_ + last_ > 0) {
        layout.kept.copy(digits.data(), first_);
        layout.kept.copy(digits.last(last_).data(), last_, first_);
      }
      const std::span<char> hidden = digits.subspan(first_, digits.size() - first_ - last_);
      rank.multiply_add(10, 0);
      write_decimal(rank, hidden);
      const u64 missing = (10 - luhn_remainder(as_text(digits))) % 10;
      // Doubled, d counts as 2d up to 4 and as 2d - 9 from 5 on.
      const u64 digit = last_ % 2 == 0 ? missing : (missing + 9 * (missing & 1)) / 2;
      hidden.back() = static_cast<char>('0' + digit);
    });
  }

 private:
  size_t first_;
  size_t last_;
};

}  // namespace

std::unique_ptr<Format> make_card(Scanner& spec) {
  std::optional<size_t> first;
  std::optional<size_t> last;
  for (bool more = spec.take(":"); more; more = spec.take(",")) {
    const size_t start = spec.offset();
    const bool is_first = spec.take("keep_first=");
    if (!is_first) spec.expect("keep_last=", "expected keep_first=COUNT or keep_last=COUNT");
    std::optional<size_t>& count = is_first ? first : last;
    if (count) spec.refuse_at(start, "the parameter is given twice");
    count = spec.take_number(max_value_length, "at most 4,096 digits can be kept");
  }
  return std::make_unique<Card>(first.value_or(0), last.value_or(0));
}

}  // namespace ff
