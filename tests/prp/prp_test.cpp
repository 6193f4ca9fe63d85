// PRP(key, S): cycle walking over FF1, and Sometimes-Recurse, against the plain reference.
#include "prp/prp.hpp"

#include "helpers/backends.hpp"
#include "helpers/reference_permutation.hpp"
#include "helpers/values.hpp"
#include "key/key.hpp"

namespace ff::test {
namespace {

using enum Direction;

FF_BACKEND_SUITE(CycleWalking);
FF_BACKEND_SUITE(SometimesRecurse);

const ByteString prp_key = Random().bytes(32);

template <class T>
std::vector<T> applied(const Prp<T>& prp, Direction direction, std::vector<T> values) {
  prp.apply(direction, std::span(values));
  return values;
}

// Both directions, singly and as one batch.
template <class T>
void check_values(const Backend& backend, const Big& size, const Bigs& values) {
  const Domain<T> domain(narrow<T>(size - 1));
  const Prp<T> prp(domain, backend, prp_key);
  std::vector<T> x;
  std::vector<T> y;
  for (const Big& value : values) {
    x.push_back(narrow<T>(value));
    y.push_back(narrow<T>(reference::prp(prp_key, size, value)));
    ASSERT_EQ(Big(prp.apply(encrypt, x.back())), Big(y.back())) << value << " of " << size;
    ASSERT_EQ(Big(prp.apply(decrypt, y.back())), value) << size;
  }
  EXPECT_TRUE(applied(prp, encrypt, x) == y) << size;
  EXPECT_TRUE(applied(prp, decrypt, y) == x) << size;
}

void check_size(const Backend& backend, const Big& size, size_t count) {
  with_value_type(size, [&]<class T>(std::type_identity<T>) {
    check_values<T>(backend, size, Random().values(size, count));
  });
}

TEST_P(CycleWalking, MatchesTheReferenceAroundEachPowerOfTwo) {
  for (size_t bits = 20; bits <= 130; ++bits) {
    const Big size = power(2, bits);
    for (const Big& near : {size - 1, size, size + 1}) check_size(backend(), near, 3);
  }
}

TEST_P(CycleWalking, MatchesTheReferenceAtEachPowerOfTen) {
  for (size_t digits = 6; digits <= 40; ++digits) check_size(backend(), power(10, digits), 9);
}

// Long enough for several groups of the widest vectors and a tail, with halves on both sides of
// each bound at which the kernels reduce in another way.
TEST_P(CycleWalking, LongBatchesMatchTheReference) {
  for (const u64 radix : {257U, 10000U, 32767U, 32768U, 32769U, 65535U, 65536U}) {
    check_size(backend(), power(radix, 4), 107);
  }
}

TEST_P(CycleWalking, MatchesTheReferenceUpToTheLargestDomain) {
  for (const size_t bits : {160U, 192U, 193U, 256U, 1000U, 4096U}) {
    check_size(backend(), power(2, bits) - 1, 2);
    check_size(backend(), power(2, bits), 2);
  }
}

// Just above radix^length, the next radix leaves the most outside: 0.2% of values at 10^6 + 1, and
// 1.6% at 2^32 + 1. A few in this many repeat twice.
TEST_P(CycleWalking, BatchesWalkBackLikeSingleCalls) {
  Random random;
  for (const u64 size : {u64{1000001}, (u64{1} << 32) + 1}) {
    const Domain<u64> domain(size - 1);
    const Prp<u64> prp(domain, backend(), prp_key);
    Words x(20000);
    for (u64& value : x) value = random.below(size);
    Words y = x;
    for (u64& value : y) value = prp.apply(encrypt, value);
    EXPECT_LT(std::ranges::max(y), size);
    EXPECT_EQ(applied(prp, encrypt, x), y);
    EXPECT_EQ(applied(prp, decrypt, y), x);
  }
}

TEST_P(CycleWalking, ABatchMayHoldNothingButValuesThatRepeat) {
  constexpr u64 size = (u64{1} << 32) + 1;
  const Domain<u64> domain(size - 1);
  const Domain<u64> covering(power_minus_one<u64>(257, 4));
  const Prp<u64> prp(domain, backend(), prp_key);
  const Prp<u64> one_step(covering, backend(), prp_key);
  Words x;
  Words y;
  for (u64 outside = size; x.size() < 2100; ++outside) {
    const u64 before = one_step.apply(decrypt, outside);
    if (before >= size) continue;
    x.push_back(before);
    y.push_back(outside);
    while (y.back() >= size) y.back() = one_step.apply(encrypt, y.back());
  }
  EXPECT_EQ(applied(prp, encrypt, x), y);
  EXPECT_EQ(applied(prp, decrypt, y), x);
}

TEST_P(SometimesRecurse, MatchesTheReference) {
  for (const u64 size : {1U, 2U, 3U, 5U})
    check_values<u64>(backend(), size, widened(all_below(size)));
  for (const u64 size : {127U, 128U, 129U, 1000U, 65537U, 999999U}) check_size(backend(), size, 5);
}

TEST_P(SometimesRecurse, MatchesTheReferenceOnItsDeepestLevels) {
  constexpr u64 size = 999999;
  const Domain<u64> domain(size - 1);
  const Prp<u64> prp(domain, backend(), prp_key);
  check_values<u64>(backend(), size, widened(applied(prp, decrypt, {0, 1, 2})));
}

// Sizes on both sides of a vector, of a block's 128 pairs, and of each byte of a table's entries.
TEST_P(SometimesRecurse, TablesGiveTheSameMapping) {
  for (const u64 size : {1U,   2U,   3U,   15U,  16U,  17U,   63U,   64U,    65U,    127U,
                         128U, 129U, 255U, 256U, 257U, 2049U, 4100U, 65536U, 65537U, 300000U}) {
    const Domain<u64> domain(size - 1);
    const Prp<u64> plain(domain, backend(), prp_key);
    Prp<u64> tables(domain, backend(), prp_key);
    tables.precompute();
    const Words all = all_below(size);
    ASSERT_EQ(applied(tables, decrypt, applied(tables, encrypt, all)), all);
    const Words x = size < 5000 ? all : narrowed(Random().values(size, 500));
    ASSERT_EQ(applied(plain, encrypt, x), applied(tables, encrypt, x)) << size;
    ASSERT_EQ(applied(plain, decrypt, x), applied(tables, decrypt, x)) << size;
  }
}

}  // namespace
}  // namespace ff::test
