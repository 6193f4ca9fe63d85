// `number`: an amount in units of its last decimal, ranked among those with the same sign and the
// same count of integer digits. Grouping, signs and currencies stay as they are written.
#include <utility>

#include "ranking/digit_strings.hpp"
#include "ranking/options.hpp"
#include "ranking/spaces.hpp"
#include "ranking/text/classes.hpp"
#include "support/utf8.hpp"

namespace ff {
namespace {

constexpr const char* not_a_number =
    "expected a number such as -1,234.50, with at most a sign and a currency around it";

// What may stand before and after the digits: one sign, currency symbols, and a currency's code.
class Affixes {
 public:
  // Takes all up to a digit or the end.
  void take(Scanner& text) {
    constexpr char32_t minus = 0x2212;
    constexpr size_t longest_code = 3;  // as in USD
    for (bool after_letter = false; !text.done() && !is_digit(text.peek());) {
      Utf8Reader reader(text.rest());
      const char32_t code = reader.next();
      const text::Role role = text::look_up(code, false).kind->role;
      const bool is_letter = role == text::Role::cased || role == text::Role::letter;
      bool fits = role == text::Role::space || code == '$' || code == '%' ||
                  (code >= 0x80 && role == text::Role::symbol);
      if (is_letter) fits = ++letters_ <= longest_code;
      if (code == '.') fits = after_letter && (reader.done() || reader.rest().front() == ' ');
      if (code == ')') fits = std::exchange(sign_, ')') == '(';
      if (code == '-' || code == '+' || code == '(' || code == minus) {
        fits = std::exchange(sign_, code) == 0;
      }
      if (!fits) text.refuse(not_a_number);
      after_letter = is_letter;
      text.skip(text.rest().size() - reader.rest().size());
    }
  }

  [[nodiscard]] bool is_unclosed() const { return sign_ == '('; }
  [[nodiscard]] bool negative() const { return sign_ != 0 && sign_ != '+'; }

 private:
  char32_t sign_ = 0;
  size_t letters_ = 0;
};

// A number as it is written.
struct Amount {
  std::string_view prefix;
  std::string_view whole;     // with its grouping
  std::string_view decimals;  // without the point
  std::string_view suffix;
  size_t whole_digits = 0;
  bool negative = false;
};

class Decimal : public Format {
 public:
  explicit Decimal(Scanner& spec) {
    constexpr u32 max_scale = 100;
    take_options(spec, ":", "number takes scale=S and decimal_comma",
                 {count_option("scale=", scale_, max_scale, "the scale is at most 100"),
                  flag_option("decimal_comma", comma_)});
  }

  // Without decimal_comma, so that an amount has one token however it is written.
  [[nodiscard]] std::string parameters() const override {
    std::string options;
    append_count(options, "scale=", scale_);
    return options;
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::decimal;
    traits.scale = scale_;
    if (comma_) traits.typed_spec = "number:scale=" + std::to_string(scale_);
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    const Amount amount = parse(value);
    const size_t size = amount.whole_digits + scale_;
    if (amount.whole_digits == 1) {
      set_nines(size, layout.last);
    } else {
      set_without_leading_zero(size, layout.last);  // which refuses what would outgrow the room
    }
    DigitRoom room;
    char* end = room.data();
    for (const char byte : amount.whole) {
      if (is_digit(static_cast<u8>(byte))) *end++ = byte;
    }
    for (size_t i = 0; i < scale_; ++i)
      *end++ = i < amount.decimals.size() ? amount.decimals[i] : '0';
    if (amount.whole_digits > 1) --room[0];  // 1 to 9 count as 0 to 8
    read_decimal({room.data(), size}, rank);
    if (!amount.negative) return;
    layout.kept += '-';
    if (amount.whole_digits > 1) return;
    if (rank == 0) throw Error(Cause::format, "zero has no sign", 0);
    rank = rank - 1;
    layout.last = layout.last - 1;
  }

  char* write(std::string_view model, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    const Amount amount = parse(model);
    if (amount.negative && amount.whole_digits == 1) rank.multiply_add(1, 1);
    DigitRoom room;
    write_decimal(rank, std::span(room).first(amount.whole_digits + scale_));
    if (amount.whole_digits > 1) ++room[0];
    const size_t more = scale_ == 0 ? 0 : scale_ + 1;
    if (amount.prefix.size() + amount.whole.size() + more + amount.suffix.size() >
        max_value_length) {
      throw Error(Cause::limit, "the result would be over the limit of 4,096 bytes");
    }
    const char* next = room.data();
    out = std::ranges::copy(amount.prefix, out).out;
    for (const char old : amount.whole) *out++ = is_digit(static_cast<u8>(old)) ? *next++ : old;
    if (scale_ > 0) *out++ = comma_ ? ',' : '.';
    return std::ranges::copy(amount.suffix, std::copy_n(next, scale_, out)).out;
  }

 private:
  static std::string_view take_digits(Scanner& text) {
    const size_t start = text.offset();
    while (is_digit(text.peek())) text.skip(1);
    return text.since(start);
  }

  // Takes a mark that groups digits, if a digit follows it.
  bool take_group_mark(Scanner& text) const {
    if (text.done() || text.peek() == (comma_ ? u8{','} : u8{'.'})) return false;
    // The last four are the no-break space, its narrow form, the thin space and U+2019.
    for (const std::string_view mark :
         {",", ".", " ", "'", "_", "\xc2\xa0", "\xe2\x80\xaf", "\xe2\x80\x89", "\xe2\x80\x99"}) {
      Scanner ahead = text;
      if (!ahead.take(mark) || !is_digit(ahead.peek())) continue;
      text = ahead;
      return true;
    }
    return false;
  }

  // Groups have three digits, or two before the last as in India. So 1,50 is never read as 150.
  void take_whole(Scanner& text, Amount& amount) const {
    const size_t start = text.offset();
    size_t group = amount.whole_digits = take_digits(text).size();
    if (group == 0) text.refuse(not_a_number);
    for (size_t mark = text.offset(); take_group_mark(text); mark = text.offset()) {
      const size_t before = std::exchange(group, take_digits(text).size());
      Scanner ahead = text;
      if (before > 3 || (group != 3 && (group != 2 || !take_group_mark(ahead)))) {
        text.refuse_at(mark, "the digits are not in groups of three; see number:decimal_comma");
      }
      amount.whole_digits += group;
    }
    amount.whole = text.since(start);
    if (amount.whole_digits > 1 && amount.whole[0] == '0') {
      text.refuse_at(start, "a number has a leading zero; the format digits takes it");
    }
  }

  [[nodiscard]] Amount parse(std::string_view value) const {
    Scanner text(value, Cause::format);
    Amount amount;
    Affixes affixes;
    affixes.take(text);
    amount.prefix = text.since(0);
    take_whole(text, amount);
    if (text.take(comma_ ? "," : ".")) {
      const size_t start = text.offset();
      amount.decimals = take_digits(text);
      if (amount.decimals.empty()) text.refuse(not_a_number);
      if (const size_t lost = amount.decimals.find_first_not_of('0', scale_); lost != nowhere) {
        text.refuse_at(start + lost, "the number has more decimals than S in number:scale=S");
      }
    }
    amount.suffix = text.rest();
    affixes.take(text);
    if (!text.done() || affixes.is_unclosed()) text.refuse(not_a_number);
    amount.negative = affixes.negative();
    return amount;
  }

  u32 scale_ = 0;
  bool comma_ = false;
};

}  // namespace

std::unique_ptr<Format> make_number(Scanner& spec) {
  return std::make_unique<AmongSpaces<Decimal>>(spec);
}

}  // namespace ff
