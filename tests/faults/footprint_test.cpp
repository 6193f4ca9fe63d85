// What ffperm.h and the docs promise about memory.
#include "faults/heap.hpp"
#include "faults/secret.hpp"
#include "ffperm.hpp"
#include "helpers/backends.hpp"
#include "helpers/values.hpp"

namespace ff::test {
namespace {

FF_BACKEND_SUITE(Footprint);

constexpr size_t rows = 3000;  // more than one piece

// The requests of call(), which must succeed.
template <class Call>
size_t requests_of(const Call& call) {
  const size_t before = heap::requests();
  const ff_status status = call();
  const size_t requests = heap::requests() - before;
  EXPECT_EQ(status, FF_OK);
  return requests;
}

#define EXPECT_NO_ALLOCATION(call) EXPECT_EQ(requests_of([&] { return call; }), 0U) << #call

TEST_P(Footprint, WordCallsAllocateNothing) {
  const TextColumn column({"a", "bc"});
  const ff_strings row_tweaks = column.view();
  const std::vector<i64> m(rows, -5);
  for (const u64 n : {u64{1000}, u64{1'000'001}, u64{10'000'000'000'000'000}, max_u64}) {
    const ffperm::Key handle(secret, n);  // this also readies the thread's OpenSSL context
    const ff_key* const key = handle.get();
    Words values(rows, 3);
    u64* const x = values.data();
    EXPECT_NO_ALLOCATION(ff_encrypt(key, 3, max_i64, x));
    EXPECT_NO_ALLOCATION(ff_decrypt(key, 3, min_i64, x));
    EXPECT_NO_ALLOCATION(ff_encrypt_batch(key, x, rows, 1, x, nullptr));
    EXPECT_NO_ALLOCATION(ff_decrypt_each(key, x, rows, m.data(), rows, nullptr, x, nullptr));
    EXPECT_NO_ALLOCATION(ff_encrypt_each(key, x, 2, m.data(), 2, &row_tweaks, x, nullptr));
    EXPECT_NO_ALLOCATION(ff_rekey(key, key, x, 2, 1, x, nullptr));
    EXPECT_NO_ALLOCATION(ff_orbit(key, 3, rows, 0, 1, x));
  }
}

TEST_P(Footprint, WideCallsAllocateOnlyAbove128Bits) {
  constexpr size_t width = 17;
  const ff_int m{secret.data(), secret.size(), 1};
  ByteString n(width);
  ByteString values(rows * width);
  u8* const x = values.data();

  n.front() = 1;
  const ffperm::Key key(secret, n);
  EXPECT_NO_ALLOCATION(ff_encrypt_wide(key.get(), x, width, rows, &m, 1, nullptr, x, nullptr));
  EXPECT_NO_ALLOCATION(ff_orbit_wide(key.get(), x, width, rows, &m, &m, x));

  n.back() = 1;
  const ffperm::Key larger(secret, n);
  EXPECT_GT(requests_of([&] {
              return ff_encrypt_wide(larger.get(), x, width, 1, &m, 1, nullptr, x, nullptr);
            }),
            0U);
}

TEST_P(Footprint, AKeyForSixteenDigitsTakesAtMost4KiB) {
  constexpr u64 n = 10'000'000'000'000'000;
  const ffperm::Key first(secret, n);
  ByteString varied = secret;
  for (int i = 0; i < 256; ++i) {
    varied[0] = static_cast<u8>(i);
    const size_t before = heap::live_bytes();
    const ffperm::Key key(varied, n);
    const size_t size = heap::live_bytes() - before;
    EXPECT_GT(size, 0U);
    EXPECT_LE(size, 4096U) << "with " << key.cycle_structure().size() << " cycles";
  }
}

}  // namespace
}  // namespace ff::test
