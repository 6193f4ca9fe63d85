// VAES on 512-bit vectors, with AVX-512 F, BW, DQ and VBMI.

// GCC 12 warns of the deliberately undefined vectors inside its own intrinsics.
#pragma GCC diagnostic push
#pragma GCC diagnostic ignored "-Wuninitialized"
#ifndef __clang__
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <immintrin.h>
#pragma GCC diagnostic pop

#include "backends/kernel_tables.hpp"

namespace ff {
namespace {

struct VaesAvx512 {
  using Words = u64 __attribute__((vector_size(64)));
  using Words32 = u32 __attribute__((vector_size(64)));
  using Aes = kernel::HardwareAes<VaesAvx512>;
  static constexpr size_t in_flight = 8;

  static __m512i raw(Words x) { return reinterpret_cast<__m512i>(x); }
  static Words words(__m512i x) { return reinterpret_cast<Words>(x); }

  static Words broadcast_block(const u32* block) {
    return words(_mm512_broadcast_i32x4(*reinterpret_cast<const __m128i*>(block)));
  }
  static Words begin(Words x, Words key) { return x ^ key; }
  static Words middle(Words x, Words key) { return words(_mm512_aesenc_epi128(raw(x), raw(key))); }
  static Words finish(Words x, Words before_last, Words last) {
    return words(_mm512_aesenclast_epi128(raw(middle(x, before_last)), raw(last)));
  }
  static Words substitute(Words x) { return words(_mm512_aesenclast_epi128(raw(x), raw(Words{}))); }

  static Words shuffle(Words x, Words order) {
    return words(_mm512_shuffle_epi8(raw(x), raw(order)));
  }
  static Words zip_low(Words a, Words b) { return words(_mm512_unpacklo_epi64(raw(a), raw(b))); }
  static Words zip_high(Words a, Words b) { return words(_mm512_unpackhi_epi64(raw(a), raw(b))); }
  static Words byte_swap(Words x) {
    const __m128i order = _mm_set_epi64x(0x08090A0B0C0D0E0F, 0x0001020304050607);
    return words(_mm512_shuffle_epi8(raw(x), _mm512_broadcast_i32x4(order)));
  }
  static Words multiply32(Words a, Words b) { return words(_mm512_mul_epu32(raw(a), raw(b))); }
  static Words wrap(Words x, Words m) { return words(_mm512_min_epu64(raw(x), raw(x - m))); }
  static Words wrap32(Words x, Words m) { return wrap(x, m); }
  static Words bit_mask(Words x, Words i) {
    return -(words(_mm512_rorv_epi64(raw(x), raw(i))) & 1);
  }
  static Words reverse(Words x) {
    const Words order = Words{7, 6, 5, 4, 3, 2, 1, 0} * 0x0808080808080808 + 0x0001020304050607;
    return words(_mm512_permutexvar_epi8(raw(order), raw(x)));
  }
  static Words keep_bytes(Words x, u64 bits) { return words(_mm512_maskz_mov_epi8(bits, raw(x))); }
};

}  // namespace

constinit const BatchKernels vaes_avx512_batch = kernel::batch_kernels<VaesAvx512>();

}  // namespace ff
