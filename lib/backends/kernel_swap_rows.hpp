// One level of swap-or-not rounds (docs/specification.md), for rows that each have their own key.
// Every AES instruction loads a round key here, so loads are as scarce as the AES unit's time.
#pragma once

#include "backends/kernel_row_keys.hpp"
#include "backends/kernel_swap.hpp"

namespace ff::kernel {

// A group is the rows that fill one vector of 32-bit lanes. Their AES blocks fill four vectors.
template <class Isa>
inline constexpr size_t group_rows = 4 * blocks_in_vector<Isa>;

// Lane 4b + v belongs to the row whose AES block is block b of vector v.
template <class Isa>
FF_INLINE size_t row_in_lane(size_t lane) {
  return lane % 4 * blocks_in_vector<Isa> + lane / 4;
}

template <class Isa>
FF_INLINE typename Isa::Words32 gather_rows(const u32* rows) {
  typename Isa::Words32 numbers{};
  for (size_t lane = 0; lane < group_rows<Isa>; ++lane)
    numbers[lane] = rows[row_in_lane<Isa>(lane)];
  return numbers;
}

// Where a group's round keys for one round are in SwapTile::round_keys.
template <class Isa>
FF_INLINE size_t swap_key_index(size_t first_row, size_t round) {
  return first_row * swap_rounds + round * group_rows<Isa>;
}

// The second half of each of a row's blocks is its level, and a mark that tells decisions from
// round keys. AES begins by XORing a round key into the block, so that half is XORed into a copy of
// the key once, and left zero in the blocks.
FF_INLINE void xor_levels_into_first_keys(const RowKeys& keys, u64 mark, SwapTile& tile) {
  for (size_t i = 0; i < RowKeys::capacity; ++i) {
    tile.first_keys[i] = {keys.blocks[0][i].first,
                          keys.blocks[0][i].second ^ tile.levels[i] ^ mark};
  }
}

// floor(block * size / 2^128), in the upper half of each lane, for the blocks of two vectors. Only
// the lower half of `size` is read. It is long multiplication by the block's four 32-bit words.
template <class Isa, class Words>
FF_INLINE Words scale_blocks(Words a, Words b, Words size) {
  const Words first = Isa::zip_low(a, b);
  const Words second = Isa::zip_high(a, b);
  Words sum = Isa::multiply32(first, size);
  sum = (sum >> 32) + Isa::multiply32(first >> 32, size);
  sum = (sum >> 32) + Isa::multiply32(second, size);
  return (sum >> 32) + Isa::multiply32(second >> 32, size);
}

// Two rounds' blocks go through AES together, while the two before them are scaled: a CPU does not
// look far enough ahead to overlap those by itself.
template <class Isa>
void derive_swap_keys(const RowKeys& keys, SwapTile& tile) {
  using Words = typename Isa::Words;
  xor_levels_into_first_keys(keys, 0, tile);
  for (size_t first = 0; first < keys.count; first += group_rows<Isa>) {
    const auto sizes = reinterpret_cast<Words>(gather_rows<Isa>(tile.sizes + first));
    Words outputs[8] = {};
    size_t output_round = 0;  // the first pass stores arbitrary keys here, which the next replaces
    const auto store_keys = [&](size_t i) __attribute__((always_inline)) {
      const Words even = scale_blocks<Isa>(outputs[4 * i], outputs[4 * i + 2], sizes);
      const Words odd = scale_blocks<Isa>(outputs[4 * i + 1], outputs[4 * i + 3], sizes >> 32);
      store(tile.round_keys + swap_key_index<Isa>(first, output_round + i),
            even >> 32 | (odd & ~u64{0xFFFFFFFF}));
    };
    const Words one_round = splat_block<Isa>(u64{1} << 32, 0);
    Words input{};
    for (size_t round = 0; round < swap_rounds; round += 2) {
      Words blocks[8];
      FF_UNROLL for (size_t i = 0; i < 8; ++i) {
        blocks[i] = input;
        if (i % 4 == 3) input += one_round;
      }
      RowAes<Isa, 4>(keys, tile.first_keys, first).encrypt(blocks, store_keys);
      FF_UNROLL for (size_t i = 0; i < 8; ++i) outputs[i] = blocks[i];
      output_round = round;
    }
    store_keys(0);
    store_keys(1);
  }
}

// A group's values on their way through a level. A round swaps a value with its partner if bit
// (top mod 128) of the enciphered block (top div 128, round, level, 1) is set, where top is the
// larger of the two.
template <class Isa>
class SwapGroup {
  using Words = typename Isa::Words;
  using Words32 = typename Isa::Words32;

