// Domains too large to list: against the plain reference, and by the laws that iterates obey.
#include <set>

#include "helpers/backends.hpp"
#include "helpers/reference_permutation.hpp"
#include "helpers/test_key.hpp"
#include "key/derivation.hpp"

namespace ff::test {
namespace {

using enum Direction;

FF_BACKEND_SUITE(Permutations);

// Both sides of each change of cipher and of arithmetic.
Bigs domains() {
  return {1000,         1000000,          power(2, 32) + 15, power(2, 61) - 1, max_u64,
          power(2, 64), power(2, 64) + 1, power(2, 128),     power(2, 128) + 1};
}

Big advanced(const Bigs& lengths, const Big& z, const Integer& m) {
  Big start;
  size_t cycle = 0;
  while (z >= start + lengths.at(cycle)) start += lengths[cycle++];
  return start + (z - start + m.modulo(lengths[cycle])) % lengths[cycle];
}

// P^m = D . pi^m . E, so E(P^m(x)) = pi^m(E(x)).
TEST_P(Permutations, MatchTheReference) {
  Random random;
  for (const Big& n : domains()) {
    const KeySpec spec{.n = n, .tweak = random.text(5), .secret = random.bytes(32)};
    const TestKey key(spec);
    const DerivedKeys keys = Derivation(secret_from(spec.secret), n, {}).keys(as_bytes(spec.tweak));
    const Bigs lengths = reference::cycle_lengths(keys.cycles(), n);
    Shape runs;
    for (const Big& length : lengths) runs.push_back({length, 1});
    ASSERT_EQ(key.wide_structure(), runs) << n;
    for (const Big& x : random.values(n, 4)) {
      const Integer m(random.big_below(n * n), random.below(2) == 0);
      EXPECT_EQ(reference::prp(keys.cipher(), n, key.iterate(x, m)),
                advanced(lengths, reference::prp(keys.cipher(), n, x), m));
    }
  }
}

void check_laws(const TestKey& key, const Big& x, const Big& a, const Big& b) {
  const Big y = key.iterate(x, {a, false});
  EXPECT_EQ(key.iterate(y, {b, false}), key.iterate(x, {a + b, false}));
  EXPECT_EQ(key.iterate(y, {a, true}), x);
  const Big length = key.wide_cycle_length(x);
  EXPECT_EQ(key.iterate(x, {length, false}), x);
  EXPECT_EQ(key.iterate(x, 1) == x, length == 1);
  EXPECT_EQ(key.wide_distance(x, y), a % length);
  EXPECT_EQ(key.wide_distance(y, x), Integer(a, true).modulo(length));
}

TEST_P(Permutations, HaveIteratesThatAddUp) {
  Random random;
  for (const Big& n : domains()) {
    for (const KeySpec& spec : every_shape(n)) {
      SCOPED_TRACE(spec);
      const TestKey key(spec);
      for (const Big& x : random.values(n, 3)) {
        check_laws(key, x, random.big_below(n), random.big_below(n * n * n));
      }
    }
  }
}

TEST_P(Permutations, ReachTheLargestDomain) {
  const Big n = power(2, FF_MAX_DOMAIN_BITS);
  const TestKey key({n, FF_SHAPE_CYCLE});
  check_laws(key, n - 1, n / 3, n);
  EXPECT_EQ(key.wide_structure(), (Shape{{n, 1}}));
}

TEST_P(Permutations, GiveNoDistanceBetweenCycles) {
  for (const Big& n : domains()) {
    const TestKey key({n, FF_SHAPE_INVOLUTION});
    const Big partner = key.iterate(0, 1);
    EXPECT_EQ(key.wide_distance(0, partner == 1 ? 2 : 1), std::nullopt) << n;
  }
}

TEST_P(Permutations, HaveOrbitsThatEqualIterates) {
  Random random;
  for (const Big& n : domains()) {
    const size_t count = n < 1000000 || n > power(2, 128) ? 10 : 2100;
    for (const KeySpec& spec : every_shape(n)) {
      const TestKey key(spec);
      const Big x = random.big_below(n);
      const Big start = random.big_below(n * n);
      const Big step = random.big_below(n * n);
      std::vector<Integer> m;
      while (m.size() < count) m.emplace_back(start + step * m.size(), true);
      ASSERT_EQ(key.wide_orbit(x, count, {start, true}, {step, true}),
                key.wide(encrypt, Bigs(count, x), m))
          << spec;
    }
  }
}

TEST_P(Permutations, HaveOrbitsThatGoPast64BitSteps) {
  for (const Big& n : {power(10, 16), power(2, 64)}) {
    const TestKey key({n});
    for (const i64 step : {min_i64, max_i64, i64{0}}) {
      Words expected = {key.encrypt(5, max_i64)};
      while (expected.size() < 2100) expected.push_back(key.encrypt(expected.back(), step));
      EXPECT_EQ(key.orbit(5, expected.size(), max_i64, step), expected) << n << ", " << step;
    }
  }
}

TEST_P(Permutations, RekeyByDecryptingAndEncrypting) {
  Random random;
  for (const Big& n : domains()) {
    const TestKey from({n});
    const TestKey to({.n = n, .shape = FF_SHAPE_CYCLE, .tweak = "t", .secret = random.bytes(32)});
    const Bigs x = random.values(n, n < 1000000 || n > power(2, 128) ? 10 : 2100);
    const Bigs before = from.wide(encrypt, x, {min_i64});
    const Bigs after = to.wide(encrypt, x, {min_i64});
    EXPECT_EQ(from.wide_rekey(to, before, min_i64), after) << n;
    if (n > power(2, 64)) continue;
    Words out(x.size());
    ASSERT_EQ(ff_rekey(from.get(), to.get(), narrowed(before).data(), x.size(), min_i64, out.data(),
                       nullptr),
              FF_OK);
    EXPECT_EQ(out, narrowed(after)) << n;
  }
}

TEST_P(Permutations, TakeAnAllZeroSecret) {
  for (const Big& n : domains()) {
    const TestKey key({.n = n, .shape = FF_SHAPE_CYCLE, .secret = ByteString(32)});
    const Bigs y = key.wide(encrypt, {0, 1}, {1});
    EXPECT_NE(y[0], 0);
    EXPECT_EQ(key.wide(decrypt, y, {1}), (Bigs{0, 1}));
  }
}

TEST_P(Permutations, DependOnAllOfALongTweak) {
  const std::string tweak(300, 'a');
  std::string other = tweak;
  other[200] = 'b';
  const Big n = power(10, 18);
  const Words y = TestKey({n}).each(encrypt, {0, 0}, {1}, {tweak, other});
  EXPECT_NE(y[0], y[1]);
  EXPECT_EQ(TestKey({.n = n, .tweak = other}).encrypt(0), y[1]);
}

TEST_P(Permutations, GiveAFewDistinctValuesOfAHugeRange) {
  constexpr u64 n = 1000000000000000000;
  const TestKey key({n});
  const Words y = key.batch(encrypt, all_below(10), 1);
  EXPECT_EQ(std::set(y.begin(), y.end()).size(), 10);
  EXPECT_LT(std::ranges::max(y), n);
  EXPECT_LE(key.cycle_structure().size(), 3 * 60 + 32);
}

// Whether 32-bit values fill 1,024 equal bins as random ones would. The bounds are the 10^-4 tails
// of chi-square with 1,023 degrees of freedom.
bool looks_uniform(const Words& values) {
  std::array<double, 1024> bins{};
  for (const u64 value : values) ++bins.at(value >> 22);
  const double expected = static_cast<double>(values.size()) / bins.size();
  double chi_square = 0;
  for (const double seen : bins) chi_square += (seen - expected) * (seen - expected) / expected;
  return chi_square > 863 && chi_square < 1200;
}

TEST_P(Permutations, SpreadTheFirstValuesEvenly) {
  for (const KeySpec& spec : every_shape(power(2, 32))) {
    if (spec.shape == FF_SHAPE_RUNS) continue;  // it prescribes many fixed points
    EXPECT_TRUE(looks_uniform(TestKey(spec).batch(encrypt, all_below(100000), 1))) << spec;
  }
}

TEST(UniformityCheck, RejectsWrongSamplers) {
  Random random;
  Words biased;   // a remainder that favours the lowest 30% of the range, by 4 to 3
  Words strided;  // a bijection that is far too even
  for (u64 i = 0; i < 100000; ++i) {
    biased.push_back(random.below((u64{33} << 32) / 10) % (u64{1} << 32));
    strided.push_back(i * 0x9E3779B9 % (u64{1} << 32));
  }
  EXPECT_FALSE(looks_uniform(biased));
  EXPECT_FALSE(looks_uniform(strided));
}

}  // namespace
}  // namespace ff::test
