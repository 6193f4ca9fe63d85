// Rank against Big, on both sides of each change of representation.
#include "ranking/rank.hpp"

#include <gtest/gtest.h>

#include "helpers/values.hpp"

namespace ff::test {
namespace {

Bigs edges() {
  Bigs values = {0, 1, 2};
  for (const size_t bits : {63U, 64U, 65U, 127U, 128U, 129U, 192U}) {
    for (const u64 offset : {0U, 1U, 2U}) values.push_back(power(2, bits) + offset - 1);
  }
  return values;
}

void expect_is(const Rank& number, const Big& expected) {
  EXPECT_EQ(number.as<Big>(), expected);
  EXPECT_EQ(number.fits_u64(), expected < power(2, 64));
  EXPECT_EQ(number.fits_u128(), expected < power(2, 128));
  EXPECT_TRUE(number == Rank(expected));
}

TEST(Rank, MultipliesAndDividesByWords) {
  for (const Big& value : edges()) {
    for (const u64 word : {u64{1}, u64{2}, u64{10}, max_u64}) {
      Rank number(value);
      number.multiply_add(word, word - 1);
      expect_is(number, value * word + (word - 1));
      EXPECT_EQ(number.divide_by(word), word - 1);
      expect_is(number, value);
    }
  }
}

TEST(Rank, AddsSubtractsAndCompares) {
  for (const Big& a : edges()) {
    for (const Big& b : edges()) {
      expect_is(Rank(a) + Rank(b), a + b);
      EXPECT_TRUE((Rank(a) <=> Rank(b)) == (a <=> b));
      if (b <= a) expect_is(Rank(a) - Rank(b), a - b);
    }
  }
}

}  // namespace
}  // namespace ff::test
