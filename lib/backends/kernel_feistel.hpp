// FF1's ten rounds (SP 800-38G, Algorithms 7 and 8, step 6) for halves of up to 64 bits.
//
// Such a half and the round's number fit the last block of Q, so a round is one AES call on that
// block, added to the CBC-MAC state that Ff1Prefix computed. The halves stay in place: even rounds
// update the first from the second, and odd rounds the second from the first.
#pragma once

#include "backends/kernel_aes.hpp"
#include "backends/kernel_mixers.hpp"

namespace ff::kernel {

// The round's number where Q has it, just before the b bytes of the half.
FF_INLINE Block round_mark(u64 round, unsigned half_bytes) {
  return half_bytes < 8 ? Block{0, round << (8 * (7 - half_bytes))} : Block{round << 56, 0};
}

template <Direction D>
FF_INLINE unsigned round_at(unsigned step) {
  return D == Direction::encrypt ? step : feistel_rounds - 1 - step;
}

// A round's AES inputs for the `Pairs` vectors of values that start at `at`.
template <class Isa, size_t Pairs>
FF_INLINE LaneBlocks<Isa, Pairs> round_inputs(const FeistelTile& tile, unsigned source, Block mark,
                                              size_t at) {
  LaneBlocks<Isa, Pairs> blocks;
  const bool prefix_per_value = tile.prefix_per_value;
  FF_UNROLL for (size_t pair = 0; pair < Pairs; ++pair) {
    const size_t i = at + pair * lanes<Isa>;
    auto first = splat<Isa>(mark.first);
    auto second = Isa::byte_swap(load<Isa>(&tile.halves[source][i])) ^ mark.second;
    if (prefix_per_value) {
      first ^= load<Isa>(&tile.prefixes[0][i]);
      second ^= load<Isa>(&tile.prefixes[1][i]);
    }
    blocks.set(pair, first, second);
  }
  return blocks;
}

// A round's AES outputs. Taking the blocks apart at once frees the registers of their second words,
// where a mixer ignores those.
template <class Isa, size_t Pairs>
struct RoundOutputs {
  FF_INLINE explicit RoundOutputs(const LaneBlocks<Isa, Pairs>& blocks) {
    FF_UNROLL for (size_t pair = 0; pair < Pairs; ++pair) {
      top[pair] = Isa::byte_swap(blocks.first(pair));
      second[pair] = blocks.second(pair);
    }
  }

