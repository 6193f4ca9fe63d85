// Sorting the rows of a batch by the permutation that they take, so that each runs as one batch.
#pragma once

#include <bit>
#include <span>
#include <vector>

#include "formats/format.hpp"

namespace ff {

class Groups {
 public:
  struct Group {
    Layout layout;
    std::string_view tweak;  // the rows' own, if they have one
    std::vector<u32> rows;
  };

  // Starts again, for up to `rows` rows.
  void reset(size_t rows) {
    groups_.clear();
    slots_.assign(std::bit_ceil(2 * rows), vacant);
  }

  // Returns whether the row is the first of its group.
  bool add(size_t row, const Layout& layout, std::string_view tweak) {
    for (size_t slot = hash(layout, tweak);; ++slot) {
      u32& index = slots_[slot & (slots_.size() - 1)];
      if (index == vacant) {
        groups_.push_back({layout, tweak, {static_cast<u32>(row)}});
        index = static_cast<u32>(groups_.size() - 1);
        return true;
      }
      Group& group = groups_[index];
      if (group.layout == layout && group.tweak == tweak) {
        group.rows.push_back(static_cast<u32>(row));
        return false;
      }
    }
  }

  [[nodiscard]] std::span<const Group> all() const { return groups_; }

 private:
  static constexpr u32 vacant = ~u32{0};

  static size_t hash(const Layout& layout, std::string_view tweak) {
    constexpr u64 odd = 0x9E3779B97F4A7C15;
    u64 sum = layout.last.fits_u64() ? layout.last.low_word() : layout.last.bit_length();
    sum += layout.length;
    if (!layout.kept.empty()) sum += std::hash<std::string>()(layout.kept);
    if (!tweak.empty()) sum += odd * std::hash<std::string_view>()(tweak);
    return (sum ^ sum >> 32) * odd >> 40;
  }

  std::vector<Group> groups_;
  std::vector<u32> slots_;  // open addressing, at most half full
};

}  // namespace ff
