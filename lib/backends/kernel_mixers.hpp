// The arithmetic of an FF1 round: (half + y) mod M, or (half - y) mod M to decrypt, where y is the
// first d bytes of the AES output. For b <= 4, d is 8 and M <= 2^32; otherwise d is 12.
#pragma once

#include "backends/kernel_lanes.hpp"

namespace ff::kernel {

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

// The classes below mix a vector of halves with AES outputs. Each output is given as its first
// word, read as a big-endian number, and its second word as it stands.

// For d = 8, in vector registers, which multiply only 32 bits by 32. Requires that M is no power of
// two. `Small` says that M <= 2^30, so that sums below 4M fit 32 bits.
template <class Isa, Direction D, bool Small>
class NarrowMixer {
  using Words = typename Isa::Words;

 public:
  FF_INLINE NarrowMixer(const HalfModulus& m, unsigned /*half_bytes*/)
      : size_(splat<Isa>(m.residues.last() + 1)),
        multiple_(splat<Isa>((u64{1} << 32) - m.carry)),
        carry_ratio_(splat<Isa>(m.carry_ratio)),
        unit_ratio_(splat<Isa>(m.unit_ratio)) {}

  // y = upper * 2^32 + lower is congruent to t = upper * (2^32 mod M) + lower, which is y less
  // upper times the greatest multiple of M below 2^32. The two ratios sum to at most 2^32, so the
  // estimate of t / M does not overflow, and it falls short by less than 3.
  FF_INLINE void mix(u64* halves, Words y, Words /*second*/) const {
    const Words upper = y >> 32;
    const Words estimate =
        (Isa::multiply32(upper, carry_ratio_) + Isa::multiply32(y, unit_ratio_)) >> 32;
    const Words rest = y - Isa::multiply32(upper, multiple_) - Isa::multiply32(estimate, size_);
    const Words half = load<Isa>(halves);
    const Words sum = D == Direction::encrypt ? half + rest : half + 3 * size_ - rest;  // < 4M
    store(halves, wrap(wrap(sum, 2 * size_), size_));
  }

 private:
  FF_INLINE static Words wrap(Words x, Words m) {
    return Small ? Isa::wrap32(x, m) : Isa::wrap(x, m);
  }

  Words size_, multiple_, carry_ratio_, unit_ratio_;
};

// For d = 12, one lane at a time, since the products need 64 bits by 64.
template <class Isa, Direction D>
class WideMixer {
  using Words = typename Isa::Words;

 public:
  FF_INLINE WideMixer(const HalfModulus& m, unsigned /*half_bytes*/) : m_(m) {}

  FF_INLINE void mix(u64* halves, Words top, Words second) const {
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

  FF_INLINE void mix(u64* halves, Words y, Words second) const {
    if (wide_) y = y << 32 | Isa::byte_swap(second) >> 32;
    const Words half = load<Isa>(halves);
    store(halves, (D == Direction::encrypt ? half + y : half - y) & last_);
  }

 private:
  Words last_;
  bool wide_;
};

}  // namespace ff::kernel
