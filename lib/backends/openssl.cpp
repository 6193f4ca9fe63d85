// The back end for any CPU: OpenSSL's AES, and lane arithmetic in plain C++.
#include "backends/evp_aes.hpp"
#include "backends/kernel_tables.hpp"

namespace ff {
namespace {

struct Portable {
  using Words = u64 __attribute__((vector_size(16)));
  using Aes = EvpAes;
  static constexpr size_t in_flight = 32;  // spreads the cost of an EVP call

  static Words zip_low(Words a, Words b) { return Words{a[0], b[0]}; }
  static Words zip_high(Words a, Words b) { return Words{a[1], b[1]}; }
  static Words byte_swap(Words x) {
    return Words{__builtin_bswap64(x[0]), __builtin_bswap64(x[1])};
  }
  static Words multiply32(Words a, Words b) { return (a & 0xFFFFFFFF) * (b & 0xFFFFFFFF); }
  static Words wrap(Words x, Words m) { return x - m + (m & -((x - m) >> 63)); }
  static Words wrap32(Words x, Words m) { return wrap(x, m); }
  static Words bit_mask(Words x, Words i) {
    return -(Words{opaque(x[0] >> (i[0] & 63)), opaque(x[1] >> (i[1] & 63))} & 1);
  }
  static Words reverse(Words x) { return byte_swap(Words{x[1], x[0]}); }
  static Words keep_bytes(Words x, u64 bits) {
    const Words spread = Words{bits & 0xFF, bits >> 8 & 0xFF} * 0x0101010101010101;
    const Words set = ((spread & 0x8040201008040201) + 0x7F7F7F7F7F7F7F7F) >> 7;
    return x & ((set & 0x0101010101010101) * 0xFF);
  }
};

void keep_key(const u8* key, size_t size, AesKey& schedule) {
  __builtin_memcpy(schedule.words, key, size);
  schedule.rounds = static_cast<unsigned>(size / 4 + 6);
}

}  // namespace

constinit const SerialKernels openssl_serial = kernel::serial_kernels<Portable>(keep_key);
constinit const BatchKernels openssl_batch = kernel::batch_kernels<Portable>();

}  // namespace ff
