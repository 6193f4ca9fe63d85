// The ARMv8 AES instructions, with NEON.
#include <arm_neon.h>

#include "backends/kernel_tables.hpp"

namespace ff {
namespace {

struct Armv8 {
  using Words = uint64x2_t;
  using Words32 = u32 __attribute__((vector_size(16)));
  using Aes = kernel::HardwareAes<Armv8>;
  static constexpr size_t in_flight = 8;

  static uint8x16_t raw(Words x) { return vreinterpretq_u8_u64(x); }
  static Words words(uint8x16_t x) { return vreinterpretq_u64_u8(x); }

  static Words broadcast_block(const u32* block) { return kernel::load<Armv8>(block); }
  static Words begin(Words x, Words key) { return middle(x, key); }
  static Words middle(Words x, Words key) { return words(vaesmcq_u8(vaeseq_u8(raw(x), raw(key)))); }
  static Words finish(Words x, Words before_last, Words last) {
    return words(vaeseq_u8(raw(x), raw(before_last))) ^ last;
  }
  // ShiftRows changes nothing when the four columns are equal.
  static Words substitute(Words x) { return words(vaeseq_u8(raw(x), vdupq_n_u8(0))); }

  static Words shuffle(Words x, Words order) { return words(vqtbl1q_u8(raw(x), raw(order))); }
  static Words zip_low(Words a, Words b) { return vzip1q_u64(a, b); }
  static Words zip_high(Words a, Words b) { return vzip2q_u64(a, b); }
  static Words byte_swap(Words x) { return words(vrev64q_u8(raw(x))); }
  static Words multiply32(Words a, Words b) { return vmull_u32(vmovn_u64(a), vmovn_u64(b)); }
  static Words wrap(Words x, Words m) { return x - (vcgeq_u64(x, m) & m); }
  static Words wrap32(Words x, Words m) {
    const uint32x4_t narrow = vreinterpretq_u32_u64(x);
    return vreinterpretq_u64_u32(vminq_u32(narrow, vsubq_u32(narrow, vreinterpretq_u32_u64(m))));
  }
  static Words bit_mask(Words x, Words i) {
    return vtstq_u64(x, vshlq_u64(vdupq_n_u64(1), vreinterpretq_s64_u64(i & 63)));
  }
  static Words reverse(Words x) { return byte_swap(vextq_u64(x, x, 1)); }
  static Words keep_bytes(Words x, u64 bits) {
    const uint8x16_t spread =
        vcombine_u8(vdup_n_u8(static_cast<u8>(bits)), vdup_n_u8(static_cast<u8>(bits >> 8)));
    return x & words(vtstq_u8(spread, raw(vdupq_n_u64(0x8040201008040201))));
  }
};

}  // namespace

constinit const SerialKernels armv8_serial =
    kernel::serial_kernels<Armv8>(kernel::expand_key<Armv8>);
constinit const BatchKernels armv8_batch = kernel::batch_kernels<Armv8>();

}  // namespace ff
