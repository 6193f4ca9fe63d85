// Moving words in and out of an adapter's vectors.
#pragma once

#include "backends/kernels.hpp"

// Unrolling keeps an array of vectors in registers.
#define FF_UNROLL _Pragma("GCC unroll 16")

namespace ff::kernel {

template <class Isa>
inline constexpr size_t lanes = sizeof(typename Isa::Words) / sizeof(u64);

template <class Isa>
FF_INLINE typename Isa::Words load(const void* from) {
  typename Isa::Words words;
  __builtin_memcpy(&words, from, sizeof words);
  return words;
}

template <class Words>
FF_INLINE void store(void* to, Words words) {
  __builtin_memcpy(to, &words, sizeof words);
}

template <class Isa>
FF_INLINE typename Isa::Words splat(u64 word) {
  return typename Isa::Words{} + word;
}

// The block of these two words, in each block of the vector.
template <class Isa>
FF_INLINE typename Isa::Words splat_block(u64 first, u64 second) {
  return Isa::zip_low(splat<Isa>(first), splat<Isa>(second));
}

// The OR of all the lanes, in each of them.
template <class Isa>
FF_INLINE typename Isa::Words or_of_lanes(typename Isa::Words x) {
  x = Isa::zip_low(x, x) | Isa::zip_high(x, x);
  if constexpr (lanes<Isa> == 4) x |= typename Isa::Words{x[2], x[3], x[0], x[1]};
  if constexpr (lanes<Isa> == 8) x = splat<Isa>(x[0] | x[2] | x[4] | x[6]);
  return x;
}

// One AES block for each lane of `Pairs` vectors, held as its first and its second word.
template <class Isa, size_t Pairs>
class LaneBlocks {
  using Words = typename Isa::Words;

 public:
  FF_INLINE void set(size_t pair, Words first, Words second) {
    blocks_[2 * pair] = Isa::zip_low(first, second);
    blocks_[2 * pair + 1] = Isa::zip_high(first, second);
  }
  // The same with first words of zero, and with masks in place of shuffles. Loading from one word
  // earlier puts the even lanes where the odd ones are, so it requires that second[-1] can be read.
  FF_INLINE void load_second(size_t pair, const u64* second) {
    const Words odd_lanes = Isa::zip_low(Words{}, ~Words{});
    blocks_[2 * pair] = load<Isa>(second - 1) & odd_lanes;
    blocks_[2 * pair + 1] = load<Isa>(second) & odd_lanes;
  }
  template <class Aes, class... Arguments>
  FF_INLINE void encrypt(const Aes& aes, const Arguments&... arguments) {
    aes.encrypt(blocks_, arguments...);
  }
  [[nodiscard]] FF_INLINE Words first(size_t pair) const {
    return Isa::zip_low(blocks_[2 * pair], blocks_[2 * pair + 1]);
  }
  [[nodiscard]] FF_INLINE Words second(size_t pair) const {
    return Isa::zip_high(blocks_[2 * pair], blocks_[2 * pair + 1]);
  }

 private:
  Words blocks_[2 * Pairs];
};

}  // namespace ff::kernel
