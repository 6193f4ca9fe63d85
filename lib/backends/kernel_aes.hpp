// AES itself, for adapters over AES instructions, and plain block encryption for all adapters.
#pragma once

#include "backends/kernel_lanes.hpp"

namespace ff::kernel {

// The S-box on each of four bytes.
template <class Isa>
FF_INLINE u32 sub_word(u32 word) {
  return static_cast<u32>(Isa::substitute(splat<Isa>(u64{word} << 32 | word))[0]);
}

// FIPS 197, section 5.2, on little-endian words.
template <class Isa>
void expand_key(const u8* key, size_t size, AesKey& schedule) {
  const size_t key_words = size / 4;
  schedule.rounds = static_cast<unsigned>(key_words + 6);
  __builtin_memcpy(schedule.words, key, size);
  u32 word = schedule.words[key_words - 1];
  u32 round_constant = 1;
  for (size_t i = key_words, column = 0; i < 4 * (key_words + 7); ++i) {
    if (column == 0) {
      word = sub_word<Isa>(word >> 8 | word << 24) ^ round_constant;
      // Doubles it in GF(2^8): a bit that overflows is reduced by the polynomial 0x11B.
      round_constant = (round_constant << 1) ^ ((round_constant >> 7) * 0x11B);
    } else if (column == 4 && key_words == 8) {
      word = sub_word<Isa>(word);
    }
    word ^= schedule.words[i - key_words];
    schedule.words[i] = word;
    if (++column == key_words) column = 0;
  }
}

// x86 adds a round key after a round and ARM adds it before, so the adapter says what to do with
// the first key (`begin`), with each middle one (`middle`), and with the last two (`finish`).
template <class Isa>
class HardwareAes {
 public:
  FF_INLINE explicit HardwareAes(const AesKey& key) : words_(key.words), rounds_(key.rounds) {}

  // First XORs `xor_mask` into each block, at no cost, by folding it into round key 0.
  template <class Words, size_t K, class Meanwhile = Idle>
  FF_INLINE void encrypt(Words (&blocks)[K], const Meanwhile& meanwhile = {},
                         Words xor_mask = Words{}) const {
    static_assert(K <= 8);
    const Words first = round_key(0) ^ xor_mask;  // AES begins by adding this key to each block
    FF_UNROLL for (Words& block : blocks) block = Isa::begin(block, first);
    FF_UNROLL for (size_t i = 0; i < 4; ++i) {
      two_rounds(1 + 2 * i, blocks);
      if (i < K / 2) meanwhile(i);
    }
    if (rounds_ > 10) two_rounds(9, blocks);
    if (rounds_ > 12) two_rounds(11, blocks);
    const Words before_last = round_key(rounds_ - 1);
    const Words last = round_key(rounds_);
    FF_UNROLL for (Words& block : blocks) block = Isa::finish(block, before_last, last);
  }

 private:
  [[nodiscard]] FF_INLINE auto round_key(size_t round) const {
    return Isa::broadcast_block(words_ + 4 * round);
  }

  template <class Words, size_t K>
  FF_INLINE void two_rounds(size_t round, Words (&blocks)[K]) const {
    FF_UNROLL for (Words& block : blocks) block = Isa::middle(block, round_key(round));
    FF_UNROLL for (Words& block : blocks) block = Isa::middle(block, round_key(round + 1));
  }

  const u32* words_;
  size_t rounds_;
};

// Whether an adapter is over a CPU's AES and vector instructions, and not over plain C++.
template <class Isa>
inline constexpr bool has_aes_instructions = std::same_as<typename Isa::Aes, HardwareAes<Isa>>;

// For adapters whose vector is one block.
template <class Isa>
FF_INLINE Block encrypt_one(const typename Isa::Aes& aes, Block block) {
  typename Isa::Words words[1] = {{block.first, block.second}};
  aes.encrypt(words);
  return {words[0][0], words[0][1]};
}

template <class Isa>
Block encrypt_block(const AesKey& key, Block block) {
  return encrypt_one<Isa>(typename Isa::Aes(key), block);
}

template <class Isa>
void encrypt_blocks(const AesKey& key, Block* blocks, size_t count) {
  const typename Isa::Aes aes(key);
  constexpr size_t group = Isa::in_flight * lanes<Isa> / 2;
  typename Isa::Words words[Isa::in_flight];
  for (; count >= group; count -= group, blocks += group) {
    FF_UNROLL for (size_t i = 0; i < Isa::in_flight; ++i) words[i] =
        load<Isa>(blocks + i * lanes<Isa> / 2);
    aes.encrypt(words);
    FF_UNROLL for (size_t i = 0; i < Isa::in_flight; ++i)
        store(blocks + i * lanes<Isa> / 2, words[i]);
  }
  if (count == 0) return;
  typename Isa::Words tail[Isa::in_flight] = {};
  __builtin_memcpy(tail, blocks, sizeof(Block) * count);
  aes.encrypt(tail);
  __builtin_memcpy(blocks, tail, sizeof(Block) * count);
}

}  // namespace ff::kernel