 public:
  FF_INLINE void start(Words32 values, Words32 sizes) {
    values_ = partners_ = values;
    sizes_ = sizes;
    bits_ = bytes_ = Words32{};
  }

  // After the last round that has taken its blocks.
  [[nodiscard]] FF_INLINE Words32 values() const {
    return (bytes_ & bits_) == 0 ? values_ : partners_;
  }

  FF_INLINE void begin_round(u32 round, const u32* round_keys) {
    const Words32 x = values();
    const Words32 difference = reinterpret_cast<Words32>(load<Isa>(round_keys)) - x;
    const Words32 plus_size = difference + sizes_;
    const Words32 partner =
        difference < plus_size ? difference : plus_size;  // a wrapped one is larger
    const Words32 top = x < partner ? partner : x;
    values_ = x;
    partners_ = partner;
    packed_inputs_ = top >> 7 | round << 16;
    byte_indexes_ = top >> 3 & 15;
    bits_ = shuffle(splat<Isa>(0x8040201008040201), top & 7) & 0xFF;  // 1 << (top mod 8)
  }

  // Vector v of the round's blocks: the halves of lane v become two words, and the rest is zero.
  [[nodiscard]] FF_INLINE Words block(u64 v) const {
    const Words order =
        splat_block<Isa>(0x8080030280800100 + v * 0x0000040400000404, 0x8080808080808080);
    return Isa::shuffle(reinterpret_cast<Words>(packed_inputs_), order);
  }

  // Keeps, from the four enciphered vectors, the byte that holds each row's bit.
  FF_INLINE void take_blocks(const Words* blocks) {
    Words32 source{};  // for each lane, the vector that has its row
    for (u32 lane = 0; lane < group_rows<Isa>; ++lane) source[lane] = lane % 4;
    Words32 bytes[4];
    FF_UNROLL for (size_t v = 0; v < 4; ++v) bytes[v] = shuffle(blocks[v], byte_indexes_);
    bytes_ = source < 2 ? (source == 0 ? bytes[0] : bytes[1]) : (source == 2 ? bytes[2] : bytes[3]);
  }

 private:
  FF_INLINE static Words32 shuffle(Words x, Words32 order) {
    return reinterpret_cast<Words32>(Isa::shuffle(x, reinterpret_cast<Words>(order)));
  }

  Words32 values_;
  Words32 sizes_;
  Words32 partners_;
  Words32 packed_inputs_;  // top div 128 in the lower 16 bits, and the round in the upper
  Words32 byte_indexes_;
  Words32 bits_;
  Words32 bytes_;  // in the lowest byte of each lane; the others are arbitrary
};

// All the rows go through the arithmetic, and then all through AES, so that each stage has
// independent work in flight. Two groups' blocks keep the AES unit busy.
template <class Isa>
void swap_or_not_rows(const RowKeys& keys, Direction direction, SwapTile& tile) {
  constexpr size_t rows = group_rows<Isa>;
  static_assert(RowKeys::capacity % (2 * rows) == 0);
  const size_t count = (keys.count + 2 * rows - 1) / (2 * rows) * 2;
  xor_levels_into_first_keys(keys, decision_mark, tile);
  SwapGroup<Isa> groups[RowKeys::capacity / rows];
  for (size_t i = 0; i < count; ++i) {
    groups[i].start(gather_rows<Isa>(tile.values + i * rows),
                    gather_rows<Isa>(tile.sizes + i * rows));
  }
  for (u32 step = 0; step < swap_rounds; ++step) {
    const u32 round = direction == Direction::encrypt ? step : swap_rounds - 1 - step;
    for (size_t i = 0; i < count; ++i) {
      groups[i].begin_round(round, tile.round_keys + swap_key_index<Isa>(i * rows, round));
    }
    for (size_t i = 0; i < count; i += 2) {
      typename Isa::Words blocks[8];
      FF_UNROLL for (size_t v = 0; v < 8; ++v) blocks[v] = groups[i + v / 4].block(v % 4);
      RowAes<Isa, 8>(keys, tile.first_keys, i * rows).encrypt(blocks);
      groups[i].take_blocks(blocks);
      groups[i + 1].take_blocks(blocks + 4);
    }
  }
  for (size_t i = 0; i < count; ++i) {
    const auto values = groups[i].values();
    for (size_t lane = 0; lane < rows; ++lane) {
      tile.values[i * rows + row_in_lane<Isa>(lane)] = values[lane];
    }
  }
}

}  // namespace ff::kernel
