#include "prp/sometimes_recurse_rows.hpp"

#include "prp/sometimes_recurse.hpp"

namespace ff {

bool SometimesRecurseRows::Row::reaches(u32 level) const {
  return level < level_count(size) && *value < size >> level;
}

void SometimesRecurseRows::clear() {
  rows_.clear();
  queue_.clear();
  tile_starts_.resize(1);
}

void SometimesRecurseRows::encrypt() {
  if (!rows_.empty()) add_tiles(Direction::encrypt);
}

// The tiles in reverse order take each row through its levels from the highest down.
void SometimesRecurseRows::decrypt() {
  if (rows_.empty()) return;
  add_tiles(Direction::decrypt);
  RowAesKeys keys(kernels_);
  for (size_t tile = tile_starts_.size() - 1; tile-- > 0;) {
    load_keys(tile, keys);
    run_tile(tile, keys, Direction::decrypt);
  }
}

void SometimesRecurseRows::queue_next_level(u32 row) {
  if (!rows_[row].reaches(rows_[row].levels_queued)) return;
  ++rows_[row].levels_queued;
  queue_.push_back(row);
}

// Derives the round keys of each level that a row reaches and has none for yet. To encrypt, it also
// runs the level, since the result decides whether the row reaches the next.
void SometimesRecurseRows::add_tiles(Direction direction) {
  for (u32 row = 0; row < rows_.size(); ++row) queue_next_level(row);
  RowAesKeys keys(kernels_);
  while (tile_starts_.back() < queue_.size()) {
    const size_t tile = tile_starts_.size() - 1;
    const size_t start = tile_starts_.back();
    const size_t count = std::min(queue_.size() - start, RowKeys::capacity);
    tile_starts_.push_back(start + count);
    if (tile == tiles_.size()) tiles_.emplace_back();
    for (size_t i = 0; i < count; ++i) {
      const Row& row = rows_[queue_[start + i]];
      tiles_[tile].levels[i] = row.levels_queued - 1;
      tiles_[tile].sizes[i] = row.size >> (row.levels_queued - 1);
    }
    load_keys(tile, keys);
    keys.derive_swap_keys(tiles_[tile]);
    if (direction == Direction::encrypt) run_tile(tile, keys, direction);
    for (size_t i = 0; i < count; ++i) queue_next_level(queue_[start + i]);
  }
}

void SometimesRecurseRows::load_keys(size_t tile, RowAesKeys& keys) const {
  const size_t start = tile_starts_[tile];
  keys.set(tile_starts_[tile + 1] - start, [&](size_t i) { return rows_[queue_[start + i]].key; });
}

// A value that the caller has moved may no longer reach the level. Its lane's result is dropped.
void SometimesRecurseRows::run_tile(size_t tile, const RowAesKeys& keys, Direction direction) {
  SwapTile& lanes = tiles_[tile];
  const size_t start = tile_starts_[tile];
  const size_t count = tile_starts_[tile + 1] - start;
  for (size_t i = 0; i < count; ++i) {
    lanes.values[i] = static_cast<u32>(*rows_[queue_[start + i]].value);
  }
  keys.swap_or_not(direction, lanes);
  for (size_t i = 0; i < count; ++i) {
    const Row& row = rows_[queue_[start + i]];
    if (row.reaches(lanes.levels[i])) *row.value = lanes.values[i];
  }
}

}  // namespace ff
