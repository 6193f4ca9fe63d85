#include "prp/feistel.hpp"

#include <array>
#include <cstring>

namespace ff {
namespace {

Block operator^(Block a, Block b) { return {a.first ^ b.first, a.second ^ b.second}; }

// Takes up to 16 bytes off the front, and pads them with zeros.
Block take_block(Bytes& bytes) {
  Block block{};
  const size_t size = std::min(bytes.size(), sizeof block);
  if (size > 0) std::memcpy(&block, bytes.data(), size);
  bytes = bytes.subspan(size);
  return block;
}

// Room for `size` bytes, zeroed. A half in a word needs one block and so no allocation.
template <class Half>
auto blocks_for(size_t size) {
  if constexpr (Word<Half>) {
    return std::array<Block, 1>{};
  } else {
    return WipedVector<Block>((size + sizeof(Block) - 1) / sizeof(Block));
  }
}

std::span<u8> bytes_of(std::span<Block> blocks) {
  return {reinterpret_cast<u8*>(blocks.data()), blocks.size_bytes()};
}

}  // namespace

// Step 5: P is 1, 2, 1, the radix in 3 bytes, 10, u mod 256, then n and t in 4 bytes each.
Block ff1_block_p(const Ff1Size& size, u64 tweak_size) {
  return {byte_swap(u64{0x010201} << 40 | u64{size.radix} << 16 | u64{feistel_rounds} << 8 |
                    (size.first_length() & 0xFF)),
          byte_swap(u64{size.length} << 32 | tweak_size)};
}

// Q is the tweak, zeros, the round's number and b bytes of a half, and ends on a block boundary.
Ff1Prefix::Ff1Prefix(const Aes& aes, const Ff1Size& size, size_t tweak_size)
    : after_p_(aes.encrypt(ff1_block_p(size, tweak_size))),
      tweak_size_(tweak_size),
      whole_blocks_((tweak_size + size.half_bytes) / 16 - size.half_bytes / 16) {}

Block Ff1Prefix::with(const Aes& aes, Bytes tweak) const {
  Block state = after_p_;
  for (size_t i = 0; i < whole_blocks_; ++i) state = aes.encrypt(state ^ take_block(tweak));
  return tweak.empty() ? state : state ^ take_block(tweak);
}

// b comes from the integer radix^v - 1. A floating-point logarithm gets it wrong at some lengths.
template <class Half>
Feistel<Half>::Feistel(u32 radix, size_t length)
    : moduli_{Modulus<Half>(power_minus_one<Half>(radix, length / 2)),
              Modulus<Half>(power_minus_one<Half>(radix, length - length / 2))},
      size_{radix, length, byte_length_vartime(moduli_[1].last())} {}

Feistel<u64>::Feistel(u32 radix, size_t length)
    : plan_{{HalfModulus(power_minus_one<u64>(radix, length / 2)),
             HalfModulus(power_minus_one<u64>(radix, length - length / 2))},
            0},
      size_{radix, length, byte_length_vartime(second_modulus().last())} {
  plan_.half_bytes = static_cast<unsigned>(size_.half_bytes);
}

// Steps 6.i to 6.iv: the number y that a round adds to one half, from the other.
template <class Half>
Half Feistel<Half>::round_function(const Aes& aes, const Block& prefix, unsigned round,
                                   const Half& source) const {
  const size_t b = size_.half_bytes;
  if (Word<Half> && b > 12) __builtin_unreachable();
  const size_t d = 4 * ((b + 3) / 4) + 4;

  auto q = blocks_for<Half>(b + 1);
  const std::span<u8> varying = bytes_of(q).last(b + 1);
  varying.front() = static_cast<u8>(round);
  to_bytes(source, varying.last(b));
  Block r = prefix;
  for (const Block& block : q) r = aes.encrypt(r ^ block);

  auto s = blocks_for<Half>(d);
  for (u64 j = 0; j < s.size(); ++j) s[j] = r ^ Block{0, byte_swap(j)};
  if (s.size() > 1) aes.encrypt(std::span<Block>(s).subspan(1));
  return from_bytes<Half>(bytes_of(s).first(d));
}

// The halves stay in place: even rounds update the first, and odd rounds the second.
template <class Half>
void Feistel<Half>::apply(const Aes& aes, Direction direction, const Block& prefix,
                          Half (&halves)[2]) const {
  const bool forward = direction == Direction::encrypt;
  for (unsigned step = 0; step < feistel_rounds; ++step) {
    const unsigned round = forward ? step : feistel_rounds - 1 - step;
    const Modulus<Half>& modulus = moduli_[round % 2];
    Half& target = halves[round % 2];
    const Half y = modulus.reduce(round_function(aes, prefix, round, halves[1 - round % 2]));
    target = forward ? modulus.add(target, y) : modulus.subtract(target, y);
  }
}

template class Feistel<u128>;
template class Feistel<Big>;

}  // namespace ff
