// AES-256 with a different key in each lane, for rows that each have a permutation of their own.
#pragma once

#include "backends/kernel_aes.hpp"

namespace ff::kernel {

template <class Isa>
inline constexpr size_t blocks_in_vector = lanes<Isa> / 2;

// The last 32-bit word of each block, in all four of its places.
template <class Isa>
FF_INLINE typename Isa::Words spread_last_word(typename Isa::Words blocks) {
  const auto word = Isa::zip_high(blocks, blocks) >> 32;
  return word | word << 32;
}

// Each 32-bit word of a block, XORed with those before it.
template <class Isa>
FF_INLINE typename Isa::Words running_xor(typename Isa::Words blocks) {
  blocks ^= blocks << 32;
  const auto carried = Isa::zip_low(typename Isa::Words{}, blocks) >> 32;
  return blocks ^ carried ^ carried << 32;
}

// FIPS 197, section 5.2, a round key at a time. Rotating a 64-bit lane rotates both its equal
// words.
template <class Isa>
void expand_row_keys(RowKeys& keys) {
  for (size_t round = 2; round <= RowKeys::rounds; ++round) {
    const u64 constant = round % 2 == 0 ? u64{0x100000001} << (round / 2 - 1) : 0;
    for (size_t at = 0; at < keys.count; at += blocks_in_vector<Isa>) {
      auto word = spread_last_word<Isa>(load<Isa>(&keys.blocks[round - 1][at]));
      if (round % 2 == 0) word = word >> 8 | word << 56;
      const auto before = running_xor<Isa>(load<Isa>(&keys.blocks[round - 2][at]));
      store(&keys.blocks[round][at], before ^ Isa::substitute(word) ^ constant);
    }
  }
}

// Vector i takes the keys of vector i % Distinct, counting from the row `first`. `first_keys`
// stands in for keys.blocks[0].
template <class Isa, size_t Distinct>
class RowAes {
 public:
  FF_INLINE RowAes(const RowKeys& keys, const Block* first_keys, size_t first)
      : keys_(keys), first_keys_(first_keys), first_(first) {}

  // Calls meanwhile(0) and meanwhile(1) among the rounds.
  template <class Words, size_t K, class Meanwhile = Idle>
  FF_INLINE void encrypt(Words (&blocks)[K], const Meanwhile& meanwhile = {}) const {
    constexpr size_t last = RowKeys::rounds;
    FF_UNROLL for (size_t i = 0; i < K; ++i) blocks[i] = Isa::begin(blocks[i], key(0, i));
    FF_UNROLL for (size_t round = 1; round < last - 1; ++round) {
      FF_UNROLL for (size_t i = 0; i < K; ++i) blocks[i] = Isa::middle(blocks[i], key(round, i));
      if (round % 6 == 2) meanwhile(round / 6);
    }
    FF_UNROLL for (size_t i = 0; i < K; ++i) {
      blocks[i] = Isa::finish(blocks[i], key(last - 1, i), key(last, i));
    }
  }

 private:
  [[nodiscard]] FF_INLINE auto key(size_t round, size_t vector) const {
    const Block* const keys = round == 0 ? first_keys_ : keys_.blocks[round];
    return load<Isa>(keys + first_ + vector % Distinct * blocks_in_vector<Isa>);
  }

  const RowKeys& keys_;
  const Block* first_keys_;
  size_t first_;
};

template <class Isa>
void encrypt_rows(const RowKeys& keys, Block* blocks) {
  constexpr size_t vectors = 4;  // the next group overlaps with this one, so few are enough
  static_assert(RowKeys::padding % (vectors * blocks_in_vector<Isa>) == 0);
  for (size_t at = 0; at < keys.count; at += vectors * blocks_in_vector<Isa>) {
    typename Isa::Words words[vectors];
    FF_UNROLL for (size_t i = 0; i < vectors; ++i) {
      words[i] = load<Isa>(blocks + at + i * blocks_in_vector<Isa>);
    }
    RowAes<Isa, vectors>(keys, keys.blocks[0], at).encrypt(words);
    FF_UNROLL for (size_t i = 0; i < vectors; ++i) {
      store(blocks + at + i * blocks_in_vector<Isa>, words[i]);
    }
  }
}

}  // namespace ff::kernel
