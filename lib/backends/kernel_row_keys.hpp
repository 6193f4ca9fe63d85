// AES-256 with a different key in each lane, for rows that each have a permutation of their own.
#pragma once

#include "backends/kernel_aes.hpp"
#include "backends/kernel_swap.hpp"

namespace ff::kernel {

template <class Isa>
inline constexpr size_t blocks_in_vector = lanes<Isa> / 2;

// The last 32-bit word of each block, in all four of its places.
template <class Isa>
FF_INLINE typename Isa::Words spread_last_word(typename Isa::Words blocks) {
  const auto word = Isa::zip_high(blocks, blocks) >> 32;
  return word | word << 32;
}

// Each 32-bit word of a block, XORed with those before it.
template <class Isa>
FF_INLINE typename Isa::Words running_xor(typename Isa::Words blocks) {
  blocks ^= blocks << 32;
  const auto carried = Isa::zip_low(typename Isa::Words{}, blocks) >> 32;
  return blocks ^ carried ^ carried << 32;
}

// FIPS 197, section 5.2, a round key at a time. Rotating a 64-bit lane rotates both its equal
// words.
template <class Isa>
void expand_row_keys(RowKeys& keys) {
  for (size_t round = 2; round <= RowKeys::rounds; ++round) {
    const u64 constant = round % 2 == 0 ? u64{0x100000001} << (round / 2 - 1) : 0;
    for (size_t at = 0; at < keys.count; at += blocks_in_vector<Isa>) {
      auto word = spread_last_word<Isa>(load<Isa>(&keys.blocks[round - 1][at]));
      if (round % 2 == 0) word = word >> 8 | word << 56;
      const auto before = running_xor<Isa>(load<Isa>(&keys.blocks[round - 2][at]));
      store(&keys.blocks[round][at], before ^ Isa::substitute(word) ^ constant);
    }
  }
}

// Vector i takes the keys of vector i % Distinct, counting from the row `first`.
template <class Isa, size_t Distinct>
class RowAes {
 public:
  FF_INLINE RowAes(const RowKeys& keys, size_t first) : keys_(keys), first_(first) {}

  template <class Words, size_t K>
  FF_INLINE void encrypt(Words (&blocks)[K], const Idle& /*meanwhile*/ = {}) const {
    constexpr size_t last = RowKeys::rounds;
    FF_UNROLL for (size_t i = 0; i < K; ++i) blocks[i] = Isa::begin(blocks[i], key(0, i));
    FF_UNROLL for (size_t round = 1; round < last - 1; ++round) {
      FF_UNROLL for (size_t i = 0; i < K; ++i) blocks[i] = Isa::middle(blocks[i], key(round, i));
    }
    FF_UNROLL for (size_t i = 0; i < K; ++i) {
      blocks[i] = Isa::finish(blocks[i], key(last - 1, i), key(last, i));
    }
  }

 private:
  [[nodiscard]] FF_INLINE auto key(size_t round, size_t vector) const {
    return load<Isa>(&keys_.blocks[round][first_] + vector % Distinct * blocks_in_vector<Isa>);
  }

  const RowKeys& keys_;
  size_t first_;
};

template <class Isa>
void encrypt_rows(const RowKeys& keys, Block* blocks) {
  constexpr size_t vectors = 4;  // the next group overlaps with this one, so few are enough
  static_assert(RowKeys::padding % (vectors * blocks_in_vector<Isa>) == 0);
  for (size_t at = 0; at < keys.count; at += vectors * blocks_in_vector<Isa>) {
    typename Isa::Words words[vectors];
    FF_UNROLL for (size_t i = 0; i < vectors; ++i) {
      words[i] = load<Isa>(blocks + at + i * blocks_in_vector<Isa>);
    }
    RowAes<Isa, vectors>(keys, at).encrypt(words);
    FF_UNROLL for (size_t i = 0; i < vectors; ++i) {
      store(blocks + at + i * blocks_in_vector<Isa>, words[i]);
    }
  }
}

// floor(block * size / 2^128), from the block's four 32-bit words. The size is below 2^32.
template <class Isa, class Words>
FF_INLINE Words scale_block(Words first, Words second, Words size) {
  Words sum = Isa::multiply32(first, size) >> 32;
  sum = (sum + Isa::multiply32(first >> 32, size)) >> 32;
  sum = (sum + Isa::multiply32(second, size)) >> 32;
  return (sum + Isa::multiply32(second >> 32, size)) >> 32;
}

// A round's decisions and the next round's keys are enciphered together, since they share their AES
// keys. All the rows go through each stage before the next: a CPU does not look far enough ahead to
// overlap whole rounds.
template <class Isa>
void swap_or_not_rows(const RowKeys& keys, Direction direction, SwapRow* rows) {
  using Words = typename Isa::Words;
  constexpr size_t pairs = 2;
  constexpr size_t width = lanes<Isa>;
  constexpr size_t group = pairs * width;
  static_assert(RowKeys::padding % group == 0);
  // LaneBlocks puts the even lanes in one vector and the odd ones in the next.
  const auto row_at = [](size_t i) __attribute__((always_inline)) {
    return i / width * width + i % 2 * (width / 2) + i % width / 2;
  };
  const size_t count = (keys.count + group - 1) / group * group;
  alignas(64) u64 values[RowKeys::capacity], sizes[RowKeys::capacity], levels[RowKeys::capacity];
  for (size_t i = 0; i < count; ++i) {
    const SwapRow row = row_at(i) < keys.count ? rows[row_at(i)] : SwapRow{0, 1, 0};
    values[i] = row.value;
    sizes[i] = row.size;
    levels[i] = row.level;
  }
  const u64 stride = (direction == Direction::encrypt ? u64{1} : ~u64{0}) << 32;
  u64 mark = u64{direction == Direction::encrypt ? 0 : swap_rounds - 1} << 32;  // round << 32
  // Step 0 only derives the first round keys: its swaps have no difference.
  SwapPair<Isa> swaps[RowKeys::capacity / width] = {};
  LaneBlocks<Isa, 2 * pairs> outputs[RowKeys::capacity / group];
  for (unsigned step = 0; step <= swap_rounds; ++step, mark += stride) {
    for (size_t at = 0; at < count; at += group) {
      LaneBlocks<Isa, 2 * pairs> blocks;
      FF_UNROLL for (size_t pair = 0; pair < pairs; ++pair) {
        const Words level = load<Isa>(levels + at + pair * width);
        blocks.set(pair, swaps[at / width + pair].block_index() | (mark - stride),
                   level | decision_mark);
        blocks.set(pairs + pair, splat<Isa>(mark), level);
      }
      blocks.encrypt(RowAes<Isa, 2 * pairs>(keys, at));
      outputs[at / group] = blocks;
    }
    for (size_t at = 0; at < count; at += group) {
      const auto& blocks = outputs[at / group];
      FF_UNROLL for (size_t pair = 0; pair < pairs; ++pair) {
        const size_t i = at + pair * width;
        SwapPair<Isa>& swap = swaps[i / width];
        const Words size = load<Isa>(sizes + i);
        const Words x = load<Isa>(values + i) ^
                        (swap.difference & swap.decide(blocks.first(pair), blocks.second(pair)));
        store(values + i, x);
        swap = {x, scale_block<Isa>(blocks.first(pairs + pair), blocks.second(pairs + pair), size),
                size};
      }
    }
  }
  for (size_t i = 0; i < count; ++i) {
    if (row_at(i) < keys.count) rows[row_at(i)].value = static_cast<u32>(values[i]);
  }
}

}  // namespace ff::kernel
