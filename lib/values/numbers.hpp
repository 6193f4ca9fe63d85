// Integers, decimals and floats as numerals, such as -1234.50, and back.
#pragma once

#include <optional>

#include "ranking/format.hpp"
#include "values/type.hpp"

namespace ff {

// Holds the text of any typed value.
using TextRoom = std::array<char, max_value_length>;

// Requires an exponent of at most 18.
inline i64 power_of_ten(size_t exponent) {
  static constexpr auto powers = [] {
    std::array<i64, 19> all{1};
    for (size_t i = 1; i < all.size(); ++i) all[i] = 10 * all[i - 1];
    return all;
  }();
  return powers[exponent];
}

struct Numeral {
  // Null unless the text is a number as in JSON, with no exponent.
  static std::optional<Numeral> parse(std::string_view text);

  [[nodiscard]] std::string_view significant_decimals() const {
    return decimals.substr(0, decimals.find_last_not_of('0') + 1);
  }

  bool negative = false;
  std::string_view whole;
  std::string_view decimals;
};

// A number as in JSON, without its exponent or the sign of a zero. Null for any other text. Throws
// Cause::limit if the room is too small.
std::optional<std::string_view> plain_numeral(std::string_view text, TextRoom& room);

// 7.50 gives 7.5, and 7.00 gives 7. Requires a numeral.
std::string_view without_trailing_zeros(std::string_view numeral);

// The numeral of a number whose type has a width. The floats that have none give nan, inf or -inf.
std::string_view numeral_of(const Value& number, TextRoom& room);

bool is_nan(const Value& value);

// An integer or float of this type holds every number with up to so many digits.
u32 safe_digits(const Type& type);

// Writes the number in a type that has a width. Returns false if the type cannot hold it, or for a
// float, is not sure to.
bool store_number(const Numeral& number, const Type& type, char* out);

}  // namespace ff
