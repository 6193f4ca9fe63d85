#include "values/times.hpp"

#include "ranking/time_pattern.hpp"

namespace ff {
namespace {

constexpr size_t date_size = 10;
constexpr i64 first_day = -719162, last_day = 11248737;  // 0001-01-01 and 32767-12-31

// These round down, as a calendar does. Each requires a positive divisor.
i64 quotient(i64 x, i64 divisor) { return x / divisor - (x % divisor < 0 ? 1 : 0); }
i64 remainder_of(i64 x, i64 divisor) { return x % divisor + (x % divisor < 0 ? divisor : 0); }

void put_pair(u32 number, char* out) {
  out[0] = static_cast<char>('0' + number / 10);
  out[1] = static_cast<char>('0' + number % 10);
}

u32 pair_at(std::string_view text, size_t at) {
  return static_cast<u32>(10 * (text[at] - '0') + (text[at + 1] - '0'));
}

}  // namespace

i64 units_in(Kind resolution, const Type& type) {
  if (type.id == TypeId::date) return 1;
  return power_of_ten(type.scale) * (resolution == Kind::date ? seconds_in_a_day : 1);
}

i64 whole_units_of(const Value& time, Kind resolution) {
  const i64 units = units_in(resolution, time.type);
  return units == 1 ? load_signed(time.bytes) : quotient(load_signed(time.bytes), units);
}

std::string_view iso_text_of(const Value& time, Kind resolution, TextRoom& room) {
  const i64 count = whole_units_of(time, resolution);
  const i64 day = resolution == Kind::date ? count : quotient(count, seconds_in_a_day);
  if (day < first_day || day > last_day) return {};
  const std::chrono::year_month_day date = Day(std::chrono::days(day));
  const auto year = static_cast<u32>(int{date.year()});
  const std::string_view blank = "YYYY-MM-DDThh:mm:ss";
  char* out = room.data();
  if (year > 9999) *out++ = static_cast<char>('0' + year / 10000);
  blank.copy(out, blank.size());
  put_pair(year / 100 % 100, out);
  put_pair(year % 100, out + 2);
  put_pair(unsigned{date.month()}, out + 5);
  put_pair(unsigned{date.day()}, out + 8);
  if (resolution == Kind::date) return {room.data(), out + date_size};
  const auto second = static_cast<u32>(count - day * seconds_in_a_day);
  put_pair(second / 3600, out + 11);
  put_pair(second / 60 % 60, out + 14);
  put_pair(second % 60, out + 17);
  return {room.data(), out + blank.size()};
}

void refuse_year() { throw Error(Cause::format, "the time is outside the years 1 to 9999"); }

i64 epoch_units_of(std::string_view iso_text) {
  const auto pair = [&](size_t at) { return pair_at(iso_text, at); };
  const Day day = std::chrono::year(static_cast<int>(100 * pair(0) + pair(2))) /
                  std::chrono::month(pair(5)) / std::chrono::day(pair(8));
  const i64 days = day.time_since_epoch().count();
  if (iso_text.size() == date_size) return days;
  return days * seconds_in_a_day + i64{3600 * pair(11) + 60 * pair(14) + pair(17)};
}

void store_time(i64 count, Kind resolution, const Value& old, char* out) {
  const i64 units = units_in(resolution, old.type);
  const i64 rest = units == 1 ? 0 : remainder_of(load_signed(old.bytes), units);
  store_word(static_cast<u64>(count) * static_cast<u64>(units) + static_cast<u64>(rest),
             old.type.width, out);
}

std::optional<i64> parse_time(std::string_view text) {
  const bool is_date = text.size() == date_size;
  const TimePattern pattern = is_date ? TimePattern::iso_date() : TimePattern::iso_timestamp();
  Scanner scanner(text, Cause::format);
  try {
    const Moment moment = pattern.take(scanner);
    if (!scanner.done()) return {};
    const i64 days = Day(moment.date).time_since_epoch().count();
    return days * seconds_in_a_day + moment.seconds_of_day() - moment.offset;
  } catch (const Error&) {
    return {};
  }
}

}  // namespace ff
