// A decimal number as people write it, with its grouping, sign and currency: the values of
// `number`.
#pragma once

#include <string_view>

#include "ranking/scanner.hpp"

namespace ff {

struct Amount {
  // How many decimals there are up to the last that is not 0.
  [[nodiscard]] size_t significant_decimals() const {
    return decimals.find_last_not_of('0') + 1;  // npos + 1 is 0
  }

  std::string_view prefix;
  std::string_view whole;     // with its grouping
  std::string_view decimals;  // without the point
  std::string_view suffix;
  size_t whole_digits = 0;
  bool has_sign = false;
  bool negative = false;
};

// Throws with the position of the fault, which may be a decimal other than 0 beyond `max_scale`.
// With `comma`, that is the decimal point.
Amount parse_amount(std::string_view value, bool comma, size_t max_scale);

}  // namespace ff
