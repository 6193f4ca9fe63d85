// The AES unit's limit: AES-256 blocks in a bare loop, with no other work. It shares no code with
// the library. Each block's output is its next input, so that no round can be optimised away.
#include <openssl/evp.h>

#ifdef __x86_64__
#include <immintrin.h>
#elif defined(__aarch64__)
#include <arm_neon.h>
#endif

#include <memory>
#include <stdexcept>

#include "suite.hpp"

namespace bench {
namespace {

constexpr std::size_t passes = 1024;
constexpr std::size_t rounds = 14;

template <std::size_t Bytes>
struct Vector {
  using Type [[gnu::vector_size(Bytes)]] = long long;
};

// Enciphers `Width` independent vectors `passes` times. Each instruction set's loop must itself be
// compiled for that set, which a template cannot ask for.
#define BARE_LOOP(NAME, TARGET, BYTES, FIRST, MIDDLE, LAST)                                 \
  template <std::size_t Width>                                                              \
  [[gnu::target(TARGET)]] void NAME() {                                                     \
    Vector<BYTES>::Type keys[rounds + 1] = {};                                              \
    Vector<BYTES>::Type memory[Width] = {};                                                 \
    asm volatile("" : : "r"(keys), "r"(memory) : "memory"); /* the contents are unknown */  \
    Vector<BYTES>::Type blocks[Width];                                                      \
    _Pragma("GCC unroll 16") for (std::size_t i = 0; i < Width; ++i) blocks[i] = memory[i]; \
    for (std::size_t pass = 0; pass < passes; ++pass) {                                     \
      asm volatile("" : : : "memory"); /* keys stay in memory, and blocks in registers */   \
      _Pragma("GCC unroll 16") for (std::size_t round = 0; round <= rounds; ++round) {      \
        const auto key = keys[round];                                                       \
        _Pragma("GCC unroll 16") for (auto& x : blocks) {                                   \
          x = round == 0 ? (FIRST) : round < rounds ? (MIDDLE) : (LAST);                    \
        }                                                                                   \
      }                                                                                     \
    }                                                                                       \
    _Pragma("GCC unroll 16") for (std::size_t i = 0; i < Width; ++i) memory[i] = blocks[i]; \
    asm volatile("" : : "r"(memory) : "memory"); /* the result is used */                   \
  }

#ifdef __x86_64__
BARE_LOOP(loop_128, "aes", 16, x ^ key, _mm_aesenc_si128(x, key), _mm_aesenclast_si128(x, key))
BARE_LOOP(loop_256, "vaes,avx2", 32, x ^ key, _mm256_aesenc_epi128(x, key),
          _mm256_aesenclast_epi128(x, key))
BARE_LOOP(loop_512, "vaes,avx512f", 64, x ^ key, _mm512_aesenc_epi128(x, key),
          _mm512_aesenclast_epi128(x, key))
#elif defined(__aarch64__)
// meson.build enables the AES instructions for this file, since older arm_neon.h needs that.
using Block = Vector<16>::Type;
Block sub_bytes(Block x, Block key) { return Block(vaeseq_u8(uint8x16_t(x), uint8x16_t(key))); }
Block mix_columns(Block x) { return Block(vaesmcq_u8(uint8x16_t(x))); }
BARE_LOOP(loop_128, "arch=armv8-a+crypto", 16, mix_columns(sub_bytes(x, key)),
          round < rounds - 1 ? mix_columns(sub_bytes(x, key)) : sub_bytes(x, key), x ^ key)
#endif

// ECB over `blocks` blocks, `passes` times, on a context that is keyed once.
auto evp_loop(std::size_t blocks) {
  const std::shared_ptr<EVP_CIPHER_CTX> context(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free);
  if (EVP_EncryptInit_ex(context.get(), EVP_aes_256_ecb(), nullptr, secret.data(), nullptr) != 1) {
    throw std::runtime_error("OpenSSL has no AES-256");
  }
  return [context, data = std::vector<unsigned char>(16 * blocks)]() mutable {
    int size = static_cast<int>(data.size());
    for (std::size_t pass = 0; pass < passes; ++pass) {
      EVP_EncryptUpdate(context.get(), data.data(), &size, data.data(), size);
    }
  };
}

}  // namespace

void add_limits(const Suite& suite) {
  if (suite.backend() == "openssl") {
    constexpr std::size_t blocks = 256;
    suite.add("limit/pipelined", passes * blocks, [] { return evp_loop(blocks); });
    suite.add("limit/chained", passes, [] { return evp_loop(1); });
    return;
  }
#if defined(__x86_64__) || defined(__aarch64__)
  constexpr std::size_t width = 12;  // enough to fill any AES unit, and fits 16 registers
  std::size_t blocks = width;
  void (*pipelined)() = loop_128<width>;
#ifdef __x86_64__
  if (suite.backend() == "vaes-avx2") {
    blocks = 2 * width;
    pipelined = loop_256<width>;
  } else if (suite.backend() == "vaes-avx512") {
    blocks = 4 * width;
    pipelined = loop_512<width>;
  }
#endif
  suite.add("limit/pipelined", passes * blocks, [pipelined] { return pipelined; });
  suite.add("limit/chained", passes, [] { return loop_128<1>; });
#endif
}

}  // namespace bench
