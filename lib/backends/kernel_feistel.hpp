// FF1's ten rounds (SP 800-38G, Algorithms 7 and 8, step 6) for halves of up to 64 bits.
//
// Such a half and the round's number fit the last block of Q, so a round is one AES call on that
// block, added to the CBC-MAC state that Ff1Prefix computed. The halves stay in place: even rounds
// update the first from the second, and odd rounds the second from the first.
#pragma once

#include "backends/kernel_aes.hpp"

namespace ff::kernel {

// The round's number where Q has it, just before the b bytes of the half.
FF_INLINE Block round_mark(u64 round, unsigned half_bytes) {
  return half_bytes < 8 ? Block{0, round << (8 * (7 - half_bytes))} : Block{round << 56, 0};
}

template <Direction D>
FF_INLINE unsigned round_at(unsigned step) {
  return D == Direction::encrypt ? step : feistel_rounds - 1 - step;
}

// The mixers below compute (half + y) mod M, or (half - y) mod M to decrypt, where y is the first
// d bytes of the AES output. For b <= 4, d is 8 and M <= 2^32; otherwise d is 12.

// For d = 8. x * floor(2^128 / M) / 2^64, modulo 2^64, is the fractional part of x / M in units of
// 2^-64, short by under 2. Fractional parts add as residues do, and multiplying their sum by M
// gives the residue in the upper word. Adding 16 units outweighs the errors, and cannot reach the
// next residue, which is at least 2^32 units away. So the result needs no correcting subtraction.
template <Direction D>
FF_INLINE u64 mix_narrow(const HalfModulus& m, u64 half, u64 y) {
  const u64 start = half * high(m.fraction) + multiply(half, low(m.fraction)).upper + 16;
  const u64 whole = y * high(m.fraction);
  const u64 part = multiply(y, low(m.fraction)).upper;
  const u64 sum =
      D == Direction::encrypt ? opaque(start + whole) + part : opaque(start - whole) - part;
  return multiply(sum, m.residues.last() + 1).upper;
}

// For d = 12, so y has 96 bits. Requires y.upper < 2^32.
template <Direction D>
FF_INLINE u64 mix_wide(const HalfModulus& m, u64 half, DoubleWord<u64> y) {
  if (m.wide_ratio != 0) {
    // The estimate of y / M falls short by at most 2, so `rest` is below 3M and `sum` below 4M.
    const u64 size = m.residues.last() + 1;
    const u64 rest = y.lower - multiply(y.upper << 32 | y.lower >> 32, m.wide_ratio).upper * size;
    u64 sum = D == Direction::encrypt ? half + rest : half + 3 * size - rest;
    sum -= masked(~less_mask(sum, 2 * size), 2 * size);
    return sum - masked(~less_mask(sum, size), size);
  }
  if (m.residues.last() >> 32 == 0) y.upper = m.residues.reduce(y.upper);
  const u64 residue = m.divisor.divide(y).remainder;
  return D == Direction::encrypt ? m.residues.add(half, residue)
                                 : m.residues.subtract(half, residue);
}

// For d = 8, in vector registers, which multiply only 32 bits by 32.
template <class Isa, Direction D>
class NarrowMixer {
  using Words = typename Isa::Words;

 public:
  FF_INLINE NarrowMixer(const HalfModulus& m, unsigned /*half_bytes*/)
      : size_(splat<Isa>(m.residues.last() + 1)),
        carry_(splat<Isa>(m.carry)),
        carry_ratio_(splat<Isa>(m.carry_ratio)),
        unit_ratio_(splat<Isa>(m.unit_ratio)) {}

  // y = upper * 2^32 + lower is congruent to t = upper * (2^32 mod M) + lower. The two ratios sum
  // to at most 2^32, so the estimate of t / M does not overflow, and it falls short by less than 3.
  FF_INLINE void mix(u64* halves, Words first, Words /*second*/) const {
    const Words y = Isa::byte_swap(first);
    const Words upper = y >> 32;
    const Words estimate =
        (Isa::multiply32(upper, carry_ratio_) + Isa::multiply32(y, unit_ratio_)) >> 32;
    const Words rest =
        Isa::multiply32(upper, carry_) + (y & 0xFFFFFFFF) - Isa::multiply32(estimate, size_);
    const Words half = load<Isa>(halves);
    const Words sum = D == Direction::encrypt ? half + rest : half + 3 * size_ - rest;  // < 4M
    store(halves, Isa::wrap(Isa::wrap(sum, 2 * size_), size_));
  }

 private:
  Words size_, carry_, carry_ratio_, unit_ratio_;
};

// For d = 12, one lane at a time, since the products need 64 bits by 64.
template <class Isa, Direction D>
class WideMixer {
  using Words = typename Isa::Words;

 public:
  FF_INLINE WideMixer(const HalfModulus& m, unsigned /*half_bytes*/) : m_(m) {}

