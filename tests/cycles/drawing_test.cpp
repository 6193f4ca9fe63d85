// RND2, and the truncated CCL that it feeds.
#include "cycles/ccl.hpp"
#include "cycles/rnd2.hpp"
#include "helpers/backends.hpp"
#include "helpers/reference_permutation.hpp"
#include "helpers/values.hpp"

namespace ff::test {
namespace {

FF_BACKEND_SUITE(Rnd2Draws);

template <class T>
void check_draws(const Backend& backend, const Big& w) {
  Random random;
  const ByteString key = random.bytes(32);
  Bigs bounds = {1, 2, w, w - 1};
  while (bounds.size() < 36) bounds.push_back(random.big_below(w / power(3, bounds.size())) + 1);
  Bigs expected;
  for (const Big& bound : bounds)
    expected.push_back(reference::draw(key, w, expected.size(), bound));

  const Domain<T> counter(narrow<T>(w - 1));
  for (const size_t ahead : {1U, 3U, 32U, 1000U}) {
    Rnd2<T> draw(counter, backend, key, ahead);
    Bigs drawn;
    for (const Big& bound : bounds) drawn.emplace_back(draw(narrow<T>(bound - 1)));
    EXPECT_EQ(drawn, expected) << "W = " << w << ", " << ahead << " ahead";
  }
}

TEST_P(Rnd2Draws, MatchTheReferenceHoweverFarAheadTheyAreMade) {
  check_draws<u64>(backend(), power(2, 64));
  check_draws<u128>(backend(), power(2, 64) + 1);
  check_draws<u128>(backend(), power(2, 128));
  check_draws<Big>(backend(), power(10, 39));
}

// The lengths that these draws give. It is an error to ask for more draws or fewer.
Words lengths_from(u64 n, size_t limit, const Words& draws, size_t wanted = max_u64) {
  Words lengths;
  u64 covered = 0;
  size_t used = 0;
  const auto draw = [&](u64 last) {
    EXPECT_EQ(last, n - covered - 1);
    return draws.at(used++);
  };
  choose_cycle_lengths(n - 1, limit, draw, [&](u64 start, u64 last_offset) {
    EXPECT_EQ(start, covered);
    covered += lengths.emplace_back(last_offset + 1);
    return lengths.size() < wanted;
  });
  EXPECT_EQ(used, draws.size());
  return lengths;
}

TEST(Ccl, DrawsEachLengthFromWhatIsLeft) {
  EXPECT_EQ(lengths_from(1, 35, {0}), Words{1});
  EXPECT_EQ(lengths_from(7, 41, {6}), Words{7});
  EXPECT_EQ(lengths_from(7, 41, {0, 1, 3}), (Words{1, 2, 4}));
  EXPECT_EQ(lengths_from(3, 38, {0, 0, 0}), (Words{1, 1, 1}));
}

TEST(Ccl, GivesTheRestToTheLastCycleAllowed) {
  EXPECT_EQ(lengths_from(100, 4, {0, 0, 0}), (Words{1, 1, 1, 97}));
  EXPECT_EQ(lengths_from(100, 1, {}), Words{100});
}

// No key reaches the limit in practice, so no vector can hold it in place.
TEST(Ccl, HasTheLimitOfFormatV1) {
  EXPECT_EQ(cycle_limit(1), 35);
  EXPECT_EQ(cycle_limit(4097), 12323);
}

TEST(Ccl, StopsDrawingWhenAsked) { EXPECT_EQ(lengths_from(100, 50, {4, 9}, 2), (Words{5, 10})); }

TEST(Ccl, CoversAWholeWordWithoutWrapping) {
  constexpr u64 n = 0;  // 2^64
  EXPECT_EQ(lengths_from(n, 50, {max_u64 - 1, 0}), (Words{max_u64, 1}));
  EXPECT_EQ(lengths_from(n, 50, {max_u64}), Words{n});
}

}  // namespace
}  // namespace ff::test
