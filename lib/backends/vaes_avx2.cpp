// VAES on 256-bit vectors, with AVX2.
#include <immintrin.h>

#include "backends/kernel_tables.hpp"

namespace ff {
namespace {

struct VaesAvx2 {
  using Words = u64 __attribute__((vector_size(32)));
  using Words32 = u32 __attribute__((vector_size(32)));
  using Aes = kernel::HardwareAes<VaesAvx2>;
  static constexpr size_t in_flight = 8;  // two AES units, with a latency of four cycles each

  static __m256i raw(Words x) { return reinterpret_cast<__m256i>(x); }
  static Words words(__m256i x) { return reinterpret_cast<Words>(x); }

  static Words broadcast_block(const u32* block) {
    return words(_mm256_broadcastsi128_si256(*reinterpret_cast<const __m128i*>(block)));
  }
  static Words begin(Words x, Words key) { return x ^ key; }
  static Words middle(Words x, Words key) { return words(_mm256_aesenc_epi128(raw(x), raw(key))); }
  static Words finish(Words x, Words before_last, Words last) {
    return words(_mm256_aesenclast_epi128(raw(middle(x, before_last)), raw(last)));
  }
  // AES's last round with a zero key is the S-box and ShiftRows, which leaves equal columns alone.
  static Words substitute(Words x) { return words(_mm256_aesenclast_epi128(raw(x), raw(Words{}))); }

  static Words shuffle(Words x, Words order) {
    return words(_mm256_shuffle_epi8(raw(x), raw(order)));
  }
  static Words zip_low(Words a, Words b) { return words(_mm256_unpacklo_epi64(raw(a), raw(b))); }
  static Words zip_high(Words a, Words b) { return words(_mm256_unpackhi_epi64(raw(a), raw(b))); }
  static Words byte_swap(Words x) {
    const __m128i order = _mm_set_epi64x(0x08090A0B0C0D0E0F, 0x0001020304050607);
    return words(_mm256_shuffle_epi8(raw(x), _mm256_broadcastsi128_si256(order)));
  }
  static Words multiply32(Words a, Words b) { return words(_mm256_mul_epu32(raw(a), raw(b))); }
  // The blend goes by the sign bit of x - m, which is set just where x < m.
  static Words wrap(Words x, Words m) {
    const __m256d less = _mm256_castsi256_pd(raw(x - m));
    return words(_mm256_castpd_si256(_mm256_blendv_pd(less, _mm256_castsi256_pd(raw(x)), less)));
  }
  static Words wrap32(Words x, Words m) {
    return words(_mm256_min_epu32(raw(x), _mm256_sub_epi32(raw(x), raw(m))));
  }
  static Words bit_mask(Words x, Words i) { return -(x >> (i & 63) & 1); }
  static Words reverse(Words x) { return words(_mm256_permute4x64_epi64(raw(byte_swap(x)), 0x1B)); }
  // Copies byte j of `bits` into all of lane j, where byte i then tests its own bit i.
  static Words keep_bytes(Words x, u64 bits) {
    const Words bit = kernel::splat<VaesAvx2>(0x8040201008040201);
    const Words spread = words(_mm256_shuffle_epi8(_mm256_set1_epi32(static_cast<int>(bits)),
                                                   raw(Words{0, 1, 2, 3} * 0x0101010101010101)));
    return x & words(_mm256_cmpeq_epi8(raw(spread & bit), raw(bit)));
  }
};

}  // namespace

constinit const BatchKernels vaes_avx2_batch = kernel::batch_kernels<VaesAvx2>();

}  // namespace ff
