#include "ranking/time_pattern.hpp"

#include <algorithm>

#include "ranking/options.hpp"
#include "support/decimal.hpp"

namespace ff {
namespace {

namespace chrono = std::chrono;

constexpr const char* off_layout =
    "the date does not follow its layout, which the spec can state, as in ,layout=%d/%m/%Y";
constexpr const char* needs_each = "a layout needs a year, a month and a day, once each";
constexpr std::array<std::string_view, 12> month_names = {
    "January", "February", "March",     "April",   "May",      "June",
    "July",    "August",   "September", "October", "November", "December"};

std::string take_literal(Scanner& spec) {
  std::string literal;
  while (!spec.done() && (spec.peek() != '%' || spec.rest().starts_with("%%"))) {
    literal += spec.rest().front();
    spec.skip(spec.peek() == '%' ? 2 : 1);
  }
  return literal;
}

FF_INLINE void expect_literal(Scanner& text, std::string_view literal) {
  for (size_t same = 0; same < literal.size(); ++same, text.skip(1)) {
    if (!text.done() && text.peek() == static_cast<u8>(literal[same])) continue;
    size_t start = text.offset();
    while (is_continuation(literal[same--])) --start;
    // A layout is the rest of the spec, so it swallows an option that comes after it.
    const bool has_option = literal.find(",shift=") != nowhere;
    text.refuse_at(start, has_option ? "shift= must come before layout= in the spec" : off_layout);
  }
}

// A number of `width` digits, or for a width of 0 one with no leading zero.
FF_INLINE u32 take_field(Scanner& text, size_t width, u32 least, u32 most, const char* no_such) {
  const size_t start = text.offset();
  u32 number = width == 0 ? text.take_number(99, no_such) : 0;
  for (; width > 0; --width, text.skip(1)) {
    if (!is_digit(text.peek())) text.refuse(off_layout);
    number = 10 * number + text.peek() - '0';
  }
  if (number < least || number > most) text.refuse_at(start, no_such);
  return number;
}

FF_INLINE char* put_field(u32 number, bool padded, char* out) {
  if (padded || number >= 10) *out++ = static_cast<char>('0' + number / 10);
  *out = static_cast<char>('0' + number % 10);
  return out + 1;
}

char* put_month(u32 month, char letter, Moment::Case spelling, char* out) {
  for (const char symbol : month_names[month - 1].substr(0, letter == 'b' ? 3 : nowhere)) {
    *out++ = static_cast<char>(spelling == Moment::Case::upper   ? symbol & ~0x20
                               : spelling == Moment::Case::lower ? symbol | 0x20
                                                                 : symbol);
  }
  return out;
}

u32 take_month(Scanner& text, char letter, Moment& moment) {
  using enum Moment::Case;
  for (const Moment::Case spelling : {title, upper, lower}) {
    for (u32 month = 1; month <= 12; ++month) {
      if ((text.peek() | 0x20) != (month_names[month - 1][0] | 0x20)) continue;
      std::array<char, 9> name{};
      if (!text.take({name.data(), put_month(month, letter, spelling, name.data())})) continue;
      moment.month_case = spelling;
      return month;
    }
  }
  text.refuse("expected the English name of a month");
}

void take_fraction(Scanner& text) {
  if (!is_digit(text.peek())) text.refuse(off_layout);
  for (int count = 0; count < 9 && is_digit(text.peek()); ++count) text.skip(1);
}

// Returns whether it is PM.
bool take_period(Scanner& text, Moment& moment) {
  moment.lower_case_period = text.peek() >= 'a';
  if (text.take("PM") || text.take("pm")) return true;
  if (!text.take("AM") && !text.take("am")) text.refuse("expected AM, PM, am or pm");
  return false;
}

// Z, +01, +0100 or +01:00, in seconds.
i64 take_offset(Scanner& text) {
  constexpr const char* no_such = "there is no such offset from UTC";
  if (text.take("Z")) return 0;
  const i64 sign = text.peek() == '-' ? -1 : 1;
  if (!text.take("+") && !text.take("-")) text.refuse(off_layout);
  u32 minutes = 60 * take_field(text, 2, 0, 23, no_such);
  if (text.take(":") || is_digit(text.peek())) minutes += take_field(text, 2, 0, 59, no_such);
  return sign * 60 * minutes;
}

}  // namespace

u32 take_shift(Scanner& spec, i64 days) {
  if (!spec.take(",shift=")) return 0;
  // A shift by the whole range would leave every date as it is.
  constexpr const char* limits = "shift is at least 1, and less than the days in the range";
  const size_t start = spec.offset();
  const u32 shift = take_spec_number(spec, static_cast<u32>(days), limits);
  if (shift == 0 || shift == days) spec.refuse_at(start, limits);
  return shift;
}

TimePattern::TimePattern(Scanner& spec, Day first) : first_(first) {
  constexpr size_t longest = 256;
  if (spec.rest().size() > longest) {
    throw Error(Cause::limit, "a date's layout is over the limit of 256 bytes", spec.offset());
  }
  prefix_ = take_literal(spec);
  while (spec.take("%")) add_field(spec);
  if (!has("Yy") || !has("mbB") || !has("d")) spec.refuse(needs_each);
  if (has("I") != has("p")) spec.refuse("a layout has %I and %p together, or neither");
}

void TimePattern::add_field(Scanner& spec) {
  const auto is_in = [](std::string_view set, char letter) { return set.find(letter) != nowhere; };
  const size_t start = spec.offset() - 1;
  const bool padded = !spec.take("-");
  const auto letter = static_cast<char>(spec.peek());
  if (!is_in(padded ? "YymbBdHIpMSfz" : "mdHI", letter)) {
    spec.refuse_at(start,
                   "a layout knows only %Y %y %m %-m %b %B %d %-d %H %-H %I %-I %p %M %S %f %z %%");
  }
  if (has(is_in("Yy", letter)    ? "Yy"
          : is_in("mbB", letter) ? "mbB"
          : is_in("HI", letter)  ? "HI"
                                 : std::string_view(&letter, 1))) {
    spec.refuse_at(start, "a layout has its fields once each, and this one is repeated");
  }
  spec.skip(1);
  const std::string after = take_literal(spec);
  // What follows must not be able to pass for more of this field.
  const bool next_is_word = spec.rest().size() > 1 && is_in("zbBp", spec.rest()[1]);
  const bool next_is_digit =
      after.empty() ? !spec.done() && !next_is_word
                    : is_digit(static_cast<u8>(after[0])) || (letter == 'z' && after[0] == ':');
  if ((!padded || is_in("fz", letter)) && next_is_digit) {
    spec.refuse_at(start, "a digit cannot follow a field whose width varies");
  }
  fields_.push_back({letter, padded, after});
}

TimePattern TimePattern::iso_date() {
  TimePattern pattern;
  pattern.fields_ = {{'Y', true, "-"}, {'m', true, "-"}, {'d', true, ""}};
  pattern.starts_iso_ = true;
  return pattern;
}

TimePattern TimePattern::iso_timestamp() {
  TimePattern pattern = iso_date();
  for (const char letter : std::string_view("THMSFZ")) {
    pattern.fields_.push_back({letter, true, letter == 'H' || letter == 'M' ? ":" : ""});
  }
  return pattern;
}

bool TimePattern::has(std::string_view letters) const {
  return std::ranges::any_of(
      fields_, [&](const Field& field) { return letters.find(field.letter) != nowhere; });
}

void TimePattern::require_range(Day first, Day last, const Scanner& spec, size_t start) const {
  const chrono::year_month_day from(first);
  const chrono::year_month_day to(last);
  if (from.year() < chrono::year(1) || to.year() > chrono::year(9999)) {
    spec.refuse_at(start, "with offsets, the range must leave a day free in the years 1 to 9999");
  }
  if (has("y") && to >= from + chrono::years(100)) {
    spec.refuse_at(start, "with %y, the range must be within 100 years");
  }
}

bool TimePattern::take_iso_date(Scanner& text, Moment& moment) {
  const std::string_view rest = text.rest();
  if (rest.size() < 10 || rest[4] != '-' || rest[7] != '-') return false;
  u64 head = 0;  // YYYY-MM-
  u16 day = 0;
  std::memcpy(&head, rest.data(), sizeof head);
  std::memcpy(&day, &rest[8], sizeof day);
  const u64 digits = (head & 0xFFFFFFFF) | (head >> 40 & 0xFFFF) << 32 | u64{day} << 48;
  const auto number = static_cast<u32>(parse_eight_digits(digits));
  moment.date = {chrono::year(static_cast<int>(number / 10000)), chrono::month(number / 100 % 100),
                 chrono::day(number % 100)};
  if (non_digits(digits) != 0 || number < 10000 || !moment.date.ok()) return false;
  text.skip(10);
  return true;
}

char* TimePattern::put_iso_date(const Moment& moment, char* out) {
  const u64 digits =
      print_eight_digits(static_cast<u64>(int{moment.date.year()}) * 10000 +
                         u64{unsigned{moment.date.month()}} * 100 + unsigned{moment.date.day()});
  const u64 head =
      (digits & 0xFFFFFFFF) | (digits >> 32 & 0xFFFF) << 40 | u64{'-'} << 32 | u64{'-'} << 56;
  const auto day = static_cast<u16>(digits >> 48);
  std::memcpy(out, &head, sizeof head);
  std::memcpy(out + 8, &day, sizeof day);
  return out + 10;
}

void TimePattern::take_fields(size_t first, Scanner& text, Moment& moment) const {
  constexpr const char* no_day = "the month has no such day";
  constexpr const char* no_time = "there is no such time of day";
  u32 year = 0, month = 0, day = 0;
  bool short_year = false;
  size_t day_start = 0;
  expect_literal(text, prefix_);
  for (const auto& [letter, padded, after] : std::span(fields_).subspan(first)) {
    const size_t start = text.offset();
    const size_t width = padded ? 2 : 0;
    switch (letter) {
      case 'Y':
        year = take_field(text, 4, 1, 9999, "there is no year 0");
        break;
      case 'y':
        year = take_field(text, 2, 0, 99, nullptr);
        short_year = true;
        break;
      case 'm':
        month = take_field(text, width, 1, 12, "there is no such month");
        break;
      case 'b':
      case 'B':
        month = take_month(text, letter, moment);
        break;
      case 'd':
        day = take_field(text, width, 1, 31, no_day);
        day_start = start;
        break;
      case 'H':
        moment.clock[0] = take_field(text, width, 0, 23, no_time);
        break;
      case 'I':  // it may come before or after the period, so each adds its part
        moment.clock[0] += take_field(text, width, 1, 12, no_time) % 12;
        break;
      case 'p':
        moment.clock[0] += take_period(text, moment) ? 12U : 0U;
        break;
      case 'M':
        moment.clock[1] = take_field(text, 2, 0, 59, no_time);
        break;
      case 'S':
        moment.clock[2] = take_field(text, 2, 0, 59, no_time);
        break;
      case 'T':
        if (!text.take("T") && !text.take(" ")) {
          text.refuse("expected T or a space, and a time; for a date alone, use the format date");
        }
        moment.divider = text.since(start);
        break;
      case 'f':
      case 'F':
        if (letter == 'f' || text.take(".") || text.take(",")) take_fraction(text);
        moment.fraction = text.since(start);
        break;
      default:
        if (letter == 'z' || !text.done()) moment.offset = take_offset(text);
        moment.zone = text.since(start);
    }
    expect_literal(text, after);
  }
  if (first > 0) return;  // the date is done
  moment.date = {chrono::year(static_cast<int>(year)), chrono::month(month), chrono::day(day)};
  if (short_year) {
    moment.date += chrono::years(int{first_.year()} / 100 * 100);
    if (moment.date < first_) moment.date += chrono::years(100);
  }
  if (!moment.date.ok()) text.refuse_at(day_start, no_day);
}

char* TimePattern::put_fields(size_t first, const Moment& moment, char* out) const {
  const auto append = [&out](std::string_view part) {
    for (const char byte : part) *out++ = byte;
  };
  const auto year = static_cast<u32>(int{moment.date.year()});
  const unsigned month{moment.date.month()};
  append(prefix_);
  for (const auto& [letter, padded, after] : std::span(fields_).subspan(first)) {
    switch (letter) {
      case 'Y':
        out = put_field(year / 100, true, out);
        [[fallthrough]];
      case 'y':
        out = put_field(year % 100, true, out);
        break;
      case 'm':
        out = put_field(month, padded, out);
        break;
      case 'b':
      case 'B':
        out = put_month(month, letter, moment.month_case, out);
        break;
      case 'd':
        out = put_field(unsigned{moment.date.day()}, padded, out);
        break;
      case 'H':
        out = put_field(moment.clock[0], padded, out);
        break;
      case 'I':
        out = put_field((moment.clock[0] + 11) % 12 + 1, padded, out);
        break;
      case 'p':
        if (moment.lower_case_period) {
          append(moment.clock[0] < 12 ? "am" : "pm");
        } else {
          append(moment.clock[0] < 12 ? "AM" : "PM");
        }
        break;
      case 'M':
        out = put_field(moment.clock[1], true, out);
        break;
      case 'S':
        out = put_field(moment.clock[2], true, out);
        break;
      case 'T':
        append(moment.divider);
        break;
      case 'f':
      case 'F':
        append(moment.fraction);
        break;
      default:
        append(moment.zone);
    }
    append(after);
  }
  return out;
}

}  // namespace ff
