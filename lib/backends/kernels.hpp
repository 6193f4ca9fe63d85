// What a back end provides. The kernel_*.hpp files write each kernel once, over an adapter:
//
//   Words                 a vector of 64-bit lanes; each pair of lanes is one AES block
//   in_flight             how many Words the AES unit needs at once to stay busy; even
//   Aes                   built from an AesKey; encrypt(Words (&)[K], meanwhile) enciphers in
//                         place, and calls meanwhile(i) for each i < K / 2 among its rounds
//   zip_low, zip_high     the first (second) lane of each block of a and b, paired as blocks
//   byte_swap             each lane's bytes reversed
//   multiply32            the products of the lanes' low 32 bits
//   wrap(x, m)            x - m in lanes where x >= m, else x; both are below 2^63
//   bit_mask(x, i)        all ones in lanes where bit (i mod 64) of x is set
//   reverse               all the bytes of the vector reversed
//   keep_bytes(x, bits)   byte i of x where bit i is set, else 0
//
// None of these may branch on, or index memory by, the contents of a lane. Kernels use plain arrays
// and no standard-library function: see FF_INLINE.
#pragma once

#include "support/modulus.hpp"
#include "support/word.hpp"

namespace ff {

enum class Direction : bool { encrypt, decrypt };

// An AES block, as two little-endian words.
struct Block {
  u64 first;
  u64 second;
};

// The FIPS 197 key schedule. Its first 4 * (rounds - 6) bytes are the key itself, and they are all
// that the OpenSSL back end fills in.
struct AesKey {
  alignas(16) u32 words[60];
  unsigned rounds;
};

// Nothing to do among AES's rounds.
struct Idle {
  FF_INLINE void operator()(size_t /*i*/) const {}
};

// The modulus M of one FF1 half, 2 <= M <= 2^64, in the forms that the kernels reduce with.
struct HalfModulus {
  explicit HalfModulus(u64 last);

  Modulus<u64> residues;
  Divisor<u64> divisor;
  u128 fraction = 0;    // floor((2^128 - 1) / M)
  u64 carry = 0;        // 2^32 mod M
  u64 carry_ratio = 0;  // floor(carry * 2^32 / M)
  u64 unit_ratio = 0;   // floor(2^32 / M)
};

inline constexpr unsigned feistel_rounds = 10;

// FF1 for one radix and length whose halves fit 64 bits. All of it is public.
struct FeistelPlan {
  HalfModulus halves[2];  // radix^u and radix^v
  unsigned half_bytes;    // the standard's b
};

// Values in flight through FF1. The kernels work on whole vectors, so they also overwrite the
// entries from `count` up to the next multiple of `padding`.
struct FeistelTile {
  static constexpr size_t capacity = 256;
  static constexpr size_t padding = 8;

  alignas(64) u64 halves[2][capacity];
  // The two words of each value's ff1_prefix, read only if `prefix_per_value`.
  alignas(64) u64 prefixes[2][capacity];
  Block shared_prefix;
  bool prefix_per_value;
  size_t count;
};

inline constexpr unsigned swap_rounds = 384;

// One level of Sometimes-Recurse.
struct SwapLevel {
  u32 number;
  u32 size;
  u32 round_keys[swap_rounds];
};

// Room that a sweep may read and rewrite, unchanged, on either side of its array.
inline constexpr size_t sweep_margin = 64;

// Work that waits on each AES block in turn, and gains nothing from wide vectors.
struct SerialKernels {
  // The key is 16, 24 or 32 bytes.
  void (*expand_key)(const u8* key, size_t size, AesKey& schedule);
  Block (*encrypt_block)(const AesKey& key, Block block);
  void (*feistel)(const AesKey& key, const FeistelPlan& plan, Direction direction,
                  const Block& prefix, u64 (&halves)[2]);
};

struct BatchKernels {
  void (*encrypt_blocks)(const AesKey& key, Block* blocks, size_t count);
  void (*feistel)(const AesKey& key, const FeistelPlan& plan, Direction direction,
                  FeistelTile& tile);
  // Takes each value, which is below level.size, through the level's rounds.
  void (*swap_or_not)(const AesKey& key, const SwapLevel& level, Direction direction, u64* values,
                      size_t count);
  // Moves each of the first level.size bytes to where the level's rounds take its index.
  void (*sweep)(const AesKey& key, const SwapLevel& level, u8* bytes);
  // Turns each half from eight ASCII digits into their number. Returns 0 if all were digits.
  u64 (*parse_decimal)(FeistelTile& tile);
  void (*print_decimal)(FeistelTile& tile);
};

extern const SerialKernels openssl_serial, aesni_serial, armv8_serial;
extern const BatchKernels openssl_batch, aesni_batch, vaes_avx2_batch, vaes_avx512_batch,
    armv8_batch;

}  // namespace ff
