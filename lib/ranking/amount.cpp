#include "ranking/amount.hpp"

#include <utility>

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
  [[nodiscard]] bool has_sign() const { return sign_ != 0; }
  [[nodiscard]] bool negative() const { return sign_ != 0 && sign_ != '+'; }

 private:
  char32_t sign_ = 0;
  size_t letters_ = 0;
};

std::string_view take_digits(Scanner& text) {
  const size_t start = text.offset();
  while (is_digit(text.peek())) text.skip(1);
  return text.since(start);
}

// Takes a mark that groups digits, if a digit follows it.
bool take_group_mark(Scanner& text, bool comma) {
  if (text.done() || text.peek() == (comma ? u8{','} : u8{'.'})) return false;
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
void take_whole(Scanner& text, bool comma, Amount& amount) {
  const size_t start = text.offset();
  size_t group = amount.whole_digits = take_digits(text).size();
  if (group == 0) text.refuse(not_a_number);
  for (size_t mark = text.offset(); take_group_mark(text, comma); mark = text.offset()) {
    const size_t before = std::exchange(group, take_digits(text).size());
    Scanner ahead = text;
    if (before > 3 || (group != 3 && (group != 2 || !take_group_mark(ahead, comma)))) {
      text.refuse_at(mark, "the digits are not in groups of three; see number:decimal_comma");
    }
    amount.whole_digits += group;
  }
  amount.whole = text.since(start);
  if (amount.whole_digits > 1 && amount.whole[0] == '0') {
    text.refuse_at(start, "a number has a leading zero; for this value, use the format digits");
  }
}

}  // namespace

Amount parse_amount(std::string_view value, bool comma, size_t max_scale) {
  Scanner text(value, Cause::format);
  Amount amount;
  Affixes affixes;
  affixes.take(text);
  amount.prefix = text.since(0);
  take_whole(text, comma, amount);
  if (text.take(comma ? "," : ".")) {
    const size_t start = text.offset();
    amount.decimals = take_digits(text);
    if (amount.decimals.empty()) text.refuse(not_a_number);
    if (const size_t lost = amount.decimals.find_first_not_of('0', max_scale); lost != nowhere) {
      text.refuse_at(start + lost,
                     "the number has more decimals than S in number:scale=S; scale=any takes it");
    }
  }
  amount.suffix = text.rest();
  affixes.take(text);
  if (!text.done() || affixes.is_unclosed()) text.refuse(not_a_number);
  amount.has_sign = affixes.has_sign();
  amount.negative = affixes.negative();
  return amount;
}

}  // namespace ff
