// FF1's short cut for up to 16 ASCII digits: each half is one word of text.
#include <atomic>
#include <cstring>

#include "prp/ff1.hpp"
#include "prp/ff1_tiles.hpp"
#include "support/decimal.hpp"
#include "support/declassify.hpp"
#include "support/parallel.hpp"

namespace ff {
namespace {

constexpr size_t longest_decimal = 16;

// `Size` characters as a word of eight, with '0' in front.
template <size_t Size>
u64 load_digits(const char* text) {
  u64 word = 0;
  std::memcpy(&word, text, Size);
  if constexpr (Size < 8) word = word << 8 * (8 - Size) | eight_zeros >> 8 * Size;
  return word;
}

template <size_t Size>
void store_digits(u64 word, char* text) {
  word >>= 8 * (8 - Size);
  std::memcpy(text, &word, Size);
}

// Calls work with the length as a constant, so that each copy of a half is a fixed-size move.
template <size_t Length = longest_decimal, class Work>
void with_length(size_t length, const Work& work) {
  if (length == Length) {
    work(std::integral_constant<size_t, Length / 2>(),
         std::integral_constant<size_t, Length - Length / 2>());
  } else if constexpr (Length > 2) {
    with_length<Length - 1>(length, work);
  }
}

}  // namespace

bool Ff1::try_decimal(Direction direction, Bytes tweak, std::string_view text, char* out) const {
  if (text.size() < least_length_ || text.size() > longest_decimal) return false;
  const Feistel<u64>& rounds = feistel(text.size());
  const Block prefix = prefix_for(rounds, aes_, tweak);
  u64 halves[2] = {};
  with_length(text.size(), [&](auto u, auto v) {
    halves[0] = load_digits<u>(text.data());
    halves[1] = load_digits<v>(text.data() + u);
  });
  if (declassify(non_digits(halves[0]) | non_digits(halves[1]), Leak::range_check) != 0) {
    return false;
  }
  for (u64& half : halves) half = parse_eight_digits(half);
  rounds.apply(aes_, direction, prefix, halves);
  for (u64& half : halves) half = print_eight_digits(half);
  with_length(text.size(), [&](auto u, auto v) {
    store_digits<u>(halves[0], out);
    store_digits<v>(halves[1], out + u);
  });
  return true;
}

bool Ff1::try_decimal(Direction direction, const Tweaks& tweaks, Strings rows, char* out) const {
  const BatchKernels& kernels = aes_.backend().batch;
  std::atomic<bool> declined = false;
  for_pieces(rows.count, rows_per_piece, settings_.threads, [&](size_t first, size_t size) {
    const Strings piece = rows.slice(first, size);
    for_tiles(piece, [&](size_t length, size_t count, const auto& row_at) {
      if (declined || length < least_length_ || length > longest_decimal) {
        declined = true;
        return;
      }
      FeistelTile tile;
      tile.count = count;
      with_length(length, [&tile, piece, count, row_at](auto u, auto v) {
        for (size_t i = 0; i < count; ++i) {
          const char* const text = piece.data + piece.start(row_at(i));
          tile.halves[0][i] = load_digits<u>(text);
          tile.halves[1][i] = load_digits<v>(text + u);
        }
      });
      if (declassify(kernels.parse_decimal(tile), Leak::range_check) != 0) {
        declined = true;
        return;
      }
      run_tile(aes_, feistel(length), direction, tweaks.slice(first, size), row_at, tile);
      kernels.print_decimal(tile);
      with_length(length, [&](auto u, auto v) {
        // Copies, because a store through char* could alias anything that is not local.
        const auto [column, rows_at, total, target, origin] =
            std::tuple(piece, row_at, count, out, rows.start(0));
        for (size_t i = 0; i < total; ++i) {
          char* const text = target + (column.start(rows_at(i)) - origin);
          store_digits<u>(tile.halves[0][i], text);
          store_digits<v>(tile.halves[1][i], text + u);
        }
      });
    });
  });
  return !declined;
}

}  // namespace ff
