// AES-NI on 128-bit vectors, with SSE4.1.
#include <immintrin.h>

#include "backends/kernel_tables.hpp"

namespace ff {
namespace {

struct AesNi {
  using Words = u64 __attribute__((vector_size(16)));
  using Words32 = u32 __attribute__((vector_size(16)));
  using Aes = kernel::HardwareAes<AesNi>;
  static constexpr size_t in_flight = 8;  // two AES units, with a latency of four cycles each

  static __m128i raw(Words x) { return reinterpret_cast<__m128i>(x); }
  static Words words(__m128i x) { return reinterpret_cast<Words>(x); }
  static Words shuffle(Words x, Words order) { return words(_mm_shuffle_epi8(raw(x), raw(order))); }

  static Words broadcast_block(const u32* block) { return kernel::load<AesNi>(block); }
  static Words begin(Words x, Words key) { return x ^ key; }
  static Words middle(Words x, Words key) { return words(_mm_aesenc_si128(raw(x), raw(key))); }
  static Words finish(Words x, Words before_last, Words last) {
    return words(_mm_aesenclast_si128(raw(middle(x, before_last)), raw(last)));
  }
  // ShiftRows changes nothing when the four columns are equal.
  static Words substitute(Words x) { return words(_mm_aesenclast_si128(raw(x), raw(Words{}))); }

  static Words zip_low(Words a, Words b) { return words(_mm_unpacklo_epi64(raw(a), raw(b))); }
  static Words zip_high(Words a, Words b) { return words(_mm_unpackhi_epi64(raw(a), raw(b))); }
  static Words byte_swap(Words x) {
    return shuffle(x, Words{0x0001020304050607, 0x08090A0B0C0D0E0F});
  }
  static Words multiply32(Words a, Words b) { return words(_mm_mul_epu32(raw(a), raw(b))); }
  static Words wrap(Words x, Words m) {
    const __m128d less = _mm_castsi128_pd(raw(x - m));
    return words(_mm_castpd_si128(_mm_blendv_pd(less, _mm_castsi128_pd(raw(x)), less)));
  }
  static Words wrap32(Words x, Words m) {
    return words(_mm_min_epu32(raw(x), _mm_sub_epi32(raw(x), raw(m))));
  }
  // SSE has no shift by a count per lane, so shuffles pick the byte and then the bit.
  static Words bit_mask(Words x, Words i) {
    const Words byte = shuffle(x, (i >> 3 & 7) | Words{0, 8});
    const Words bit = shuffle(Words{0x8040201008040201, 0}, i & 7) & 0xFF;
    return words(_mm_cmpeq_epi64(raw(byte & bit), raw(bit)));
  }
  static Words reverse(Words x) {
    return shuffle(x, Words{0x08090A0B0C0D0E0F, 0x0001020304050607});
  }
  static Words keep_bytes(Words x, u64 bits) {
    const Words bit = kernel::splat<AesNi>(0x8040201008040201);
    const Words spread = shuffle(Words{bits, 0}, Words{0, 0x0101010101010101});
    return x & words(_mm_cmpeq_epi8(raw(spread & bit), raw(bit)));
  }
};

}  // namespace

constinit const SerialKernels aesni_serial =
    kernel::serial_kernels<AesNi>(kernel::expand_key<AesNi>);
constinit const BatchKernels aesni_batch = kernel::batch_kernels<AesNi>();

}  // namespace ff
