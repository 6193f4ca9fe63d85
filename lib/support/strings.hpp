// Columns of strings in Arrow's layout: row i is data[offsets[i] .. offsets[i + 1]).
#pragma once

#include <memory>
#include <span>
#include <string_view>
#include <vector>

#include "support/bytes.hpp"

namespace ff {

// A view of a column. Requires offsets that never decrease and lie within the data.
template <class Symbol>
struct Rows {
  const Symbol* data = nullptr;
  const i64* offsets = nullptr;
  size_t count = 0;

  [[nodiscard]] size_t start(size_t row) const { return static_cast<size_t>(offsets[row]); }
  [[nodiscard]] size_t length(size_t row) const { return start(row + 1) - start(row); }
  [[nodiscard]] std::span<const Symbol> operator[](size_t row) const {
    return {data + start(row), length(row)};
  }
  [[nodiscard]] Rows slice(size_t first, size_t size) const {
    return {data, offsets + first, size};
  }
  // Every row's symbols, end to end.
  [[nodiscard]] std::span<const Symbol> symbols() const {
    return {data + start(0), start(count) - start(0)};
  }
};

using Strings = Rows<char>;

inline std::string_view as_text(std::span<const char> row) { return {row.data(), row.size()}; }

inline constexpr size_t max_tweak_bytes = 65536;

// One tweak for every row, or one for each.
class Tweaks {
 public:
  explicit Tweaks(Bytes shared = {}) : shared_(shared) {}
  explicit Tweaks(Strings each) : each_(each) {}

  [[nodiscard]] bool per_row() const { return each_.offsets != nullptr; }
  [[nodiscard]] Bytes operator[](size_t row) const {
    return per_row() ? as_bytes(as_text(each_[row])) : shared_;
  }
  [[nodiscard]] Tweaks slice(size_t first, size_t size) const {
    return per_row() ? Tweaks(each_.slice(first, size)) : *this;
  }

 private:
  Bytes shared_;
  Strings each_;
};

// Leaves new elements uninitialised, since output is written exactly once.
template <class T>
struct UnfilledAllocator : std::allocator<T> {
  template <class U>
  struct rebind {  // NOLINT(readability-identifier-naming): the standard's name
    using other = UnfilledAllocator<U>;
  };
  template <class U>
  void construct(U* /*place*/) {}
  template <class U>
  void construct(U* place, const U& value) {
    *place = value;
  }
};

template <class T>
using Buffer = std::vector<T, UnfilledAllocator<T>>;

// A column that owns its memory.
template <class Symbol>
struct OwnedRows {
  Buffer<Symbol> data;
  Buffer<i64> offsets{0};

  // Ends the row whose symbols were just appended to `data`.
  void end_row() { offsets.push_back(static_cast<i64>(data.size())); }
  [[nodiscard]] Rows<Symbol> view() const {
    return {data.data(), offsets.data(), offsets.size() - 1};
  }
};

using OwnedStrings = OwnedRows<char>;

}  // namespace ff
