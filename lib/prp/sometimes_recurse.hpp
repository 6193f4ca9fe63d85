// The cipher on [0, S) for S < 10^6: Sometimes-Recurse (Morris and Rogaway, 2014) over swap-or-not.
// Level j shuffles the first S >> j points, and those that land in its lower half go on to the
// next.
#pragma once

#include <bit>
#include <span>

#include "backends/backend.hpp"

namespace ff {

// The levels that have at least two points.
inline u32 level_count(u32 size) { return static_cast<u32>(std::bit_width(size)) - 1; }

// Enciphers values below `size` in place, without allocating.
void sometimes_recurse(const Aes& aes, u32 size, Direction direction, std::span<u64> values);

// The same mapping for the whole domain at once. Look-ups are indexed by secret values.
class CipherTables {
 public:
  CipherTables(const Aes& aes, u32 size);

  void apply(Direction direction, std::span<u64> values) const {
    const u32* const table = (direction == Direction::encrypt ? forward_ : backward_).data();
    for (u64& value : values) value = table[value];
  }

 private:
  WipedVector<u32> forward_;
  WipedVector<u32> backward_;
};

}  // namespace ff
