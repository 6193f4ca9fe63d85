// The cipher of cycle_walk.hpp on many values in step, where each may have its own domain and key.
// A round enciphers one block for every value, which keeps the AES unit busy. Variable-time.
#pragma once

#include <array>
#include <span>

#include "backends/backend.hpp"
#include "support/big.hpp"

namespace ff {

// FF1's halves then fit five words, with room for a round's output.
inline constexpr size_t max_lockstep_bits = 576;

// What FF1's rounds need to know of a domain, in fixed-width words.
struct RoundPlan {
  static constexpr size_t max_words = 5;

  std::array<u64, max_words> modulus;  // M, of both halves
  std::array<u64, max_words> mark;     // 256^b: a round's number times this stands above a half
  u64 ratio;                           // floor(256^d / M), which fits a word
  Block p;                             // the standard's block P
  u8 half_bytes;                       // b
};

// T is the narrowest of u64, u128 and Big that holds `last`.
template <class T>
struct LockstepDomain {
  // Requires at least 10^6 values, and that `last_value` has at most max_lockstep_bits.
  explicit LockstepDomain(const T& last_value);

  T last;
  T modulus;
  RoundPlan rounds;
};

template <class T>
struct Walker {
  const LockstepDomain<T>* domain;
  const u8* key;  // 32 bytes; unused where all share one
  T* value;
};

// Both encipher each value in place, and reorder the walkers.
template <class T>
void walk_in_lockstep(const Aes& shared, Direction direction, std::span<Walker<T>> walkers);
template <class T>
void walk_in_lockstep(const RowKernels& kernels, Direction direction, std::span<Walker<T>> walkers);

}  // namespace ff
