// Whole domains: every value of every small N, under every shape.
#include <map>

#include "helpers/backends.hpp"
#include "helpers/test_key.hpp"

namespace ff::test {
namespace {

using enum Direction;

FF_BACKEND_SUITE(Exhaustive);

// The cycles of a permutation that is given as a table, found by taking single steps.
class Walked {
 public:
  explicit Walked(const Words& next) : places_(next.size()) {
    for (u64 first = 0; first < next.size(); ++first) {
      const size_t start = order_.size();
      u64 x = first;
      if (places_[x].length != 0) continue;
      for (; places_.at(x).length == 0; x = next[x]) {
        places_[x] = {start, order_.size() - start, 1};
        order_.push_back(x);
      }
      if (x != first) throw std::logic_error("two values have one image");
      const size_t length = order_.size() - start;
      for (size_t i = start; i < order_.size(); ++i) places_[order_[i]].length = length;
      ++counts_[length];
    }
  }

  [[nodiscard]] const std::map<u64, u64>& counts_by_length() const { return counts_; }
  [[nodiscard]] u64 length(u64 x) const { return places_[x].length; }

  [[nodiscard]] u64 after(u64 x, i64 m) const {
    const Place& place = places_[x];
    const auto length = static_cast<i64>(place.length);
    return order_[place.start +
                  (place.offset + static_cast<u64>(m % length + length)) % place.length];
  }

  [[nodiscard]] std::optional<u64> distance(u64 x, u64 y) const {
    if (places_[x].start != places_[y].start) return std::nullopt;
    return (places_[y].offset + length(x) - places_[x].offset) % length(x);
  }

 private:
  struct Place {
    size_t start;  // of the value's cycle in order_
    size_t offset;
    size_t length;  // 0 until the value is reached
  };

  Words order_;
  std::vector<Place> places_;
  std::map<u64, u64> counts_;
};

std::map<u64, u64> reported_counts(const TestKey& key) {
  std::map<u64, u64> counts;
  for (const ff_run& run : key.cycle_structure()) counts[run.length] += run.count;
  return counts;
}

void check_prescription(const KeySpec& spec, const std::map<u64, u64>& counts) {
  if (spec.shape == FF_SHAPE_RANDOM) return;
  Shape runs = spec.runs;
  if (spec.shape == FF_SHAPE_CYCLE) runs.push_back({spec.n, 1});
  if (spec.shape == FF_SHAPE_INVOLUTION) runs = {{2, spec.n / 2}, {1, spec.n % 2}};
  std::map<u64, u64> wanted;
  for (const ShapeRun& run : runs) {
    if (run.length * run.count != 0) wanted[narrow<u64>(run.length)] += narrow<u64>(run.count);
  }
  EXPECT_EQ(counts, wanted);
}

// A bijection, with the cycles that the key reports and its shape prescribes.
Walked walk(const KeySpec& spec, const TestKey& key) {
  Walked walked(key.batch(encrypt, all_below(narrow<u64>(spec.n)), 1));
  EXPECT_EQ(walked.counts_by_length(), reported_counts(key));
  check_prescription(spec, walked.counts_by_length());
  return walked;
}

void check_iterates(const TestKey& key, const Walked& walked, const Words& x,
                    const std::vector<i64>& m) {
  Words y(x.size());
  for (size_t i = 0; i < x.size(); ++i) y[i] = walked.after(x[i], m[i]);
  ASSERT_EQ(key.each(encrypt, x, m), y);
  ASSERT_EQ(key.each(decrypt, y, m), x);
}

// Every value, each with a step of its own: small or huge, of either sign.
void check_each_value(const TestKey& key, const Walked& walked, size_t n) {
  Random random(n);
  std::vector<i64> m(n);
  for (i64& step : m) step = random.step();
  check_iterates(key, walked, all_below(n), m);
}

// Every value with every step from -1 to N + 1, and at both ends of the steps' range.
void check_each_step(const TestKey& key, const Walked& walked, size_t n) {
  Words x;
  std::vector<i64> m;
  for (u64 value = 0; value < n; ++value) {
    for (i64 step = -1; step <= static_cast<i64>(n) + 1; ++step) m.push_back(step);
    m.insert(m.end(), {min_i64, max_i64});
    x.resize(m.size(), value);
  }
  check_iterates(key, walked, x, m);
}

void check_queries(const TestKey& key, const Walked& walked, u64 x, u64 y) {
  ASSERT_EQ(key.cycle_length(x), walked.length(x));
  ASSERT_EQ(key.distance(x, y), walked.distance(x, y));
  ASSERT_EQ(key.orbit(x, 3, -4, 5),
            (Words{walked.after(x, -4), walked.after(x, 1), walked.after(x, 6)}));
}

// Without tables a value costs some 1,500 AES blocks, so that key takes each value through one
// step, and the key with tables, once it is shown to be the same, through all.
TEST_P(Exhaustive, EveryDomainUpTo130) {
  for (u64 n = 1; n <= 130; ++n) {
    for (KeySpec spec : every_shape(n)) {
      SCOPED_TRACE(spec);
      const Walked walked = walk(spec, TestKey(spec));
      spec.precompute = true;
      const TestKey key(spec);
      check_each_step(key, walked, n);
      for (u64 x = 0; x < n; ++x) check_queries(key, walked, x, x * x % n);
      if (HasFailure()) return;
    }
  }
}

void check_large(const KeySpec& spec) {
  SCOPED_TRACE(spec);
  const u64 n = narrow<u64>(spec.n);
  const TestKey key(spec);
  const Walked walked = walk(spec, key);
  check_each_value(key, walked, n);
  Random random;
  for (i64 m = 0; m < 100; ++m) {
    const u64 x = random.below(n);
    check_queries(key, walked, x, m % 2 == 0 ? walked.after(x, -m) : random.below(n));
  }
}

TEST_P(Exhaustive, DomainOf65537) {
  for (KeySpec spec : every_shape(65537)) {
    spec.precompute = true;
    check_large(spec);
  }
}

// Walking this many values is slow and has nothing to do with AES. So the fastest back end's table
// is walked, and the others' are compared with it.
TEST(ExhaustiveOnce, DomainOfAMillionAndOne) {
  for (const KeySpec& spec : every_shape(1000001)) check_large(spec);
}

TEST_P(Exhaustive, DomainOfAMillionAndOne) {
  const Words all = all_below(1000001);
  const TestKey key({all.size()});
  const ForcedBackend fastest(nullptr);
  EXPECT_EQ(key.batch(encrypt, all, 1), TestKey({all.size()}).batch(encrypt, all, 1));
}

TEST(ExhaustiveOnce, DomainOf65537WithoutTables) {
  const KeySpec spec{65537};
  walk(spec, TestKey(spec));
}

TEST(ExhaustiveOnce, DomainsAroundPowersOfTwoAreBijections) {
  for (const size_t bits : {8U, 12U, 16U, 20U}) {
    for (u64 n = (u64{1} << bits) - 1; n <= (u64{1} << bits) + 1; ++n) {
      std::vector<bool> reached(n);
      const TestKey key({.n = n, .precompute = n < 1000000});
      for (const u64 y : key.batch(encrypt, all_below(n), 1)) reached.at(y) = true;
      EXPECT_TRUE(reached == std::vector<bool>(n, true)) << n;
    }
  }
}

}  // namespace
}  // namespace ff::test
