#include "backends/backend.hpp"

#ifdef __x86_64__
#include <cpuid.h>
#elif defined(__aarch64__) && defined(__linux__)
#include <sys/auxv.h>
#endif

#include <cstdlib>
#include <string_view>

#include "support/error.hpp"

namespace ff {
namespace {

#ifdef __x86_64__

// The CPU is asked directly, because Zig's runtime, which the wheels link, makes
// __builtin_cpu_supports false for every feature.
struct Features {
  unsigned leaf1_ecx = 0;
  unsigned leaf7_ebx = 0;
  unsigned leaf7_ecx = 0;
  unsigned saved_registers = 0;  // XCR0: those that the operating system saves for each thread
};

constexpr unsigned ymm_registers = 0x06;  // the XMM registers, and the upper halves of YMM
constexpr unsigned zmm_registers = 0xe0;  // the masks, the upper halves of ZMM, and ZMM16 to ZMM31

Features read_features() {
  Features found;
  unsigned eax = 0;
  unsigned ebx = 0;
  unsigned edx = 0;
  // A leaf that the CPU lacks leaves its outputs at zero.
  __get_cpuid(1, &eax, &ebx, &found.leaf1_ecx, &edx);
  __get_cpuid_count(7, 0, &eax, &found.leaf7_ebx, &found.leaf7_ecx, &edx);
  if ((found.leaf1_ecx & bit_OSXSAVE) != 0) {  // without it, XGETBV faults
    __asm__ volatile("xgetbv" : "=a"(found.saved_registers), "=d"(edx) : "c"(0));
  }
  return found;
}

bool has(const Features& needed) {
  static const Features found = read_features();  // CPUID is slow in a virtual machine: ask once
  return (needed.leaf1_ecx & ~found.leaf1_ecx) == 0 && (needed.leaf7_ebx & ~found.leaf7_ebx) == 0 &&
         (needed.leaf7_ecx & ~found.leaf7_ecx) == 0 &&
         (needed.saved_registers & ~found.saved_registers) == 0;
}

bool has_aesni() { return has({.leaf1_ecx = bit_AES | bit_SSE3 | bit_SSSE3 | bit_SSE4_1}); }

bool has_vaes_avx2() {
  return has_aesni() && has({.leaf1_ecx = bit_SSE4_2 | bit_POPCNT | bit_AVX,
                             .leaf7_ebx = bit_AVX2 | bit_BMI2,
                             .leaf7_ecx = bit_VAES,
                             .saved_registers = ymm_registers});
}

bool has_vaes_avx512() {
  return has_vaes_avx2() && has({.leaf1_ecx = bit_FMA | bit_F16C,
                                 .leaf7_ebx = bit_AVX512F | bit_AVX512BW | bit_AVX512DQ,
                                 .leaf7_ecx = bit_AVX512VBMI,
                                 .saved_registers = zmm_registers});
}

#elif defined(__aarch64__)

bool has_armv8_aes() {
#ifdef __linux__
  constexpr auto features = HWCAP_AES | HWCAP_SHA2;  // both come with +crypto
  return (getauxval(AT_HWCAP) & features) == features;
#elif defined(__APPLE__)
  return true;
#else
  return false;
#endif
}

#endif

bool always() { return true; }

constexpr Backend ranked[] = {
#ifdef __x86_64__
    {"vaes-avx512", has_vaes_avx512, aesni_serial, vaes_avx512_batch},
    {"vaes-avx2", has_vaes_avx2, aesni_serial, vaes_avx2_batch},
    {"aesni", has_aesni, aesni_serial, aesni_batch},
#elif defined(__aarch64__)
    {"armv8", has_armv8_aes, armv8_serial, armv8_batch},
#endif
    {"openssl", always, openssl_serial, openssl_batch},
};

}  // namespace

std::span<const Backend> backends() { return ranked; }

const Backend& chosen_backend() {
  const char* const variable = std::getenv("FFPERM_BACKEND");
  const std::string_view forced = variable != nullptr ? variable : "";
  for (const Backend& backend : ranked) {
    if ((forced.empty() || forced == backend.name) && backend.usable()) return backend;
  }
  throw Error(Cause::backend);
}

}  // namespace ff