  typename Isa::Words top[Pairs], second[Pairs];
};

// One round for the whole tile. Each group's reduction is written among the next group's AES
// rounds, since the two together are more instructions than a CPU looks ahead.
//
// Shuffles take an execution port that AES needs, so with `AvoidShuffles` the inputs of whole
// groups are made without them, from `swapped`. That holds the source halves with their bytes
// swapped, and gets the target halves likewise for the next round. It requires AES instructions and
// a shared prefix.
template <class Isa, bool AvoidShuffles, class Mixer>
FF_INLINE void feistel_round(const typename Isa::Aes& aes, const Mixer& mixer, Block mark,
                             unsigned target, FeistelTile& tile, u64* swapped) {
  constexpr size_t pairs = Isa::in_flight / 2;
  constexpr size_t group = pairs * lanes<Isa>;
  const size_t count = tile.count;
  u64* const halves = tile.halves[target];
  const auto encrypt_group = [&](size_t from,
                                 const auto& meanwhile) __attribute__((always_inline)) {
    LaneBlocks<Isa, pairs> blocks;
    if constexpr (AvoidShuffles) {
      FF_UNROLL for (size_t pair = 0; pair < pairs; ++pair) {
        blocks.load_second(pair, swapped + from + pair * lanes<Isa>);
      }
      blocks.encrypt(aes, meanwhile, splat_block<Isa>(mark.first, mark.second));
    } else {
      blocks = round_inputs<Isa, pairs>(tile, 1 - target, mark, from);
      blocks.encrypt(aes, meanwhile);
    }
    return RoundOutputs(blocks);
  };
  size_t at = 0;
  if (count >= group) {
    auto done = encrypt_group(0, Idle{});
    const auto mix_done = [&](size_t pair) __attribute__((always_inline)) {
      const size_t i = at + pair * lanes<Isa>;
      mixer.mix(halves + i, done.top[pair], done.second[pair]);
      if constexpr (AvoidShuffles) store(swapped + i, Isa::byte_swap(load<Isa>(halves + i)));
    };
    for (; at + 2 * group <= count; at += group) done = encrypt_group(at + group, mix_done);
    FF_UNROLL for (size_t pair = 0; pair < pairs; ++pair) mix_done(pair);
    at += group;
  }
  for (; at < count; at += lanes<Isa>) {
    auto blocks = round_inputs<Isa, 1>(tile, 1 - target, mark, at);
    blocks.encrypt(aes);
    mixer.mix(halves + at, Isa::byte_swap(blocks.first(0)), blocks.second(0));
  }
}

template <class Isa, Direction D, class Mixer, bool AvoidShuffles = false>
void feistel_rounds_over(const AesKey& key, const FeistelPlan& plan, FeistelTile& tile) {
  static_assert(FeistelTile::padding % lanes<Isa> == 0);
  const typename Isa::Aes aes(key);
  alignas(64) u64 room[FeistelTile::padding + FeistelTile::capacity];
  u64* const swapped = room + FeistelTile::padding;
  if constexpr (AvoidShuffles) {
    swapped[-1] = 0;  // for load_second
    const u64* const source = tile.halves[1 - round_at<D>(0) % 2];
    for (size_t i = 0; i < tile.count; i += lanes<Isa>) {
      store(swapped + i, Isa::byte_swap(load<Isa>(source + i)));
    }
  }
  for (unsigned step = 0; step < feistel_rounds; ++step) {
    const unsigned round = round_at<D>(step);
    Block mark = round_mark(round, plan.half_bytes);
    if (!tile.prefix_per_value) {
      mark = {mark.first ^ tile.shared_prefix.first, mark.second ^ tile.shared_prefix.second};
    }
    const Mixer mixer(plan.halves[round % 2], plan.half_bytes);
    feistel_round<Isa, AvoidShuffles>(aes, mixer, mark, round % 2, tile, swapped);
  }
}

template <class Isa, Direction D>
FF_INLINE void feistel_rounds_of_tile(const AesKey& key, const FeistelPlan& plan,
                                      FeistelTile& tile) {
  const u64 last = plan.halves[1].residues.last();  // of the greater modulus
  if ((last & (last + 1)) == 0) {  // the radix is a power of two, so both moduli are
    feistel_rounds_over<Isa, D, BinaryMixer<Isa, D>>(key, plan, tile);
  } else if (last >> 30 == 0 && !tile.prefix_per_value) {  // the everyday case: up to 18 digits
    feistel_rounds_over<Isa, D, NarrowMixer<Isa, D, true>, has_aes_instructions<Isa>>(key, plan,
                                                                                      tile);
  } else if (plan.half_bytes <= 4) {
    feistel_rounds_over<Isa, D, NarrowMixer<Isa, D, false>>(key, plan, tile);
  } else {
    feistel_rounds_over<Isa, D, WideMixer<Isa, D>>(key, plan, tile);
  }
}

template <class Isa>
void feistel_tile(const AesKey& key, const FeistelPlan& plan, Direction direction,
                  FeistelTile& tile) {
  for (size_t i = tile.count; i % FeistelTile::padding != 0; ++i) {
    tile.halves[0][i] = tile.halves[1][i] = tile.prefixes[0][i] = tile.prefixes[1][i] = 0;
  }
  direction == Direction::encrypt
      ? feistel_rounds_of_tile<Isa, Direction::encrypt>(key, plan, tile)
      : feistel_rounds_of_tile<Isa, Direction::decrypt>(key, plan, tile);
}

template <class Isa, Direction D>
FF_INLINE void feistel_rounds_of_one(const AesKey& key, const FeistelPlan& plan, Block prefix,
                                     u64 (&halves)[2]) {
  const typename Isa::Aes aes(key);
  constexpr unsigned first_target = D == Direction::encrypt ? 0 : 1;
  u64 target = halves[first_target];
  u64 source = halves[1 - first_target];
  for (unsigned step = 0; step < feistel_rounds; ++step) {
    const unsigned round = round_at<D>(step);
    const HalfModulus& m = plan.halves[round % 2];
    const Block mark = round_mark(round, plan.half_bytes);
    const Block output =
        encrypt_one<Isa>(aes, {prefix.first ^ mark.first,
                               opaque(prefix.second ^ mark.second) ^ __builtin_bswap64(source)});
    const u64 top = __builtin_bswap64(output.first);
    const u64 mixed =
        plan.half_bytes <= 4
            ? mix_narrow<D>(m, target, top)
            : mix_wide<D>(m, target,
                          {top >> 32, top << 32 | __builtin_bswap64(output.second) >> 32});
    target = source;
    source = mixed;
  }
  halves[first_target] = target;
  halves[1 - first_target] = source;
}

template <class Isa>
void feistel_one(const AesKey& key, const FeistelPlan& plan, Direction direction,
                 const Block& prefix, u64 (&halves)[2]) {
  direction == Direction::encrypt
      ? feistel_rounds_of_one<Isa, Direction::encrypt>(key, plan, prefix, halves)
      : feistel_rounds_of_one<Isa, Direction::decrypt>(key, plan, prefix, halves);
}

}  // namespace ff::kernel
