// Sometimes-Recurse on many values side by side, where each has its own key and domain.
// Variable-time.
#pragma once

#include <deque>
#include <vector>

#include "backends/backend.hpp"

namespace ff {

// The caller enciphers the values, changes them, and deciphers them. Deriving a level's round keys
// takes as many AES blocks as running its rounds, so they are kept from one direction for the
// other: 1.5 KiB for each level, and a row goes through two levels on average.
class SometimesRecurseRows {
 public:
  explicit SometimesRecurseRows(const RowKernels& kernels) : kernels_(kernels) {}

  void clear();

  // The key has 32 bytes. It and the value, which is below `size`, must last until clear().
  void add(const u8* key, u32 size, u64& value) { rows_.push_back({key, &value, size, 0}); }

  // Both work in place. Call encrypt() once, after the last add(), and then decrypt().
  void encrypt();
  void decrypt();

 private:
  struct Row {
    const u8* key;
    u64* value;
    u32 size;
    u32 levels_queued;

    // Whether the value, as it is now, takes part in this level.
    [[nodiscard]] bool reaches(u32 level) const;
  };

  void queue_next_level(u32 row);
  void add_tiles(Direction direction);
  void load_keys(size_t tile, RowAesKeys& keys) const;
  void run_tile(size_t tile, const RowAesKeys& keys, Direction direction);

  const RowKernels& kernels_;
  std::vector<Row> rows_;
  // A row's index, once for each of its levels, lowest first. Tile t has the entries from
  // tile_starts_[t] up to tile_starts_[t + 1], and no row twice.
  std::vector<u32> queue_;
  std::vector<size_t> tile_starts_{0};
  // It never shrinks, so it may have more than are in use. Each tile is allocated alone, since one
  // array of megabytes for each call fragments the heap.
  std::deque<Wiped<SwapTile>> tiles_;
};

}  // namespace ff
