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
//   wrap32(x, m)          the same where both are below 2^32, which is quicker
//   bit_mask(x, i)        all ones in lanes where bit (i mod 64) of x is set
//   reverse               all the bytes of the vector reversed
//   keep_bytes(x, bits)   byte i of x where bit i is set, else 0
//
// An adapter whose AES can take another key in each lane also has these, and so gets RowKernels:
//
//   substitute            AES's S-box on each byte, for blocks whose four columns are equal
//   Words32               the same vector as Words, in 32-bit lanes
//   shuffle(x, order)     byte i of each block is the byte of x's block that byte i of `order`
//                         names, from 0 to 15, or is zero where that is 0x80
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

// The default `meanwhile` of an adapter's Aes::encrypt, which does nothing.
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
  u64 wide_ratio = 0;   // floor(2^96 / M) for 2^32 < M <= 2^62, and otherwise 0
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
  static constexpr size_t capacity = 256;  // 8 KiB in all, which stays in the first-level cache
  static constexpr size_t padding = 8;     // the lanes of the widest vector

  alignas(64) u64 halves[2][capacity];
  // The two words of each value's Ff1Prefix, read only if `prefix_per_value`.
  alignas(64) u64 prefixes[2][capacity];
  Block shared_prefix;
  bool prefix_per_value;
  size_t count;
};

// Fixed by format v1. docs/security.md gives the bound that this many rounds reach.
inline constexpr unsigned swap_rounds = 384;

// One level of Sometimes-Recurse.
struct SwapLevel {
  u32 number;
  u32 size;
  u32 round_keys[swap_rounds];
};

// Room that a sweep may read and rewrite, unchanged, on either side of its array.
inline constexpr size_t sweep_margin = 64;

// The AES-256 keys of some rows: blocks[r][i] is round key r of row i. The kernels work on whole
// vectors, so they also touch rows from `count` up to the next multiple of `padding`.
struct RowKeys {
  static constexpr size_t rounds = 14;
  static constexpr size_t capacity = 32;
  static constexpr size_t padding = 16;

  alignas(64) Block blocks[rounds + 1][capacity];
  size_t count;
};

// One level of Sometimes-Recurse for each row of a RowKeys. The kernels ignore what the rows from
// its `count` up hold.
struct SwapTile {
  alignas(64) u32 round_keys[swap_rounds * RowKeys::capacity];  // in the kernels' own order
  Block first_keys[RowKeys::capacity];                          // the kernels' scratch space
  u32 levels[RowKeys::capacity];
  u32 sizes[RowKeys::capacity];  // of each row's level, below 2^20
  u32 values[RowKeys::capacity];
};

inline constexpr u64 blake2b_iv[8] = {0x6A09E667F3BCC908, 0xBB67AE8584CAA73B, 0x3C6EF372FE94F82B,
                                      0xA54FF53A5F1D36F1, 0x510E527FADE682D1, 0x9B05688C2B3E6C1F,
                                      0x1F83D9ABFB41BD6B, 0x5BE0CD19137E2179};

// A block of BLAKE2b for each of several messages. The last index is the message.
struct HashTile {
  static constexpr size_t width = 8;

  alignas(64) u64 state[8][width];
  u64 message[16][width];
  u64 counter[width];  // bytes so far, this block's included
  u64 is_last[width];  // all ones, or zero
};

// Work on rows that each have a key of their own.
struct RowKernels {
  // Fills in the round keys from the first two, which are the key.
  void (*expand_keys)(RowKeys& keys);
  // Block i under key i, in place. `blocks` has room for RowKeys::capacity.
  void (*encrypt)(const RowKeys& keys, Block* blocks);
  // Fills in the tile's round keys, for its levels and sizes.
  void (*derive_swap_keys)(const RowKeys& keys, SwapTile& tile);
  // Takes each value through its level's rounds. One that is not below its size becomes arbitrary.
  void (*swap_or_not)(const RowKeys& keys, Direction direction, SwapTile& tile);
  void (*compress)(HashTile& tile);
};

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
  // Makes the halves of tile.count words below M^2 <= 2^64: their quotients and remainders by M.
  void (*split_words)(const HalfModulus& m, const u64* words, FeistelTile& tile);
  // The inverse. Returns 0 if no word is above `limit`.
  u64 (*join_words)(const HalfModulus& m, u64 limit, const FeistelTile& tile, u64* words);
  const RowKernels* rows;  // null where AES cannot change its key from lane to lane
};

extern const SerialKernels openssl_serial, aesni_serial, armv8_serial;
extern const BatchKernels openssl_batch, aesni_batch, vaes_avx2_batch, vaes_avx512_batch,
    armv8_batch;

}  // namespace ff
