// Standard FF1 on digits, against the plain reference.
#include <set>

#include "helpers/backends.hpp"
#include "helpers/test_ff1.hpp"

namespace ff::test {
namespace {

using enum Direction;

FF_BACKEND_SUITE(Ff1Digits);

const ByteString any_key = Random(3).bytes(32);

size_t least_length(u32 radix) {
  size_t length = 2;
  while (power(radix, length) < 100) ++length;
  return length;
}

// The lengths around those at which a half, or the whole, outgrows 32, 64, 96 and 128 bits.
std::set<size_t> edge_lengths(u32 radix) {
  std::set<size_t> lengths = {least_length(radix)};
  for (const size_t bits : {32U, 64U, 96U, 128U}) {
    size_t most = 1;
    while (power(radix, most + 1) <= power(2, bits)) ++most;
    lengths.insert({most, most + 1, 2 * most - 1, 2 * most, 2 * most + 1, 2 * most + 2});
  }
  return lengths;
}

// Both directions, singly and as one batch. `tweaks` has one for all rows or one for each.
void check_rows(Bytes key, u32 radix, const DigitRows& x, const Texts& tweaks) {
  const DigitFf1 ff1(key, radix, small_domains);
  DigitRows y;
  for (const Digits& row : x) {
    const Bytes tweak = as_bytes(tweaks[y.size() % tweaks.size()]);
    y.push_back(reference::ff1_encrypt(key, radix, tweak, row));
    ASSERT_TRUE(ff1.one(encrypt, row, tweak) == y.back() &&
                ff1.one(decrypt, y.back(), tweak) == row)
        << "radix " << radix << ", length " << row.size() << ", tweak of " << tweak.size();
  }
  EXPECT_EQ(ff1.batch(encrypt, x, tweaks), y) << "radix " << radix;
  EXPECT_EQ(ff1.batch(decrypt, y, tweaks), x) << "radix " << radix;
}

TEST_P(Ff1Digits, MatchTheReferenceWhereTheArithmeticChanges) {
  Random random;
  size_t turn = 0;
  for (const u32 radix :
       {2U,   3U,   7U,    10U,   16U,   26U,   36U,   37U,    62U,    95U,    255U,
        256U, 257U, 1000U, 1625U, 1626U, 7131U, 7132U, 46341U, 65521U, 65535U, 65536U}) {
    DigitRows rows;
    for (const size_t length : edge_lengths(radix)) {
      rows.insert(rows.end(), {random.digits(radix, length), Digits(length, 0),
                               Digits(length, static_cast<u16>(radix - 1))});
    }
    const ByteString key = random.bytes(16 + 8 * (turn++ % 3));
    check_rows(key, radix, rows, {random.text(random.below(20))});
  }
}

TEST_P(Ff1Digits, MatchTheReferenceAtEveryLength) {
  Random random;
  for (const auto& [radix, longest] : {std::pair{2U, 260U}, {10U, 100U}, {256U, 70U}}) {
    DigitRows rows;
    for (size_t length = least_length(radix); length <= longest; ++length) {
      rows.push_back(random.digits(radix, length));
    }
    check_rows(any_key, radix, rows, {""});
  }
}

TEST_P(Ff1Digits, MatchTheReferenceAtRandomRadixes) {
  Random random;
  for (size_t i = 0; i < 300; ++i) {
    const auto radix = static_cast<u32>(2 + random.below(65535U >> random.below(14)));
    const Digits row = random.digits(radix, least_length(radix) + random.below(14));
    const ByteString key = random.bytes(16 + 8 * (i % 3));
    check_rows(key, radix, {row}, {random.text(random.below(40))});
  }
}

// In doubles, v * log(radix) / log(2) is just above the true 232 bits at these sizes.
TEST_P(Ff1Digits, CountBytesWithoutFloatingPoint) {
  for (const auto& [radix, length] : {std::pair{256U, 58U}, {16U, 116U}, {2U, 464U}}) {
    check_rows(any_key, radix, {Random().digits(radix, length)}, {""});
  }
}

// One handle and one length take every size of tweak in turn, for each b up to and past a block.
TEST_P(Ff1Digits, MatchTheReferenceForEveryTweakLength) {
  Random random;
  for (const size_t b : {1U, 4U, 5U, 7U, 8U, 9U, 12U, 13U, 15U, 16U, 17U, 32U}) {
    Texts tweaks = {"", "a", random.text(16), random.text(17), "", random.text(256)};
    for (size_t size = 0; size <= 33; ++size) tweaks.push_back(random.text(size));
    check_rows(any_key, 256, DigitRows(tweaks.size(), random.digits(256, 2 * b)), tweaks);
  }
}

// P holds u modulo 256, and n and t in four bytes each.
TEST_P(Ff1Digits, MatchTheReferenceOnLongStringsAndTweaks) {
  Random random;
  check_rows(any_key, 10, {random.digits(10, 511), random.digits(10, 512), random.digits(10, 1001)},
             {"t"});
  check_rows(any_key, 10, {random.digits(10, 16)}, {random.text(FF_MAX_TWEAK_BYTES)});
}

TEST_P(Ff1Digits, MatchTheReferenceOnTheLongestString) {
  static const Digits x = Random().digits(2, FF_FF1_MAX_LENGTH);
  static const Digits y = reference::ff1_encrypt(any_key, 2, {}, x);
  const DigitFf1 ff1(any_key, 2);
  EXPECT_EQ(ff1.one(encrypt, x), y);
  EXPECT_EQ(ff1.one(decrypt, y), x);
}

void check_against_single_calls(const DigitFf1& ff1, const DigitRows& x, const Texts& tweaks) {
  DigitRows y;
  for (const Digits& row : x) {
    y.push_back(ff1.one(encrypt, row, as_bytes(tweaks[y.size() % tweaks.size()])));
  }
  ASSERT_EQ(ff1.batch(encrypt, x, tweaks), y);
  ASSERT_EQ(ff1.batch(decrypt, y, tweaks), x);
}

TEST_P(Ff1Digits, MixedBatchesOfAnyCountEqualSingleCalls) {
  Random random;
  const DigitFf1 ff1(any_key, 36);
  for (const size_t count : {0U, 1U, 2U, 7U, 8U, 9U, 33U, 255U, 256U, 257U, 2047U, 2049U}) {
    for (const size_t spread : {1U, 3U, 40U}) {
      SCOPED_TRACE(testing::Message() << count << " rows of " << spread << " lengths");
      if (spread == 40 && count == 2047) continue;
      DigitRows x(count);
      for (Digits& row : x) row = random.digits(36, 11 + random.below(spread));
      Texts tweaks(count);
      for (std::string& tweak : tweaks) tweak = random.text(8 + random.below(spread));
      check_against_single_calls(ff1, x, tweaks);
      check_against_single_calls(ff1, x, {"one for all"});
    }
  }
}

TEST_P(Ff1Digits, PermuteTheSmallestDomains) {
  for (const auto& [radix, length] : {std::pair{10U, 2U}, {2U, 7U}, {5U, 3U}}) {
    DigitRows x(narrow<u64>(power(radix, length)), Digits(length));
    for (size_t value = 0; value < x.size(); ++value) {
      for (size_t i = length, rest = value; i-- > 0; rest /= radix) {
        x[value][i] = static_cast<u16>(rest % radix);
      }
    }
    DigitRows y = DigitFf1(any_key, radix, small_domains).batch(encrypt, x);
    EXPECT_NE(y, x);
    std::ranges::sort(y);
    EXPECT_EQ(y, x);
  }
}

}  // namespace
}  // namespace ff::test
