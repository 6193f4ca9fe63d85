// For each position of a batch, finds the run that holds it, with no branch on the position.
#pragma once

#include <array>
#include <bit>
#include <span>

#include "support/declassify.hpp"
#include "support/wiped.hpp"

namespace ff {

// A complete binary tree in Eytzinger's layout: the root is node 1, and node k has the children 2k
// and 2k + 1. So a step down is a comparison and an add-with-carry. A node holds the
// last position of its left subtree, and with L leaves, run i is leaf L + i.
template <Word T>
class RunTree {
 public:
  static constexpr size_t capacity = 128;  // a random key has about ln N runs: 89 at N = 2^128

  // Requires 1 to `capacity` runs, whose starts rise from 0.
  template <class Run>
  explicit RunTree(std::span<const Run> runs) : leaves_(std::bit_ceil(runs.size())) {
    // Level by level. A node spans `width` leaves, and `right` is the first in its right subtree.
    for (size_t node = 1, width = leaves_; width > 1; width /= 2) {
      for (size_t right = width / 2; right < leaves_; right += width) {
        nodes_[node++] = right < runs.size() ? runs[right].start - 1 : ~T{0};
      }
    }
  }

  // Calls visit(position, i) for each position, where run i holds it.
  template <class Visit>
  FF_INLINE void for_each(std::span<T> positions, const Visit& visit) const {
    constexpr size_t together = 8;  // enough to hide a load's latency, and they still fit registers
    size_t at = 0;
    for (; at + together <= positions.size(); at += together)
      search<together>(&positions[at], visit);
    for (; at < positions.size(); ++at) search<1>(&positions[at], visit);
  }

 private:
  // 1 if a < b, else 0.
  FF_INLINE static u64 less_bit(u64 a, u64 b) { return static_cast<u64>(a < b); }
  FF_INLINE static u64 less_bit(u128 a, u128 b) { return less_mask(a, b) & 1; }

  template <size_t Count, class Visit>
  FF_INLINE void search(T* z, const Visit& visit) const {
    const size_t leaves = leaves_;
    std::array<size_t, Count> node;
    node.fill(1);
    for (size_t width = leaves; width > 1; width /= 2) {
      for (size_t i = 0; i < Count; ++i) {
        // `opaque` hides the doubling, so that compilers emit a comparison and an add-with-carry.
        node[i] =
            opaque(2 * node[i]) + declassify(less_bit(nodes_[node[i]], z[i]), Leak::run_loaded);
      }
    }
    for (size_t i = 0; i < Count; ++i) visit(z[i], node[i] - leaves);
  }

  size_t leaves_;
  Wiped<std::array<T, capacity>> nodes_;
};

}  // namespace ff
