// `date:FIRST..LAST`: the rank of a date is the days since FIRST, in the Gregorian calendar.
#include <algorithm>
#include <array>
#include <chrono>
#include <utility>
#include <vector>

#include "ranking/format.hpp"

namespace ff {
namespace {

namespace chrono = std::chrono;

// How a date is written. Each date has one spelling, and each spelling one date.
class DatePattern {
 public:
  // Takes the rest of the spec.
  explicit DatePattern(Scanner& spec) {
    constexpr size_t longest = 256;
    if (spec.rest().size() > longest) {
      throw Error(Cause::limit, "a date's layout is over the limit of 256 bytes", spec.offset());
    }
    std::array<bool, 3> seen{};
    prefix_ = take_literal(spec);
    while (spec.take("%")) {
      const size_t start = spec.offset() - 1;
      const bool padded = !spec.take("-");
      const size_t unit = std::string_view("Ymd").find(static_cast<char>(spec.peek()));
      if (unit == std::string_view::npos || (unit == year && !padded)) {
        spec.refuse_at(start, "a layout knows only %Y, %m, %d, %-m, %-d and %%");
      }
      if (std::exchange(seen[unit], true)) spec.refuse_at(start, needs_each);
      spec.skip(1);
      const std::string after = take_literal(spec);
      if (!padded && (after.empty() ? !spec.done() : is_digit(static_cast<u8>(after[0])))) {
        spec.refuse_at(start, "a digit cannot follow %-m or %-d, whose width varies");
      }
      fields_.push_back({unit, padded, after});
    }
    if (fields_.size() != seen.size()) spec.refuse(needs_each);
  }

  chrono::sys_days take(Scanner& text) const {
    constexpr std::array<u32, 3> most = {9999, 12, 31};
    constexpr std::array<const char*, 3> no_such = {"there is no year 0", "there is no such month",
                                                    "the month has no such day"};
    std::array<u32, 3> numbers{};
    size_t day_start = 0;
    expect(text, prefix_);
    for (const auto& [unit, padded, after] : fields_) {
      const size_t start = text.offset();
      u32& number = numbers[unit];
      number = padded ? take_digits(text, width(unit)) : text.take_number(99, no_such[unit]);
      if (number == 0 || number > most[unit]) text.refuse_at(start, no_such[unit]);
      if (unit == day) day_start = start;
      expect(text, after);
    }
    const chrono::year_month_day date{chrono::year(static_cast<int>(numbers[year])),
                                      chrono::month(numbers[month]), chrono::day(numbers[day])};
    if (!date.ok()) text.refuse_at(day_start, no_such[day]);
    return date;
  }

  char* put(chrono::year_month_day date, char* out) const {
    const std::array<u32, 3> numbers = {static_cast<u32>(int{date.year()}), unsigned{date.month()},
                                        unsigned{date.day()}};
    out = std::ranges::copy(prefix_, out).out;
    for (const auto& [unit, padded, after] : fields_) {
      u32 number = numbers[unit];
      const size_t digits = padded || number >= 10 ? width(unit) : 1;
      for (size_t i = digits; i-- > 0; number /= 10) out[i] = static_cast<char>('0' + number % 10);
      out = std::ranges::copy(after, out + digits).out;
    }
    return out;
  }

 private:
  static constexpr size_t year = 0, month = 1, day = 2;
  static constexpr const char* needs_each = "a layout needs a year, a month and a day, once each";
  static constexpr const char* mismatch = "the date does not follow its layout";

  struct Field {
    size_t unit;
    bool padded;
    std::string after;
  };

  static size_t width(size_t unit) { return unit == year ? 4 : 2; }

  static std::string take_literal(Scanner& spec) {
    std::string literal;
    while (!spec.done() && (spec.peek() != '%' || spec.rest().starts_with("%%"))) {
      literal += spec.rest().front();
      spec.skip(spec.peek() == '%' ? 2 : 1);
    }
    return literal;
  }

  static u32 take_digits(Scanner& text, size_t count) {
    u32 number = 0;
    for (; count > 0; --count, text.skip(1)) {
      if (!is_digit(text.peek())) text.refuse(mismatch);
      number = 10 * number + text.peek() - '0';
    }
    return number;
  }

  static void expect(Scanner& text, std::string_view literal) {
    if (text.take(literal)) return;
    auto same =
        static_cast<size_t>(std::ranges::mismatch(literal, text.rest()).in1 - literal.begin());
    while (is_continuation(literal[same])) --same;
    text.refuse_at(text.offset() + same, mismatch);
  }

  std::string prefix_;
  std::vector<Field> fields_;
};

class DateRange final : public Format {
 public:
  DateRange(std::string_view range, chrono::sys_days first, chrono::sys_days last,
            DatePattern layout)
      : range_(range), first_(first), last_(last), layout_(std::move(layout)) {}

  // Without the layout, so that a date has one token however it is written.
  [[nodiscard]] std::string parameters() const override { return range_; }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::date;
    traits.lowest = range_.substr(0, range_.find(".."));
    traits.highest = range_.substr(traits.lowest.size() + 2);
    traits.typed_spec = "date:" + range_;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    Scanner scanner(value, Cause::format);
    const chrono::sys_days date = layout_.take(scanner);
    scanner.expect_end("text follows the date");
    if (date < first_ || date > last_)
      scanner.refuse_at(0, "the date is outside the format's range");
    layout.last.set(static_cast<u64>((last_ - first_).count()));
    rank.set(static_cast<u64>((date - first_).count()));
  }

  char* write(std::string_view /*model*/, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    return layout_.put(first_ + chrono::days(rank.as<u64>()), out);
  }

 private:
  std::string range_;
  chrono::sys_days first_;
  chrono::sys_days last_;
  DatePattern layout_;
};

}  // namespace

std::unique_ptr<Format> make_date(Scanner& spec) {
  constexpr const char* usage = "expected date:YYYY-MM-DD..YYYY-MM-DD, and perhaps ,layout=LAYOUT";
  Scanner iso_layout("%Y-%m-%d", Cause::spec);
  const DatePattern iso(iso_layout);
  spec.expect(":", usage);
  const size_t start = spec.offset();
  const chrono::sys_days first = iso.take(spec);
  spec.expect("..", usage);
  const size_t middle = spec.offset();
  const chrono::sys_days last = iso.take(spec);
  if (last <= first) spec.refuse_at(middle, "the last date must be after the first");
  const std::string_view range = spec.since(start);
  if (spec.done()) return std::make_unique<DateRange>(range, first, last, iso);
  spec.expect(",layout=", usage);
  return std::make_unique<DateRange>(range, first, last, DatePattern(spec));
}

}  // namespace ff
