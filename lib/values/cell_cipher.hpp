// A Cipher with what comes before its format: the cell rule, placeholders that match by value, and
// the text of a row's tweak (docs/specification.md, "Cells and typed values").
#pragma once

#include "cipher/cipher.hpp"
#include "values/scaled_ints.hpp"
#include "values/typed_text.hpp"

namespace ff {

using i128 = __int128_t;

// Whole numbers, days or seconds, which go no further than 2^100 either way.
struct Interval {
  i128 lowest = 0;
  i128 highest = 0;

  [[nodiscard]] Interval joined(const Interval& other) const {
    return {std::min(lowest, other.lowest), std::max(highest, other.highest)};
  }
};

// A row's text, in three parts.
struct Cell {
  std::string_view before;
  std::string_view value;
  std::string_view after;
  bool is_missing = false;

  [[nodiscard]] bool is_padded() const { return !before.empty() || !after.empty(); }
};

// Immutable, and used by many threads at once.
class CellCipher {
 public:
  CellCipher(const Backend& backend, const Secret& secret, std::string_view spec,
             const Cipher::Settings& settings, bool cells);

  [[nodiscard]] const Cipher& cipher() const { return cipher_; }
  [[nodiscard]] const Traits& traits() const { return traits_; }
  [[nodiscard]] const ScaledIntFormat& scaled_ints() const { return scaled_ints_; }
  [[nodiscard]] Kind token_kind() const { return token_kind_; }
  [[nodiscard]] bool reads_cells() const { return cells_; }
  [[nodiscard]] bool has_tweak() const { return has_tweak_; }
  [[nodiscard]] bool has_placeholders() const { return !cipher_.placeholders().empty(); }

  // Where the values lie, if the spec says, and the digits before the point that they may have.
  [[nodiscard]] const std::optional<Interval>& bounds() const { return bounds_; }
  [[nodiscard]] size_t bound_digits() const { return bound_digits_; }
  // Zero, and the placeholders that are integers.
  [[nodiscard]] const Interval& placeholder_bounds() const { return placeholder_bounds_; }

  // `typed` is as in Cipher::Job, and means that the text is from text_of_value.
  [[nodiscard]] Cell read(std::string_view text, bool typed) const;

  // Writes the padding of `cell` around its token, and returns the end. Throws unless the result
  // would be read as that token again. The token may be in its place already.
  char* write(const Cell& cell, std::string_view token, char* out) const;

  // The tweak of a row that has a value. Throws if that row must be refused.
  [[nodiscard]] std::string_view tweak(const Value& given, TextRoom& room) const;

 private:
  // The value's layout and rank, or false if the format refuses it.
  bool try_read(std::string_view text, bool typed, Layout& layout, Rank& rank) const;
  [[nodiscard]] bool accepts(std::string_view text, bool typed) const;
  [[nodiscard]] bool equals_a_placeholder(std::string_view typed_text) const;

  Cipher cipher_;
  Traits traits_;
  ScaledIntFormat scaled_ints_;
  Kind token_kind_;
  bool cells_;
  bool has_tweak_;
  std::optional<Interval> bounds_;
  size_t bound_digits_ = 0;
  Interval placeholder_bounds_;
  // The canonical texts of the placeholders, and of those whose values the format refuses.
  std::vector<std::string> canonical_;
  std::vector<std::string> outside_;
};

}  // namespace ff
