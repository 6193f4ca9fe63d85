// The frozen vectors of format v1, through every call that iterates.
#include "helpers/vectors.hpp"

#include "helpers/backends.hpp"

namespace ff::test {
namespace {

using enum Direction;

FF_BACKEND_SUITE(FormatVectors);

// The cases that the calls on uint64_t can take.
struct WordCases {
  explicit WordCases(const FormatVector& vector) {
    for (size_t i = 0; i < vector.x.size(); ++i) {
      if (!vector.small_m[i]) continue;
      x.push_back(narrow<u64>(vector.x[i]));
      m.push_back(*vector.small_m[i]);
      y.push_back(narrow<u64>(vector.y[i]));
    }
  }

  Words x;
  std::vector<i64> m;
  Words y;
};

void check_word_calls(const TestKey& key, const WordCases& cases) {
  ASSERT_FALSE(cases.x.empty());
  constexpr size_t copies = 67;  // more than the widest kernel keeps in flight
  for (size_t i = 0; i < cases.x.size(); ++i) {
    EXPECT_EQ(key.encrypt(cases.x[i], cases.m[i]), cases.y[i]);
    EXPECT_EQ(key.decrypt(cases.y[i], cases.m[i]), cases.x[i]);
    const Words x(copies, cases.x[i]);
    const Words y(copies, cases.y[i]);
    EXPECT_EQ(key.batch(encrypt, x, cases.m[i]), y);
    EXPECT_EQ(key.batch(decrypt, y, cases.m[i]), x);
  }
  EXPECT_EQ(key.each(encrypt, cases.x, cases.m), cases.y);
  EXPECT_EQ(key.each(decrypt, cases.y, cases.m), cases.x);
}

TEST_P(FormatVectors, MatchThroughTheWordCalls) {
  for (const FormatVector& vector : format_vectors()) {
    if (vector.spec.n > power(2, 64)) continue;
    SCOPED_TRACE(vector.spec);
    check_word_calls(TestKey(vector.spec), WordCases(vector));
  }
}

TEST_P(FormatVectors, MatchThroughTheWideCalls) {
  for (const FormatVector& vector : format_vectors()) {
    SCOPED_TRACE(vector.spec);
    const TestKey key(vector.spec);
    EXPECT_EQ(key.wide(encrypt, vector.x, vector.m), vector.y);
    EXPECT_EQ(key.wide(decrypt, vector.y, vector.m), vector.x);
    for (size_t i = 0; i < vector.x.size(); ++i) {
      EXPECT_EQ(key.iterate(vector.x[i], vector.m[i]), vector.y[i]);
    }
    Shape runs = key.wide_structure();
    ASSERT_EQ(runs.size(), vector.run_count);
    runs.resize(vector.first_runs.size());
    EXPECT_EQ(runs, vector.first_runs);
  }
}

TEST_P(FormatVectors, MatchWithTheTweakGivenPerRow) {
  for (const FormatVector& vector : format_vectors()) {
    SCOPED_TRACE(vector.spec);
    KeySpec untweaked = vector.spec;
    untweaked.tweak.clear();
    const TestKey key(untweaked);
    const std::string& tweak = vector.spec.tweak;
    EXPECT_EQ(key.wide(encrypt, vector.x, vector.m, Texts(vector.x.size(), tweak)), vector.y);
    EXPECT_EQ(key.wide(decrypt, vector.y, vector.m, {tweak}), vector.x);
    if (vector.spec.n > power(2, 64)) continue;
    const WordCases cases(vector);
    EXPECT_EQ(key.each(encrypt, cases.x, cases.m, {tweak}), cases.y);
    EXPECT_EQ(key.each(decrypt, cases.y, cases.m, Texts(cases.y.size(), tweak)), cases.x);
  }
}

TEST_P(FormatVectors, MatchWithTables) {
  for (const FormatVector& vector : format_vectors()) {
    if (vector.radix != 0) continue;
    SCOPED_TRACE(vector.spec);
    KeySpec spec = vector.spec;
    spec.precompute = true;
    check_word_calls(TestKey(spec), WordCases(vector));
  }
}

}  // namespace
}  // namespace ff::test
