// The error bounds of docs/specification.md, worked out from the library's own parameters.
#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include "backends/kernels.hpp"
#include "cycles/ccl.hpp"
#include "key/key.hpp"
#include "prp/prp.hpp"

namespace ff {
namespace {

// A random permutation has more than l cycles with chance below (ln N)^(l - 1) / (l - 1)!, by the
// paper's Proposition 3.5. This is log2 of the worst case, with each N taken as 2^bit_length(N).
double worst_truncation(size_t (*limit_of)(size_t bits)) {
  double worst = -std::numeric_limits<double>::infinity();
  for (size_t bits = 1; bits <= max_domain_bits + 1; ++bits) {
    const double ln_n = static_cast<double>(bits) * std::numbers::ln2;
    const size_t limit = limit_of(bits);
    double bound = 0;
    for (size_t i = 1; i < limit; ++i) bound += std::log2(ln_n / static_cast<double>(i));
    worst = std::max(worst, bound);
  }
  return worst;
}

TEST(Bounds, TruncationIsRarerThanTwoToTheMinus100) {
  EXPECT_LT(worst_truncation(cycle_limit), -106);
  EXPECT_GT(worst_truncation([](size_t bits) { return 3 * bits; }), -100);
}

// log2 of the largest sum, over the levels of a domain below 10^6, of Morris and Rogaway's bound.
double worst_sometimes_recurse(double rounds) {
  std::vector<double> sums(least_ff1_domain);
  for (size_t size = 2; size < sums.size(); ++size) {
    const auto n = static_cast<double>(size);
    const double mixed = std::pow((std::ceil(n / 2) + n) / (2 * n), rounds / 2 + 1);
    sums[size] = sums[size / 2] + 2 * n * std::sqrt(n) / (rounds + 2) * mixed;
  }
  return std::log2(std::ranges::max(sums));
}

TEST(Bounds, SometimesRecurseIsWithinTwoToTheMinus55) {
  EXPECT_LT(worst_sometimes_recurse(swap_rounds), -55.4);
  EXPECT_GT(worst_sometimes_recurse(swap_rounds - 8), -55);
}

}  // namespace
}  // namespace ff
