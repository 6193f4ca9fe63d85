// Every way to iterate many values gives what single calls give.
#include "helpers/backends.hpp"
#include "helpers/test_key.hpp"

namespace ff::test {
namespace {

using enum Direction;

FF_BACKEND_SUITE(Batches);

// Both sides of the sizes at which a batch is cut into vectors, tiles and pieces.
constexpr size_t batch_sizes[] = {0,  1,  2,  7,  8,   9,   15,  16,  17,  31,   32,   33,   47,
                                  48, 63, 64, 65, 127, 129, 255, 256, 257, 1025, 2047, 2048, 2049};

// Both sides of each change of cipher, radix and width of a half. 10^6 + 1 and 2^32 + 1 often fall
// outside N.
Bigs ff1_domains() {
  Bigs domains = {1000000, 1000001, 1000000007, power(10, 9), power(10, 16), power(10, 19)};
  for (const size_t bits : {20U, 24U, 32U, 48U, 62U, 63U, 64U}) {
    domains.insert(domains.end(), {power(2, bits) - 1, power(2, bits)});
    if (bits < 64) domains.push_back(power(2, bits) + 1);
  }
  return domains;
}

template <class Values>
Values first(const Values& values, size_t count) {
  return {values.begin(), values.begin() + static_cast<std::ptrdiff_t>(count)};
}

void check_counts(const Big& n, size_t most) {
  SCOPED_TRACE(n);
  Random random;
  const TestKey key({n});
  const Words x = narrowed(random.values(n, most));
  const i64 m = random.step();
  Words y = x;
  for (u64& value : y) value = key.encrypt(value, m);
  for (const size_t count : batch_sizes) {
    if (count > most) break;
    ASSERT_EQ(key.batch(encrypt, first(x, count), m), first(y, count)) << count;
    ASSERT_EQ(key.batch(decrypt, first(y, count), m), first(x, count)) << count;
  }
}

TEST_P(Batches, OfAnyCountEqualSingleCallsOnFf1) {
  for (const Big& n : ff1_domains()) check_counts(n, 2049);
}

TEST_P(Batches, OfAnyCountEqualSingleCallsOnSometimesRecurse) {
  for (const u64 n : {1U, 2U, 3U, 127U, 128U, 129U, 65537U, 999999U}) check_counts(n, 65);
  check_counts(10000, 257);
}

TEST_P(Batches, EqualSingleCallsForAnyStepAndShape) {
  Random random;
  for (const Big& n : {Big(1000001), power(10, 16), power(2, 64) - 1, power(2, 64)}) {
    const Words x = narrowed(random.values(n, 300));
    for (const KeySpec& spec : every_shape(n)) {
      const TestKey key(spec);
      for (const i64 m : {i64{0}, i64{1}, i64{-1}, i64{2}, i64{1000000000000000000}, min_i64,
                          max_i64, random.step()}) {
        Words expected = x;
        for (u64& value : expected) value = key.encrypt(value, m);
        Words values = x;
        key.encrypt_in_place(values, m);
        ASSERT_EQ(values, expected) << spec << ", m = " << m;
        key.decrypt_in_place(values, m);
        ASSERT_EQ(values, x) << spec << ", m = " << m;
      }
    }
  }
}

TEST_P(Batches, WithAStepPerRowEqualSingleCalls) {
  Random random;
  for (const Big& n : {Big(1000), Big(1000001), power(10, 16), power(2, 64)}) {
    const TestKey key({n});
    const Words x = narrowed(random.values(n, n == 1000 ? 70 : 4200));
    std::vector<i64> m = {min_i64, max_i64, 0};
    while (m.size() < x.size()) m.push_back(random.step());
    Words y;
    for (size_t i = 0; i < x.size(); ++i) y.push_back(key.encrypt(x[i], m[i]));
    EXPECT_EQ(key.each(encrypt, x, m), y) << n;
    EXPECT_EQ(key.each(decrypt, y, m), x) << n;
  }
}

TEST_P(Batches, OfWideValuesEqualSingleCalls) {
  Random random;
  for (const Big& n : {power(10, 16), power(2, 64) + 1, power(2, 80), power(2, 96) - 1,
                       power(2, 96), power(2, 96) + 1, power(10, 38), power(2, 127),
                       power(2, 128) - 1, power(2, 128), power(2, 128) + 1}) {
    const TestKey key({n});
    const Bigs x = random.values(n, n > power(2, 128) ? 9 : 1025);
    const Integer m(random.big_below(n * n), random.below(2) == 0);
    Bigs y;
    for (const Big& value : x) y.push_back(key.iterate(value, m));
    for (const size_t count : batch_sizes) {
      if (count > x.size()) break;
      ASSERT_EQ(key.wide(encrypt, first(x, count), {m}), first(y, count)) << n << ", " << count;
      ASSERT_EQ(key.wide(decrypt, first(y, count), {m}), first(x, count)) << n << ", " << count;
    }
  }
}

TEST_P(Batches, WithATweakPerRowEqualFreshKeys) {
  Random random;
  for (const Big& n : {Big(1), Big(100), Big(1000001), power(10, 16), power(2, 64),
                       power(2, 64) + 1, power(2, 128), power(10, 40)}) {
    const bool slow = n < 1000000 || n > power(2, 128);
    const Bigs x = random.values(n, slow ? 6 : 70);
    for (KeySpec spec : every_shape(n)) {
      const TestKey key(spec);
      Texts tweaks;
      std::vector<Integer> m;
      Bigs y;
      for (const Big& value : x) {
        // Lengths from 0 to past two BLAKE2b blocks, and some rows with their neighbour's tweak.
        if (tweaks.size() % 5 != 0) spec.tweak = random.text(random.below(300));
        tweaks.push_back(spec.tweak);
        m.emplace_back(random.step());
        y.push_back(TestKey(spec).iterate(value, m.back()));
      }
      EXPECT_EQ(key.wide(encrypt, x, m, tweaks), y) << spec;
      EXPECT_EQ(key.wide(decrypt, y, m, tweaks), x) << spec;
    }
  }
}

TEST_P(Batches, WithATweakPerRowKeepTheirRowsAcrossPieces) {
  Random random;
  const TestKey key({power(10, 16)});
  const Words x = narrowed(random.values(power(10, 16), 2100));
  Texts tweaks;
  Words y;
  for (const u64 value : x) {
    tweaks.push_back(random.text(random.below(20)));
    y.push_back(key.each(encrypt, {value}, {5}, {tweaks.back()}).front());
  }
  EXPECT_EQ(key.each(encrypt, x, {5}, tweaks), y);
}

TEST_P(Batches, WithOneTweakEqualAFreshKey) {
  for (const u64 n : {u64{500}, u64{10000000000000000}}) {
    const Words x = narrowed(Random().values(n, 70));
    EXPECT_EQ(TestKey({n}).each(encrypt, x, {3}, {"column"}),
              TestKey({.n = n, .tweak = "column"}).batch(encrypt, x, 3));
  }
}

}  // namespace
}  // namespace ff::test