  FF_INLINE void mix(u64* halves, Words first, Words second) const {
    const Words top = Isa::byte_swap(first);
    u64 y[2][lanes<Isa>];
    store(y[0], top >> 32);
    store(y[1], top << 32 | Isa::byte_swap(second) >> 32);
    for (size_t i = 0; i < lanes<Isa>; ++i) {
      halves[i] = mix_wide<D>(m_, halves[i], {y[0][i], y[1][i]});
    }
  }

 private:
  HalfModulus m_;
};

// For M a power of two, and either d.
template <class Isa, Direction D>
class BinaryMixer {
  using Words = typename Isa::Words;

 public:
  FF_INLINE BinaryMixer(const HalfModulus& m, unsigned half_bytes)
      : last_(splat<Isa>(m.residues.last())), wide_(half_bytes > 4) {}

  FF_INLINE void mix(u64* halves, Words first, Words second) const {
    Words y = Isa::byte_swap(first);
    if (wide_) y = y << 32 | Isa::byte_swap(second) >> 32;
    const Words half = load<Isa>(halves);
    store(halves, (D == Direction::encrypt ? half + y : half - y) & last_);
  }

 private:
  Words last_;
  bool wide_;
};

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

// One round for the whole tile. Each group's reduction is written among the next group's AES
// rounds, since the two together are more instructions than a CPU looks ahead.
template <class Isa, class Mixer>
FF_INLINE void feistel_round(const typename Isa::Aes& aes, const Mixer& mixer, Block mark,
                             unsigned target, FeistelTile& tile) {
  constexpr size_t pairs = Isa::in_flight / 2;
  constexpr size_t group = pairs * lanes<Isa>;
  const size_t count = tile.count;
  u64* const halves = tile.halves[target];
  size_t at = 0;
  if (count >= group) {
    auto done = round_inputs<Isa, pairs>(tile, 1 - target, mark, 0);
    done.encrypt(aes);
    const auto mix_done = [&](size_t pair) __attribute__((always_inline)) {
      mixer.mix(halves + at + pair * lanes<Isa>, done.first(pair), done.second(pair));
    };
    for (; at + 2 * group <= count; at += group) {
      auto next = round_inputs<Isa, pairs>(tile, 1 - target, mark, at + group);
      next.encrypt(aes, mix_done);
      done = next;
    }
    FF_UNROLL for (size_t pair = 0; pair < pairs; ++pair) mix_done(pair);
    at += group;
  }
  for (; at < count; at += lanes<Isa>) {
    auto blocks = round_inputs<Isa, 1>(tile, 1 - target, mark, at);
    blocks.encrypt(aes);
    mixer.mix(halves + at, blocks.first(0), blocks.second(0));
  }
}

template <class Isa, Direction D, template <class, Direction> class Mixer>
void feistel_rounds_over(const AesKey& key, const FeistelPlan& plan, FeistelTile& tile) {
  static_assert(FeistelTile::padding % lanes<Isa> == 0);
  const typename Isa::Aes aes(key);
  for (unsigned step = 0; step < feistel_rounds; ++step) {
    const unsigned round = round_at<D>(step);
    Block mark = round_mark(round, plan.half_bytes);
    if (!tile.prefix_per_value) {
      mark = {mark.first ^ tile.shared_prefix.first, mark.second ^ tile.shared_prefix.second};
    }
    const Mixer<Isa, D> mixer(plan.halves[round % 2], plan.half_bytes);
    feistel_round<Isa>(aes, mixer, mark, round % 2, tile);
  }
}

template <class Isa>
void feistel_tile(const AesKey& key, const FeistelPlan& plan, Direction direction,
                  FeistelTile& tile) {
  using enum Direction;
  for (size_t i = tile.count; i % FeistelTile::padding != 0; ++i) {
    tile.halves[0][i] = tile.halves[1][i] = tile.prefixes[0][i] = tile.prefixes[1][i] = 0;
  }
  const u64 last = plan.halves[0].residues.last();
  if ((last & (last + 1)) == 0) {  // the radix is a power of two, so both moduli are
    direction == encrypt ? feistel_rounds_over<Isa, encrypt, BinaryMixer>(key, plan, tile)
                         : feistel_rounds_over<Isa, decrypt, BinaryMixer>(key, plan, tile);
  } else if (plan.half_bytes <= 4) {
    direction == encrypt ? feistel_rounds_over<Isa, encrypt, NarrowMixer>(key, plan, tile)
                         : feistel_rounds_over<Isa, decrypt, NarrowMixer>(key, plan, tile);
  } else {
    direction == encrypt ? feistel_rounds_over<Isa, encrypt, WideMixer>(key, plan, tile)
                         : feistel_rounds_over<Isa, decrypt, WideMixer>(key, plan, tile);
  }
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
