#include "prp/lockstep.hpp"

#include <algorithm>
#include <cmath>

#include "prp/feistel.hpp"

namespace ff {
namespace {

constexpr size_t chunk_size = RowKeys::capacity;

// How much of AES's output a round uses, for halves of b bytes: SP 800-38G's d, and the same in
// words.
constexpr size_t output_bytes(size_t b) { return 4 * ((b + 3) / 4) + 4; }
constexpr size_t output_words(size_t b) { return (output_bytes(b) + 7) / 8; }

template <size_t Y>
using FixedLimbs = std::array<u64, Y>;  // modulo 2^(64 Y), least significant first

template <size_t Y>
FF_INLINE bool subtract_from(FixedLimbs<Y>& a, const FixedLimbs<Y>& b) {
  u64 borrow = 0;
  for (size_t i = 0; i < Y; ++i) {
    const u128 difference = u128{a[i]} - b[i] - borrow;
    a[i] = low(difference);
    borrow = high(difference) & 1;
  }
  return borrow != 0;
}

// a + factor * b.
template <size_t Y>
FF_INLINE FixedLimbs<Y> plus_multiple(FixedLimbs<Y> a, const u64* b, u64 factor) {
  u64 carry = 0;
  for (size_t i = 0; i < Y; ++i) {
    const u128 sum = u128{b[i]} * factor + a[i] + carry;
    a[i] = low(sum);
    carry = high(sum);
  }
  return a;
}

// (half + y) mod M, or (half - y) mod M to decrypt. y is the first d bytes of `stream`.
//
// With t the first 8 of them, q = floor(t * ratio / 2^64) falls short of floor(y / M) by at most 2:
// by under 1 for the rounding of the ratio, for the bytes after t, and for q's own. So y - q * M is
// below 3M, the sum is below 4M, and two conditional subtractions finish it.
template <size_t Y>
FF_INLINE void mix_half(const RoundPlan& plan, bool forward, const FixedLimbs<Y>& stream,
                        FixedLimbs<Y>& half) {
  const u64* const modulus = plan.modulus.data();
  FixedLimbs<Y> y = stream;
  if (Y > 1 && output_bytes(plan.half_bytes) % 8 != 0) {
    for (size_t i = 0; i < Y; ++i) y[i] = stream[i] >> 32 | (i + 1 < Y ? stream[i + 1] << 32 : 0);
  }
  const u64 quotient = high(u128{stream[Y - 1]} * plan.ratio);
  FixedLimbs<Y> sum = half;
  if (forward) {
    sum = plus_multiple(sum, y.data(), 1);
    subtract_from(sum, plus_multiple<Y>({}, modulus, quotient));
  } else {
    sum = plus_multiple(plus_multiple(sum, modulus, quotient), modulus, 3);
    subtract_from(sum, y);
  }
  for (const u64 times : {u64{2}, u64{1}}) {
    FixedLimbs<Y> less = sum;
    const u64 keep =
        opaque(subtract_from(less, plus_multiple<Y>({}, modulus, times)) ? ~u64{0} : 0);
    for (size_t i = 0; i < Y; ++i) sum[i] = select(keep, sum[i], less[i]);
  }
  half = sum;
}

// FF1 with no tweak on a chunk of values, whose rounds give Y words and take Q blocks.
template <size_t Y, size_t Q>
struct Chunk {
  template <class Encrypt>
  void run(Direction direction, const Encrypt& encrypt) {
    const bool forward = direction == Direction::encrypt;
    const size_t n = count;
    for (size_t i = 0; i < n; ++i) prefixes[i] = plans[i]->p;
    encrypt(prefixes);
    for (unsigned step = 0; step < feistel_rounds; ++step) {
      const unsigned round = forward ? step : feistel_rounds - 1 - step;
      // Step 6.ii: R is the CBC-MAC of the round's number and the other half.
      for (size_t block = Q; block-- > 0;) {
        const Block* const state = block == Q - 1 ? prefixes : streams[0];
        for (size_t i = 0; i < n; ++i) {
          const auto word = [&](size_t at) {
            return at < Y ? byte_swap(halves[1 - round % 2][i][at] | plans[i]->mark[at] * round)
                          : 0;
          };
          streams[0][i] = {state[i].first ^ word(2 * block + 1), state[i].second ^ word(2 * block)};
        }
        encrypt(streams[0]);
      }
      // Step 6.iii: each further block of S enciphers R with a counter.
      for (u64 block = 1; 2 * block < Y; ++block) {
        for (size_t i = 0; i < n; ++i) {
          streams[block][i] = {streams[0][i].first, streams[0][i].second ^ byte_swap(block)};
        }
        encrypt(streams[block]);
      }
      for (size_t i = 0; i < n; ++i) {
        FixedLimbs<Y> stream;
        for (size_t at = 0; at < Y; ++at) {
          const Block& block = streams[at / 2][i];
          stream[Y - 1 - at] = byte_swap(at % 2 == 0 ? block.first : block.second);
        }
        mix_half(*plans[i], forward, stream, halves[round % 2][i]);
      }
    }
  }

