// The quick way for a column of numbers or times. Most formats rank such values in their order, so
// a value's rank is its distance from one end of its layout, and no text is needed to find it.
#pragma once

#include "values/numbers.hpp"

namespace ff {

// Has the layouts and ranks of another format. A value is the 8 bytes of a scaled integer: a
// number of days, of seconds, or of units of a number's last decimal.
class ScaledIntFormat final : public Format {
 public:
  // `typed` reads the texts of text_of_value. Its layouts that are not in order are left out.
  ScaledIntFormat(const Format& typed, const Traits& traits);

  // Whether the conversions below serve this type of values, and this type of results.
  [[nodiscard]] bool serves(const Type& type, const Type& result) const;

  // Null unless this format takes the value.
  [[nodiscard]] std::optional<i64> to_scaled_int(const Value& value) const;
  // Writes a result. `old` is the value that it came from.
  void store(i64 scaled, const Value& old, const Type& result, char* out) const;

  // Each requires a scaled integer that to_scaled_int gave.
  void read(std::string_view value, Layout& layout, Rank& rank) const override;
  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override;

 private:
  // The scaled integers of one layout.
  struct Range {
    i64 lowest;
    i64 highest;
    bool descends;  // whether `highest` has rank 0, as among negative amounts
    Layout layout;
  };

  void add_if_in_order(const Format& typed, i64 lowest, i64 highest);
  [[nodiscard]] const Range* find(i64 scaled) const;

  Kind kind_;
  u32 scale_;
  double unit_ = 1;  // 10^scale
  bool is_bounded_;
  std::vector<Range> ranges_;  // from the lowest up
};

}  // namespace ff
