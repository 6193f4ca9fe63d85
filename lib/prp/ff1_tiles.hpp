// Feeding rows of mixed lengths to the FF1 kernel, which takes one length at a time.
#pragma once

#include <array>

#include "prp/feistel.hpp"
#include "support/strings.hpp"

namespace ff {

// The most rows that for_tiles takes: enough to fill tiles when a column mixes a few lengths.
inline constexpr size_t rows_per_piece = 2048;

// Calls work(length, count, row_at) for tiles of rows that have one length; row_at(i) is the i-th.
template <class Symbol, class Work>
void for_tiles(Rows<Symbol> rows, const Work& work) {
  const size_t first_length = rows.length(0);
  size_t differences = 0;
  for (size_t row = 0; row < rows.count; ++row) differences |= rows.length(row) ^ first_length;
  if (differences == 0) {
    for (size_t first = 0; first < rows.count; first += FeistelTile::capacity) {
      work(first_length, std::min(FeistelTile::capacity, rows.count - first),
           [first](size_t i) { return first + i; });
    }
    return;
  }

  // Each pass takes out the rows that are as long as the first one left.
  std::array<u16, rows_per_piece> left;
  std::array<u16, rows_per_piece> taken;
  for (size_t row = 0; row < rows.count; ++row) left[row] = static_cast<u16>(row);
  for (size_t left_count = rows.count; left_count > 0;) {
    const size_t length = rows.length(left[0]);
    size_t count = 0;
    for (size_t i = 0; i < left_count; ++i) {
      const u16 row = left[i];
      taken[count] = left[i - count] = row;
      count += rows.length(row) == length ? 1 : 0;
    }
    left_count -= count;
    for (size_t first = 0; first < count; first += FeistelTile::capacity) {
      work(length, std::min(FeistelTile::capacity, count - first),
           [&taken, first](size_t i) { return size_t{taken[first + i]}; });
    }
  }
}

// Runs FF1 on a tile. Requires that its halves and count are set.
template <class RowAt>
void run_tile(const Aes& aes, const Feistel<u64>& feistel, Direction direction,
              const Tweaks& tweaks, const RowAt& row_at, FeistelTile& tile) {
  Ff1Prefix prefix(aes, feistel.size(), tweaks[row_at(0)].size());
  tile.prefix_per_value = tweaks.per_row();
  if (tweaks.per_row()) {
    for (size_t i = 0; i < tile.count; ++i) {
      const Bytes tweak = tweaks[row_at(i)];
      if (tweak.size() != prefix.tweak_size()) prefix = {aes, feistel.size(), tweak.size()};
      const Block block = prefix.with(aes, tweak);
      tile.prefixes[0][i] = block.first;
      tile.prefixes[1][i] = block.second;
    }
  } else {
    tile.shared_prefix = prefix.with(aes, tweaks[0]);
  }
  aes.feistel(feistel.plan(), direction, tile);
}

}  // namespace ff
