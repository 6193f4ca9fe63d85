// One level of swap-or-not rounds (docs/specification.md), on chosen values or on a whole array.
#pragma once

#include "backends/kernel_lanes.hpp"

namespace ff::kernel {

inline constexpr u64 decision_mark = u64{1} << 32;  // tells a block of decisions from a round key's

// prf(top div 128, round, level, 1) holds the decisions for 128 neighbouring pairs.
template <class Isa, size_t Pairs>
FF_INLINE void set_decision_block(LaneBlocks<Isa, Pairs>& blocks, size_t pair,
                                  typename Isa::Words index, u64 round, u64 level) {
  blocks.set(pair, index | round << 32, splat<Isa>(level | decision_mark));
}

// In each lane, a value and the partner that one round may swap it with.
template <class Isa>
struct SwapPair {
  using Words = typename Isa::Words;

  SwapPair() = default;
  FF_INLINE SwapPair(Words x, Words round_key, Words size) {
    const Words partner = Isa::wrap(size + round_key - x, size);
    difference = x ^ partner;
    // Both are below 2^32, so the upper half of x - partner is a mask of x < partner.
    top = x ^ (difference & (x - partner) >> 32);
  }

  [[nodiscard]] FF_INLINE Words block_index() const { return top >> 7; }

  // All ones where the enciphered block says to swap.
  [[nodiscard]] FF_INLINE Words decide(Words first, Words second) const {
    const Words in_second = -(top >> 6 & 1);
    return Isa::bit_mask((first & ~in_second) | (second & in_second), top);
  }

