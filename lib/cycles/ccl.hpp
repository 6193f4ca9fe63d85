// The l-truncated Choose Cycle Lengths process (the paper's section "Ordered cycle structures").
// Untruncated, it has exactly the distribution of a random permutation's ordered cycle structure.
#pragma once

#include "support/big.hpp"
#include "support/declassify.hpp"

namespace ff {

// The most cycles that a key has, the paper's l, as format v1 fixes it. A random permutation has
// more with probability below 2^-100.
inline size_t cycle_limit(size_t bits_of_n) { return 3 * bits_of_n + 32; }

// Cuts [0, last] into at most `limit` cycles. draw(k) is uniform on [0, k]. visit(start,
// last_offset) gets each cycle in turn, and returns false to stop early.
template <class T, class Draw, class Visit>
void choose_cycle_lengths(const T& last, size_t limit, Draw&& draw, Visit&& visit) {
  T start = 0;
  for (size_t i = 0;; ++i) {
    const T room = last - start;
    const T last_offset = i + 1 == limit ? room : draw(room);
    if (!visit(start, last_offset)) return;
    if (declassify(less_mask(last_offset, room), Leak::run_count) == 0) return;
    start = start + last_offset + 1;
  }
}

}  // namespace ff
