// Dates and timestamps as ISO text, and back. A format sees whole days or whole seconds, which are
// its resolution, and what is finer stays as it is.
#pragma once

#include "values/numbers.hpp"

namespace ff {

inline constexpr i64 seconds_in_a_day = 86400;

// How many of the type's units make a day, for Kind::date, or else a second.
i64 units_in(Kind resolution, const Type& type);

// The days or seconds since 1970, rounded down.
i64 whole_units_of(const Value& time, Kind resolution);

// 2024-03-05 or 2024-03-05T14:30:00. Empty outside the years 1 to 32767.
std::string_view iso_text_of(const Value& time, Kind resolution, TextRoom& room);

// No format takes a year of five digits, but a placeholder may have one. Requires such a text.
inline bool has_long_year(std::string_view iso_text) { return iso_text[4] != '-'; }
[[noreturn]] void refuse_year();

// The days or seconds since 1970. Requires such a text, with a year of four digits.
i64 epoch_units_of(std::string_view iso_text);

// Writes the time of so many days or seconds, with what `old` has below that resolution. Requires
// that the type of `old` holds it.
void store_time(i64 count, Kind resolution, const Value& old, char* out);

// The seconds since 1970 of an ISO date or timestamp in any spelling, or null for another text.
std::optional<i64> parse_time(std::string_view text);

}  // namespace ff
