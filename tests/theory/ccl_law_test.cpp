// The exact distribution of choose_cycle_lengths, from running it on every sequence of draws.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <vector>

#include "cycles/ccl.hpp"

namespace ff {
namespace {

using Lengths = std::vector<u64>;
using Law = std::map<Lengths, double>;

// The chance that a draw from [0, last] gives `value`.
using Chance = double (*)(u64 value, u64 last);

double uniform(u64 /*value*/, u64 last) { return 1 / static_cast<double>(last + 1); }

// A wrong source: four random bits, reduced modulo the range.
double four_bits(u64 value, u64 last) {
  const u64 ways = (16 + last - value) / (last + 1);
  return static_cast<double>(ways) / 16;
}

// Another: nine times in ten, the shortest cycle.
double mostly_zero(u64 value, u64 last) {
  return (value == 0 ? 0.9 : 0) + uniform(value, last) / 10;
}

Law ccl_law(u64 n, size_t limit, Chance chance_of) {
  struct Draw {
    u64 value;
    u64 last;
  };
  Law law;
  std::vector<Draw> draws;  // an odometer: each run replays it, and extends it with zeros
  for (;;) {
    size_t used = 0;
    double chance = 1;
    Lengths lengths;
    const auto draw = [&](u64 last) {
      if (used == draws.size()) draws.push_back({0, last});
      chance *= chance_of(draws[used].value, last);
      return draws[used++].value;
    };
    choose_cycle_lengths(n - 1, limit, draw, [&](u64 /*start*/, u64 last_offset) {
      lengths.push_back(last_offset + 1);
      return true;
    });
    law[lengths] += chance;
    while (!draws.empty() && draws.back().value == draws.back().last) draws.pop_back();
    if (draws.empty()) return law;
    ++draws.back().value;
  }
}

// The ordered cycle structures of all n! permutations.
Law explicit_law(u64 n) {
  Law law;
  std::vector<u64> images(n);
  std::iota(images.begin(), images.end(), u64{0});
  double permutations = 0;
  do {
    Lengths lengths;
    std::vector<bool> seen(n);
    for (u64 least = 0; least < n; ++least) {
      if (!seen[least]) lengths.push_back(0);
      for (u64 x = least; !seen[x]; x = images[x]) {
        seen[x] = true;
        ++lengths.back();
      }
    }
    ++law[lengths];
    ++permutations;
  } while (std::ranges::next_permutation(images).found);
  for (auto& [lengths, chance] : law) chance /= permutations;
  return law;
}

double total_variation(Law a, const Law& b) {
  for (const auto& [lengths, chance] : b) a[lengths] -= chance;
  double sum = 0;
  for (const auto& [lengths, gap] : a) sum += std::abs(gap);
  return sum / 2;
}

// Proposition 3.5, summed over the k below N: the chance of more than `limit` cycles.
double tail_bound(u64 n, size_t limit) {
  const auto l = static_cast<double>(limit);
  double sum = 0;
  for (u64 k = limit; k < n; ++k) {
    sum += std::pow(std::log(static_cast<double>(n) / static_cast<double>(n - k)), l - 1);
  }
  return sum / std::tgamma(l) / static_cast<double>(n);
}

constexpr double rounding = 1e-12;

// Theorem 3.3.
TEST(CclLaw, IsThatOfARandomPermutation) {
  for (u64 n = 1; n <= 8; ++n) {
    const Law truth = explicit_law(n);
    EXPECT_LT(total_variation(ccl_law(n, cycle_limit(1), uniform), truth), rounding) << n;
    if (n < 3) continue;
    EXPECT_GT(total_variation(ccl_law(n, cycle_limit(1), four_bits), truth), 0.01) << n;
  }
}

TEST(CclLaw, TruncationMovesJustTheStructuresWithTooManyCycles) {
  const Law truth = explicit_law(8);
  for (size_t limit = 1; limit <= 8; ++limit) {
    double tail = 0;
    for (const auto& [lengths, chance] : truth) tail += lengths.size() > limit ? chance : 0;
    EXPECT_NEAR(total_variation(ccl_law(8, limit, uniform), truth), tail, rounding) << limit;
  }
}

TEST(CclLaw, TruncationStaysUnderThePapersBound) {
  for (const u64 n : {u64{8}, u64{11}, u64{13}}) {
    const auto moved = [n](size_t limit, Chance chance) {
      return total_variation(ccl_law(n, limit, chance), ccl_law(n, n, chance));
    };
    for (size_t limit = 2; limit <= 7; ++limit) {
      SCOPED_TRACE(testing::Message() << "N = " << n << ", l = " << limit);
      EXPECT_GT(moved(limit, uniform), 0);
      EXPECT_LT(moved(limit, uniform), tail_bound(n, limit));
      EXPECT_GT(moved(limit, mostly_zero), tail_bound(n, limit));
    }
  }
}

}  // namespace
}  // namespace ff
