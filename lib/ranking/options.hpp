// The options of a spec, as in `card:keep_first=6,keep_last=4`: reading them in any order, and
// writing them in the one form that enters the tweak.
#pragma once

#include <functional>
#include <initializer_list>
#include <string>

#include "ranking/scanner.hpp"

namespace ff {

struct Option {
  std::string_view name;               // with its "=", if a value follows
  std::function<void(Scanner&)> take;  // reads the value, from just after the name
};

// An option with no value, which sets `given`.
Option flag_option(std::string_view name, bool& given);

// An option whose value is a number up to `most`. `too_large` is the reason for refusing more.
Option count_option(std::string_view name, u32& count, u32 most, const char* too_large);

// If `opener` (":" or ",") comes next, takes it and then options with commas between them, each at
// most once. `usage` is the reason for refusing any other name.
void take_options(Scanner& spec, std::string_view opener, const char* usage,
                  std::initializer_list<Option> options);

// Takes a number that is written in full or as a power, such as 10^6 or 2^32. Returns its digits.
std::string take_spec_numeral(Scanner& spec);

// The same, for a number of at most `most`.
u32 take_spec_number(Scanner& spec, u32 most, const char* too_large);

// Each adds an option to Format::parameters, after a comma unless it is the first. An option at
// its default (off, 0 or empty) is left out, so a format can gain options and keep its tokens.
void append_flag(std::string& parameters, std::string_view name, bool given);
void append_count(std::string& parameters, std::string_view name, u32 count);
void append_text(std::string& parameters, std::string_view name, std::string_view text);

}  // namespace ff
