// BLAKE2b's compression function (RFC 7693, section 3.2), on a message in each lane.
#pragma once

#include "backends/kernel_lanes.hpp"

namespace ff::kernel {

inline constexpr u8 blake2b_schedule[10][16] = {
    {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15},
    {14, 10, 4, 8, 9, 15, 13, 6, 1, 12, 0, 2, 11, 7, 5, 3},
    {11, 8, 12, 0, 5, 2, 15, 13, 10, 14, 3, 6, 7, 1, 9, 4},
    {7, 9, 3, 1, 13, 12, 11, 14, 2, 6, 5, 10, 4, 0, 15, 8},
    {9, 0, 5, 7, 2, 4, 10, 15, 14, 1, 11, 12, 6, 8, 3, 13},
    {2, 12, 6, 10, 0, 11, 8, 3, 4, 13, 7, 5, 15, 14, 1, 9},
    {12, 5, 1, 15, 14, 13, 4, 10, 0, 7, 6, 3, 9, 2, 8, 11},
    {13, 11, 7, 14, 12, 1, 3, 9, 5, 0, 15, 4, 8, 6, 2, 10},
    {6, 15, 14, 9, 11, 3, 0, 8, 12, 2, 13, 7, 1, 4, 10, 5},
    {10, 2, 8, 4, 7, 6, 1, 5, 15, 11, 9, 14, 3, 12, 13, 0}};

// Each lane rotated right. By whole bytes, that is one shuffle.
template <class Isa, unsigned Bits>
FF_INLINE typename Isa::Words rotate_right(typename Isa::Words x) {
  if constexpr (Bits % 8 == 0) {
    constexpr u64 order = u64{0x0706050403020100} >> Bits | u64{0x0706050403020100} << (64 - Bits);
    typename Isa::Words orders{};
    for (size_t i = 0; i < lanes<Isa>; ++i) orders[i] = order + i % 2 * 0x0808080808080808;
    return Isa::shuffle(x, orders);
  } else {
    return x >> Bits | x << (64 - Bits);
  }
}

// Half of the function G, on four columns or four diagonals at once, so that they overlap.
template <class Isa, unsigned First, unsigned Second>
FF_INLINE void blake2b_mix(typename Isa::Words (&v)[16], size_t slant, const HashTile& tile,
                           const u8* order, size_t at) {
  FF_UNROLL for (size_t i = 0; i < 4; ++i) {
    auto& a = v[i];
    auto& b = v[4 + (i + slant) % 4];
    auto& c = v[8 + (i + 2 * slant) % 4];
    auto& d = v[12 + (i + 3 * slant) % 4];
    a = a + load<Isa>(&tile.message[order[2 * i]][at]) + b;
    d = rotate_right<Isa, First>(d ^ a);
    c += d;
    b = rotate_right<Isa, Second>(b ^ c);
  }
}

template <class Isa>
void compress_blake2b(HashTile& tile) {
  for (size_t at = 0; at < HashTile::width; at += lanes<Isa>) {
    typename Isa::Words v[16];
    FF_UNROLL for (size_t i = 0; i < 8; ++i) {
      v[i] = load<Isa>(&tile.state[i][at]);
      v[8 + i] = splat<Isa>(blake2b_iv[i]);
    }
    v[12] ^= load<Isa>(&tile.counter[at]);
    v[14] ^= load<Isa>(&tile.is_last[at]);
    FF_UNROLL for (size_t round = 0; round < 12; ++round) {
      FF_UNROLL for (size_t slant = 0; slant < 2; ++slant) {
        const u8* const order = &blake2b_schedule[round % 10][8 * slant];
        blake2b_mix<Isa, 32, 24>(v, slant, tile, order, at);
        blake2b_mix<Isa, 16, 63>(v, slant, tile, order + 1, at);
      }
    }
    FF_UNROLL for (size_t i = 0; i < 8; ++i) {
      store(&tile.state[i][at], load<Isa>(&tile.state[i][at]) ^ v[i] ^ v[8 + i]);
    }
  }
}

}  // namespace ff::kernel