  alignas(64) Block prefixes[chunk_size];
  alignas(64) Block streams[(Y + 1) / 2][chunk_size];
  const RoundPlan* plans[chunk_size];
  FixedLimbs<Y> halves[2][chunk_size];
  size_t count;
};

// The same for halves of up to B <= 12 bytes, which all have the same d. A round then takes one
// block, and 4M fits a Half with its top bit to spare.
template <size_t B>
struct WordChunk {
  using Half = std::conditional_t<B <= 7, u64, u128>;
  static constexpr size_t words = output_words(B);

  template <class Encrypt>
  void run(Direction direction, const Encrypt& encrypt) {
    direction == Direction::encrypt ? run_rounds<true>(encrypt) : run_rounds<false>(encrypt);
  }

  template <bool Forward, class Encrypt>
  void run_rounds(const Encrypt& encrypt) {
    const size_t n = count;
    unsigned round = Forward ? 0 : feistel_rounds - 1;
    const auto set_input = [this](size_t i, u64 number, Half half) {
      const u64* const mark = plans[i]->mark.data();  // which is in the last word of a Half
      const u64 upper = B <= 7 ? 0 : high(half) | mark[1] * number;
      const u64 lower = B <= 7 ? low(half) | mark[0] * number : low(half);
      blocks[i] = {prefixes[i].first ^ byte_swap(upper), prefixes[i].second ^ byte_swap(lower)};
    };
    for (size_t i = 0; i < n; ++i) prefixes[i] = plans[i]->p;
    encrypt(prefixes);
    for (size_t i = 0; i < n; ++i) set_input(i, round, half_of(halves[1 - round % 2][i].data()));
    for (unsigned step = 0; step < feistel_rounds; ++step) {
      encrypt(blocks);
      FixedLimbs<words>* const targets = halves[round % 2];
      round = Forward ? round + 1 : round - 1;
      for (size_t i = 0; i < n; ++i) {
        const Half modulus = half_of(plans[i]->modulus.data());
        const u64 top = byte_swap(blocks[i].first);
        const auto y = static_cast<Half>(join(top, byte_swap(blocks[i].second)) >>
                                         (128 - 8 * output_bytes(B)));
        const Half rest = y - high(u128{top} * plans[i]->ratio) * modulus;
        const Half half = half_of(targets[i].data());
        const Half sum = Forward ? half + rest : half + 3 * modulus - rest;
        const Half mixed = wrap(wrap(sum, 2 * modulus), modulus);
        std::memcpy(targets[i].data(), &mixed, sizeof mixed);
        set_input(i, round, mixed);
      }
    }
  }

  FF_INLINE static Half half_of(const u64* limbs) {
    if constexpr (B <= 7) {
      return limbs[0];
    } else {
      return join(limbs[1], limbs[0]);
    }
  }

