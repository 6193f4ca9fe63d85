// Sorting the rows of a batch by the permutation that they take, so that each runs as one batch.
#pragma once

#include <bit>
#include <span>
#include <utility>
#include <vector>

#include "ranking/format.hpp"

namespace ff {

class Groups {
 public:
  struct Group {
    Layout layout;
    std::string_view tweak;  // the rows' own, if they have one
    size_t start = 0;        // in order_
    size_t size = 0;
  };

  // Starts again, for fewer than 2^16 rows.
  void reset(size_t rows) {
    groups_.clear();
    slots_.assign(std::bit_ceil(2 * rows), vacant);
    group_of_.assign(rows, vacant);
    order_.resize(rows);
  }

  FF_INLINE void add(size_t row, const Layout& layout, std::string_view tweak) {
    for (size_t slot = hash(layout, tweak);; ++slot) {
      u16& index = slots_[slot & (slots_.size() - 1)];
      if (index == vacant) {
        groups_.push_back({layout, tweak});
        index = static_cast<u16>(groups_.size() - 1);
      }
      Group& group = groups_[index];
      if (group.layout != layout || group.tweak != tweak) continue;
      group_of_[row] = index;
      order_[row] = static_cast<u16>(group.size++);
      return;
    }
  }

  // Sorts the rows that were added by group.
  void finish() {
    size_t start = 0;
    for (Group& group : groups_) group.start = std::exchange(start, start + group.size);
    if (groups_.size() == 1 && start == order_.size()) return;
    const std::vector<u16> within = order_;
    for (size_t row = 0; row < within.size(); ++row) {
      if (const Group* group = of(row)) order_[group->start + within[row]] = static_cast<u16>(row);
    }
  }

  [[nodiscard]] std::span<const Group> all() const { return groups_; }

  // Null for a row that was not added.
  [[nodiscard]] const Group* of(size_t row) const {
    return group_of_[row] == vacant ? nullptr : &groups_[group_of_[row]];
  }
  [[nodiscard]] std::span<const u16> rows(const Group& group) const {
    return std::span(order_).subspan(group.start, group.size);
  }

 private:
  static constexpr u16 vacant = 0xFFFF;

  FF_INLINE static size_t hash(const Layout& layout, std::string_view tweak) {
    u64 sum = layout.last.low_word();
    sum += layout.length;
    if (!layout.kept.empty()) sum += std::hash<std::string>()(layout.kept);
    if (!tweak.empty()) sum += 3 * std::hash<std::string_view>()(tweak);
    return hash_vartime(sum);
  }

  std::vector<Group> groups_;
  std::vector<u16> slots_;  // open addressing, at most half full
  std::vector<u16> group_of_;
  std::vector<u16> order_;  // each row's place in its group, and after finish() the rows by group
};

}  // namespace ff
