#include "ranking/options.hpp"

#include <algorithm>
#include <vector>

#include "ranking/digit_strings.hpp"

namespace ff {

Option flag_option(std::string_view name, bool& given) {
  return {name, [&given](Scanner& /*spec*/) { given = true; }};
}

Option count_option(std::string_view name, u32& count, u32 most, const char* too_large) {
  return {name, [=, &count](Scanner& spec) { count = take_spec_number(spec, most, too_large); }};
}

void take_options(Scanner& spec, std::string_view opener, const char* usage,
                  std::initializer_list<Option> options) {
  std::vector<const Option*> seen;
  for (bool more = spec.take(opener); more; more = spec.take(",")) {
    const Option* const option = std::ranges::find_if(
        options, [&](const Option& known) { return spec.rest().starts_with(known.name); });
    if (option == options.end()) spec.refuse(usage);
    if (std::ranges::find(seen, option) != seen.end()) spec.refuse("the parameter is given twice");
    seen.push_back(option);
    spec.skip(option->name.size());
    option->take(spec);
  }
}

std::string take_spec_numeral(Scanner& spec) {
  const size_t start = spec.offset();
  const std::string_view base = spec.take_numeral();
  if (!spec.take("^")) return std::string(base);
  if (base != "2" && base != "10") spec.refuse_at(start, "the base of a power is 2 or 10");
  const u32 exponent = spec.take_number(max_value_length, "an exponent is at most 4,096");
  Rank number(power(base == "2" ? 2 : 10, exponent));
  std::string digits(exponent + 1, '0');
  write_decimal(number, digits);
  return digits.substr(digits.find_first_not_of('0'));
}

u32 take_spec_number(Scanner& spec, u32 most, const char* too_large) {
  const size_t start = spec.offset();
  const std::string digits = take_spec_numeral(spec);
  if (digits.size() > digits_in_word || std::stoull(digits) > most) {
    spec.refuse_at(start, too_large);
  }
  return static_cast<u32>(std::stoull(digits));
}

void append_flag(std::string& parameters, std::string_view name, bool given) {
  if (given) parameters.append(parameters.empty() ? "" : ",").append(name);
}

void append_count(std::string& parameters, std::string_view name, u32 count) {
  if (count != 0) append_text(parameters, name, std::to_string(count));
}

void append_text(std::string& parameters, std::string_view name, std::string_view text) {
  append_flag(parameters, name, !text.empty());
  parameters.append(text);
}

}  // namespace ff