  // x - m where x >= m, else x.
  FF_INLINE static u64 wrap(u64 x, u64 m) { return std::min(x, x - m); }
  FF_INLINE static u128 wrap(u128 x, u128 m) {
    const u128 less = x - m;
    return less + masked(-(high(less) >> 63), m);
  }

  alignas(64) Block prefixes[chunk_size];
  alignas(64) Block blocks[chunk_size];
  const RoundPlan* plans[chunk_size];
  FixedLimbs<words> halves[2][chunk_size];
  size_t count;
};

template <class T>
FF_INLINE u64 limb_of(const T& value, size_t i) {
  if constexpr (Word<T>) {
    return i < 2 ? low(u128{value} >> 64 * i) : 0;
  } else {
    return value.limb(i);
  }
}

// first * M + second.
template <class T, size_t Y>
FF_INLINE T join_halves(const LockstepDomain<T>& domain, const FixedLimbs<Y>& first,
                        const FixedLimbs<Y>& second) {
  if constexpr (Word<T>) {
    return first[0] * domain.modulus + second[0];
  } else {
    FixedLimbs<2 * Y> sum{};
    std::ranges::copy(second, sum.begin());
    for (size_t i = 0; i < Y; ++i) {
      for (size_t j = 0; j < Y; ++j) {
        const u128 part = u128{first[i]} * domain.rounds.modulus[j] + sum[i + j] + sum[i + Y];
        sum[i + j] = low(part);
        sum[i + Y] = high(part);  // the carry, until the last j
      }
    }
    size_t size = sum.size();  // without leading zeros, so that a Big allocates only if it must
    while (size > 0 && sum[size - 1] == 0) --size;
    return Big(LimbSpan(sum.data(), size));
  }
}

// Steps each walker, whose b is at most B, once, and moves those that are then outside their domain
// to `strays`.
template <size_t B, class T, class Keys>
void step_all(Keys& keys, Direction direction, std::span<Walker<T>> walkers, Walker<T>*& strays) {
  constexpr size_t words = output_words(B);
  Wiped<std::conditional_t<B <= 12, WordChunk<B>, Chunk<words, B / 16 + 1>>> chunk{};
  for (; !walkers.empty(); walkers = walkers.subspan(chunk.count)) {
    chunk.count = std::min(walkers.size(), chunk_size);
    for (size_t i = 0; i < chunk.count; ++i) {
      const T& value = *walkers[i].value;
      const T& modulus = walkers[i].domain->modulus;
      const auto put = [&](const T& first, const T& second) {
        for (size_t at = 0; at < words; ++at) {
          chunk.halves[0][i][at] = limb_of(first, at);
          chunk.halves[1][i][at] = limb_of(second, at);
        }
      };
      if (value < modulus) {  // as are the counters of all draws
        put(0, value);
      } else if constexpr (Word<T>) {
        const T first = value / modulus;
        put(first, value - first * modulus);
      } else {
        const Division<Big> parts = divide(value, modulus);
        put(parts.quotient, parts.remainder);
      }
      chunk.plans[i] = &walkers[i].domain->rounds;
    }
    keys.load(walkers.first(chunk.count));
    chunk.run(direction, [&](Block* blocks) { keys.encrypt(blocks, chunk.count); });
    for (size_t i = 0; i < chunk.count; ++i) {
      const Walker<T> walker = walkers[i];
      *walker.value = join_halves(*walker.domain, chunk.halves[0][i], chunk.halves[1][i]);
      if (walker.domain->last < *walker.value) *strays++ = walker;
    }
  }
}

template <class T, class Keys>
void walk_with(Keys& keys, Direction direction, std::span<Walker<T>> walkers) {
  while (!walkers.empty()) {
    Walker<T>* strays = walkers.data();
    std::span<Walker<T>> rest = walkers;
    // Takes the walkers whose halves have up to B bytes. Each B is the last of a kind of chunk.
    const auto step_up_to = [&]<size_t B>() {
      const auto fits = [](const Walker<T>& walker) {
        return walker.domain->rounds.half_bytes <= B;
      };
      const auto count =
          static_cast<size_t>(std::partition(rest.begin(), rest.end(), fits) - rest.begin());
      if (count > 0) step_all<B>(keys, direction, rest.first(count), strays);
      rest = rest.subspan(count);
    };
    const auto step_each = [&]<size_t... B>(std::index_sequence<B...>) {
      (step_up_to.template operator()<B>(), ...);
    };
    step_each(
        std::conditional_t<std::same_as<T, u64>, std::index_sequence<4>,
                           std::conditional_t<Word<T>, std::index_sequence<7, 8>,
                                              std::index_sequence<12, 15, 20, 28, 31, 36>>>());
    walkers = {walkers.data(), strays};
  }
}

struct SharedKey {
  void load(const auto& /*walkers*/) const {}
  void encrypt(Block* blocks, size_t count) const { aes.encrypt(std::span(blocks, count)); }

