// A caller built against a shorter options struct gets the defaults for the fields that it lacks.
// Its struct ends where an unreadable page begins, so a read past the end is a crash.
#include <gtest/gtest.h>
#include <sys/mman.h>
#include <unistd.h>

#include <cstring>

#include "faults/secret.hpp"
#include "ffperm.hpp"
#include "helpers/values.hpp"

namespace ff::test {
namespace {

// Cuts `full` to each size, and compares result(options) with that of a whole struct whose missing
// fields are zero.
template <class Options, class Result>
void check_every_size(const Options& full, const Result& result) {
  const auto page = static_cast<size_t>(sysconf(_SC_PAGESIZE));
  auto* const pages = static_cast<u8*>(
      mmap(nullptr, 2 * page, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  ASSERT_EQ(mprotect(pages + page, page, PROT_NONE), 0);
  for (size_t size = sizeof(size_t); size <= sizeof full; size += sizeof(size_t)) {
    u8* const old = pages + page - size;
    std::memcpy(old, &full, size);
    std::memcpy(old, &size, sizeof size);
    Options padded{};
    std::memcpy(&padded, &full, size);
    EXPECT_EQ(result(reinterpret_cast<const Options*>(old)), result(&padded)) << size;
  }
  munmap(pages, 2 * page);
}

TEST(OldCaller, MakesAKey) {
  ff_options full = FF_OPTIONS_INIT;
  full.tweak = secret.data();
  full.tweak_len = 5;
  full.shape = FF_SHAPE_CYCLE;
  check_every_size(full, [](const ff_options* options) {
    ff_key* key = nullptr;
    u64 y = 0;
    EXPECT_EQ(ff_key_new(&key, secret.data(), secret.size(), max_u64, options), FF_OK);
    EXPECT_EQ(ff_encrypt(key, 1, 1, &y), FF_OK);
    ff_key_free(key);
    return y;
  });
}

TEST(OldCaller, MakesAnFf1) {
  ff_ff1_options full = FF_FF1_OPTIONS_INIT;
  full.allow_small_domain = 1;
  check_every_size(full, [](const ff_ff1_options* options) {
    ff_ff1* ff1 = nullptr;
    u16 digits[3] = {};
    EXPECT_EQ(ff_ff1_new(&ff1, secret.data(), secret.size(), 10, options), FF_OK);
    const ff_status status = ff_ff1_encrypt(ff1, digits, 3, nullptr, 0, digits, nullptr);
    ff_ff1_free(ff1);
    return status;
  });
}

TEST(OldCaller, MakesACipher) {
  ff_cipher_options full = FF_CIPHER_OPTIONS_INIT;
  full.tweak = secret.data();
  full.tweak_len = 5;
  full.min_domain = max_u64;
  check_every_size(full, [](const ff_cipher_options* options) {
    ff_cipher* cipher = nullptr;
    std::string text = "0123456789";
    size_t size = text.size();
    EXPECT_EQ(ff_cipher_new(&cipher, secret.data(), secret.size(), "digits", 6, options, nullptr),
              FF_OK);
    const ff_status status =
        ff_cipher_encrypt(cipher, text.data(), size, 1, text.data(), size, &size, nullptr);
    ff_cipher_free(cipher);
    return std::pair(status, text);
  });
}

}  // namespace
}  // namespace ff::test
