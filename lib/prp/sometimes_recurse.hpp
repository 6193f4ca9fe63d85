// The cipher on [0, S) for S < 10^6: Sometimes-Recurse (Morris and Rogaway, 2014) over swap-or-not.
// Level j shuffles the first S >> j points, and those that land in its lower half go on to the
// next.
#pragma once

#include <span>

#include "backends/backend.hpp"

namespace ff {

// Enciphers values below `size` in place, without allocating.
void sometimes_recurse(const Aes& aes, u32 size, Direction direction, std::span<u64> values);

// A value with a key and a domain of its own.
struct SmallWalker {
  const u8* key;  // 32 bytes
  u64* value;
  u32 size;
  u32 level;  // for the call's own use
};

// The same for such values, side by side, in variable time. It overwrites the walkers.
void sometimes_recurse(const RowKernels& kernels, Direction direction,
                       std::span<SmallWalker> walkers);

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
