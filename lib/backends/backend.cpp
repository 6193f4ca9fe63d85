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

// __builtin_cpu_supports also checks that the operating system saves the registers.
bool has_aesni() {
  __builtin_cpu_init();  // the caller may be a static constructor
  return __builtin_cpu_supports("aes") && __builtin_cpu_supports("sse3") &&
         __builtin_cpu_supports("ssse3") && __builtin_cpu_supports("sse4.1");
}

bool has_vaes_avx2() {
  // Older compilers have no name for this feature. CPUID is slow in a virtual machine: ask once.
  static const bool vaes = [] {
    unsigned eax = 0;
    unsigned ebx = 0;
    unsigned ecx = 0;
    unsigned edx = 0;
    return __get_cpuid_count(7, 0, &eax, &ebx, &ecx, &edx) != 0 && (ecx & bit_VAES) != 0;
  }();
  return vaes && has_aesni() && __builtin_cpu_supports("sse4.2") &&
         __builtin_cpu_supports("popcnt") && __builtin_cpu_supports("avx") &&
         __builtin_cpu_supports("avx2") && __builtin_cpu_supports("bmi2");
}

bool has_vaes_avx512() {
  return has_vaes_avx2() && __builtin_cpu_supports("fma") && __builtin_cpu_supports("avx512f") &&
         __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
         __builtin_cpu_supports("avx512vbmi");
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
