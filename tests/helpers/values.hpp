// Test data: numbers and bytes from text, seeded random values, and columns of rows.
#pragma once

#include <iosfwd>
#include <limits>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "cycles/shape.hpp"
#include "ffperm.h"

namespace ff {

// For GoogleTest's comparisons and messages.
std::ostream& operator<<(std::ostream& out, const Big& value);
std::ostream& operator<<(std::ostream& out, const ShapeRun& run);
inline bool operator==(const ShapeRun& a, const ShapeRun& b) {
  return a.length == b.length && a.count == b.count;
}

}  // namespace ff

namespace ff::test {

using ByteString = std::vector<u8>;
using Words = std::vector<u64>;
using Bigs = std::vector<Big>;

inline constexpr u64 max_u64 = std::numeric_limits<u64>::max();
inline constexpr i64 min_i64 = std::numeric_limits<i64>::min();
inline constexpr i64 max_i64 = std::numeric_limits<i64>::max();

ByteString from_hex(std::string_view hex);
ByteString copy_of(Bytes bytes);
Big from_decimal(std::string_view digits);
// The UTF-8 of `count` consecutive code points.
std::string code_points(char32_t first, u32 count);

// Values as `width` big-endian bytes each, end to end, and back.
ByteString packed(const Bigs& values, size_t width);
Bigs unpacked(Bytes bytes, size_t width);

Words narrowed(const Bigs& values);
Bigs widened(const Words& values);
// 0, 1, ..., n - 1.
Words all_below(size_t n);

// A signed integer of any size.
class Integer {
 public:
  Integer(i64 value);  // implicit, so that a small m reads as itself
  Integer(const Big& magnitude, bool negative);

  [[nodiscard]] ff_int view() const { return {bytes_.data(), bytes_.size(), negative_ ? 1 : 0}; }
  // The non-negative remainder.
  [[nodiscard]] Big modulo(const Big& length) const;

 private:
  ByteString bytes_;
  bool negative_;
};

// The same sequence on every platform, which the standard's distributions do not give.
class Random {
 public:
  explicit Random(u64 seed = 1) : engine_(seed) {}

  u64 word() { return engine_(); }
  u64 below(u64 bound) { return word() % bound; }
  i64 step();  // of any size, and either sign
  Big big_below(const Big& bound);
  ByteString bytes(size_t size);
  std::string text(size_t size);  // any bytes
  std::vector<u16> digits(u32 radix, size_t length);
  // `count` values below n, starting with n - 1 and 0.
  Bigs values(const Big& n, size_t count);

 private:
  std::mt19937_64 engine_;
};

// Rows in Arrow's layout. Row is std::string or a vector of digits.
template <class Row>
struct Column {
  explicit Column(const std::vector<Row>& rows) {
    for (const Row& row : rows) {
      for (const auto symbol : row) data.push_back(symbol);
      offsets.push_back(static_cast<i64>(data.size()));
    }
  }

  [[nodiscard]] size_t count() const { return offsets.size() - 1; }

  Row data;
  std::vector<i64> offsets{0};
};

using Texts = std::vector<std::string>;

// It points into itself, so it is not copied.
class TextColumn : public Column<std::string> {
 public:
  explicit TextColumn(const Texts& rows)
      : Column(rows), strings_{data.data(), data.size(), offsets.data(), rows.size()} {}
  TextColumn(const TextColumn&) = delete;
  TextColumn& operator=(const TextColumn&) = delete;
  ~TextColumn() = default;

  [[nodiscard]] ff_strings view() const { return strings_; }
  [[nodiscard]] const ff_strings* get() const { return &strings_; }
  [[nodiscard]] const ff_strings* unless_empty() const { return count() == 0 ? nullptr : get(); }

 private:
  ff_strings strings_;
};

// Copies the rows of strings that the library returned, and frees them.
Texts take_rows(ff_strings* strings);

}  // namespace ff::test