  Words difference;  // the XOR of the two
  Words top;         // the larger
};

template <class Isa, size_t Pairs>
FF_INLINE void swap_group(const typename Isa::Aes& aes, const SwapLevel& level, unsigned round,
                          u64* values) {
  SwapPair<Isa> swaps[Pairs];
  LaneBlocks<Isa, Pairs> blocks;
  FF_UNROLL for (size_t pair = 0; pair < Pairs; ++pair) {
    swaps[pair] = {load<Isa>(values + pair * lanes<Isa>), splat<Isa>(level.round_keys[round]),
                   splat<Isa>(level.size)};
    set_decision_block(blocks, pair, swaps[pair].block_index(), round, level.number);
  }
  blocks.encrypt(aes);
  FF_UNROLL for (size_t pair = 0; pair < Pairs; ++pair) {
    u64* const at = values + pair * lanes<Isa>;
    const auto swapped = swaps[pair].decide(blocks.first(pair), blocks.second(pair));
    store(at, load<Isa>(at) ^ (swaps[pair].difference & swapped));
  }
}

// One value would wait for each round's block in turn. So each lane guesses the next few decisions,
// by the bits of its number, and all their blocks are enciphered together. One lane guessed right.
template <class Isa>
FF_INLINE u64 swap_one(const typename Isa::Aes& aes, const SwapLevel& level, Direction direction,
                       u64 value) {
  using Words = typename Isa::Words;
  constexpr unsigned depth = lanes<Isa> == 2 ? 2 : lanes<Isa> == 4 ? 3 : 4;
  static_assert(swap_rounds % depth == 0);
  Words guesses[depth] = {};  // the last round needs none
  for (size_t i = 0; i < lanes<Isa>; ++i) {
    for (unsigned j = 0; j < depth; ++j) guesses[j][i] = -(i >> j & 1);
  }
  Words x = splat<Isa>(value);
  for (unsigned step = 0; step < swap_rounds; step += depth) {
    SwapPair<Isa> swaps[depth];
    LaneBlocks<Isa, depth> blocks;
    FF_UNROLL for (unsigned j = 0; j < depth; ++j) {
      const unsigned round =
          direction == Direction::encrypt ? step + j : swap_rounds - 1 - step - j;
      swaps[j] = {x, splat<Isa>(level.round_keys[round]), splat<Isa>(level.size)};
      set_decision_block(blocks, j, swaps[j].block_index(), round, level.number);
      x ^= swaps[j].difference & guesses[j];
    }
    blocks.encrypt(aes);
    Words wrong{};
    FF_UNROLL for (unsigned j = 0; j < depth; ++j) {
      const Words swapped = swaps[j].decide(blocks.first(j), blocks.second(j));
      if (j + 1 < depth) wrong |= swapped ^ guesses[j];
      if (j + 1 == depth) x ^= swaps[j].difference & swapped;
    }
    x = or_of_lanes<Isa>(x & ~wrong);
  }
  return x[0];
}

template <class Isa>
void swap_or_not(const AesKey& key, const SwapLevel& level, Direction direction, u64* values,
                 size_t count) {
  constexpr size_t pairs = Isa::in_flight / 2;
  constexpr size_t group = pairs * lanes<Isa>;
  const typename Isa::Aes aes(key);
  if (count == 1) {
    values[0] = swap_one<Isa>(aes, level, direction, values[0]);
    return;
  }
  const size_t tail_size = count % group;
  const size_t whole = count - tail_size;
  u64 tail[group] = {};
  for (size_t i = 0; i < tail_size; ++i) tail[i] = values[whole + i];
  for (unsigned step = 0; step < swap_rounds; ++step) {
    const unsigned round = direction == Direction::encrypt ? step : swap_rounds - 1 - step;
    for (size_t at = 0; at < whole; at += group) {
      swap_group<Isa, pairs>(aes, level, round, values + at);
    }
    for (size_t at = 0; at < tail_size; at += lanes<Isa>) {
      swap_group<Isa, 1>(aes, level, round, tail + at);
    }
  }
  for (size_t i = 0; i < tail_size; ++i) values[whole + i] = tail[i];
}

// Exchanges upper[i] with lower[width - 1 - i] wherever bit i is set. The two vectors may overlap
// in bytes that stay put, so the lower is read again after the upper is written.
template <class Isa>
FF_INLINE void swap_reversed(u8* lower, u8* upper, u64 bits) {
  const auto above = load<Isa>(upper);
  const auto difference = Isa::keep_bytes(above ^ Isa::reverse(load<Isa>(lower)), bits);
  store(upper, above ^ difference);
  store(lower, load<Isa>(lower) ^ Isa::reverse(difference));
}

// Swaps, where their bits say so, the pairs (sum - top, top) of one round, for sum / 2 < top < end.
template <class Isa>
FF_INLINE void sweep_pairs(const typename Isa::Aes& aes, u64 level, u64 round, u8* bytes,
                           size_t sum, size_t end) {
  constexpr size_t width = sizeof(typename Isa::Words);
  constexpr size_t pairs = Isa::in_flight / 2;
  constexpr size_t group = 128 * pairs * lanes<Isa>;
  static_assert(width <= sweep_margin);
  typename Isa::Words lane_numbers{};
  for (size_t i = 0; i < lanes<Isa>; ++i) lane_numbers[i] = i;

  const size_t begin = sum / 2 + 1;
  for (size_t base = begin / 128 * 128; base < end; base += group) {
    LaneBlocks<Isa, pairs> blocks;
    FF_UNROLL for (size_t pair = 0; pair < pairs; ++pair) {
      set_decision_block(blocks, pair, lane_numbers + (base / 128 + pair * lanes<Isa>), round,
                         level);
    }
    blocks.encrypt(aes);
    u64 decisions[2][group / 128];
    FF_UNROLL for (size_t pair = 0; pair < pairs; ++pair) {
      store(&decisions[0][pair * lanes<Isa>], blocks.first(pair));
      store(&decisions[1][pair * lanes<Isa>], blocks.second(pair));
    }
    if (base >= begin && base + group <= end) {
      for (size_t block = 0; block < group / 128; ++block) {
        FF_UNROLL for (size_t i = 0; i < 128; i += width) {
          const size_t top = base + 128 * block + i;
          swap_reversed<Isa>(bytes + (sum - top) - (width - 1), bytes + top,
                             decisions[i / 64][block] >> (i % 64));
        }
      }
      continue;
    }
    for (size_t top = base < begin ? begin / width * width : base; top < base + group && top < end;
         top += width) {
      u64 bits = decisions[top / 64 % 2][(top - base) / 128] >> (top % 64);
      if (top < begin) bits &= ~u64{0} << (begin - top);
      if (end - top < width) bits &= ~(~u64{0} << (end - top));
      swap_reversed<Isa>(bytes + (sum - top) - (width - 1), bytes + top, bits);
    }
  }
}

// A round with key K reflects [0, K] and (K, size) in place, each pair if its bit says so.
template <class Isa>
void sweep(const AesKey& key, const SwapLevel& level, u8* bytes) {
  const typename Isa::Aes aes(key);
  for (unsigned round = 0; round < swap_rounds; ++round) {
    const size_t pivot = level.round_keys[round];
    sweep_pairs<Isa>(aes, level.number, round, bytes, pivot, pivot + 1);
    sweep_pairs<Isa>(aes, level.number, round, bytes, pivot + level.size, level.size);
  }
}

}  // namespace ff::kernel