  const Aes& aes;
};

struct KeyPerWalker {
  void load(const auto& walkers) {
    keys.set(walkers.size(), [&](size_t i) { return walkers[i].key; });
  }
  void encrypt(Block* blocks, size_t /*count*/) const { keys.encrypt(blocks); }

  RowAesKeys keys;
};

// The least radix whose `length`-th power is above `last`. A double gives the root to about 10^-9,
// so only one that is nearly an integer needs exact arithmetic.
template <class T>
u32 covering_radix(const T& last, size_t length) {
  double size = 1;
  for (size_t i = 0; 64 * i < 16 * length; ++i) {
    size += std::ldexp(static_cast<double>(limb_of(last, i)), static_cast<int>(64 * i));
  }
  const double root = std::exp2(std::log2(size) / static_cast<double>(length));
  const auto nearest = static_cast<u32>(std::lround(root));
  const bool covers =
      std::abs(root - nearest) > 1e-6 ? nearest > root : power(nearest, length) > Big(last);
  return covers ? nearest : nearest + 1;
}

}  // namespace

template <class T>
LockstepDomain<T>::LockstepDomain(const T& last_value) : last(last_value), rounds{} {
  const size_t length = 2 * ((bit_length_vartime(last) + 31) / 32);
  const u32 radix = covering_radix(last, length);
  const T half_last = power_minus_one<T>(radix, length / 2);
  modulus = half_last + 1;
  const size_t b = byte_length_vartime(half_last);
  for (size_t i = 0; i < RoundPlan::max_words; ++i) rounds.modulus[i] = limb_of(modulus, i);
  rounds.mark[b / 8] = u64{1} << 8 * (b % 8);
  rounds.p = ff1_block_p({radix, length, b}, 0);
  rounds.half_bytes = static_cast<u8>(b);
  const size_t d = output_bytes(b);
  if constexpr (Word<T>) {
    rounds.ratio = low((u128{1} << 8 * d) / modulus);
  } else {
    std::array<u64, RoundPlan::max_words + 1> range{};
    range[d / 8] = u64{1} << 8 * (d % 8);
    rounds.ratio = (Big(LimbSpan(range)) / modulus).limb(0);
  }
}

template <class T>
void walk_in_lockstep(const Aes& shared, Direction direction, std::span<Walker<T>> walkers) {
  SharedKey keys{shared};
  walk_with(keys, direction, walkers);
}

template <class T>
void walk_in_lockstep(const RowKernels& kernels, Direction direction,
                      std::span<Walker<T>> walkers) {
  KeyPerWalker keys{RowAesKeys(kernels)};
  walk_with(keys, direction, walkers);
}

template struct LockstepDomain<u64>;
template struct LockstepDomain<u128>;
template struct LockstepDomain<Big>;
template void walk_in_lockstep(const Aes&, Direction, std::span<Walker<Big>>);
template void walk_in_lockstep(const RowKernels&, Direction, std::span<Walker<u64>>);
template void walk_in_lockstep(const RowKernels&, Direction, std::span<Walker<u128>>);
template void walk_in_lockstep(const RowKernels&, Direction, std::span<Walker<Big>>);

}  // namespace ff
