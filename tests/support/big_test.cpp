// Big, and numbers as bytes, as digits in a radix and as decimal text.
#include "support/big.hpp"

#include <gtest/gtest.h>

#include "helpers/values.hpp"
#include "support/decimal.hpp"
#include "support/radix.hpp"

namespace ff::test {
namespace {

TEST(Big, AgreesWithNativeArithmetic) {
  Random random;
  for (unsigned i = 0; i < 1000; ++i) {
    const u128 a = random.word() >> i % 64;
    const u128 b = (random.word() >> random.below(64)) | 1;
    ASSERT_TRUE(narrow<u128>(Big(a) + b) == a + b);
    ASSERT_TRUE(narrow<u128>(Big(a + b) - b) == a);
    ASSERT_TRUE(narrow<u128>(Big(a) * b) == a * b);
    ASSERT_TRUE(narrow<u128>(Big(a) / b) == a / b);
    ASSERT_TRUE(narrow<u128>(Big(a) % b) == a % b);
    ASSERT_TRUE((Big(a) <=> Big(b)) == (a <=> b));
  }
}

TEST(Big, CarriesPastAnyWord) {
  EXPECT_EQ(Big(~u128{0}) + 1, from_decimal("340282366920938463463374607431768211456"));
  EXPECT_EQ(packed({power(2, 4096) - 1}, 512), ByteString(512, 0xFF));
  EXPECT_EQ(bit_length_vartime(power(2, 4096)), 4097);
  EXPECT_EQ(bit_length_vartime(Big()), 0);
  EXPECT_EQ(power(7, 0), 1);

  Big value = power(10, 100);
  value.multiply_add(max_u64, 7);
  EXPECT_EQ(value.divide_by(max_u64), 7);
  EXPECT_EQ(value, from_decimal("1" + std::string(100, '0')));
}

// Words of all ones or all zeros are what make an estimate of the quotient too high.
TEST(Big, DividesAtEveryWidth) {
  Random random;
  const auto awkward = [&random] {
    std::vector<u64> words(1 + random.below(24));
    for (u64& word : words) {
      word = std::array{u64{0}, max_u64, u64{1} << 63, u64{1}, random.word()}[random.below(5)];
    }
    return Big(LimbSpan(words));
  };
  for (int i = 0; i < 20000; ++i) {
    const Big a = awkward();
    const Big b = awkward() + 1;
    const auto [quotient, remainder] = divide(a, b);
    ASSERT_TRUE(remainder < b && quotient * b + remainder == a && a - remainder == b * quotient);
    ASSERT_EQ(multiply_add_modulo(a, b, remainder, a + 1), (a * b + remainder) % (a + 1));
  }
}

TEST(Big, IsAValue) {
  Big original = 5;
  const Big copy = original;
  Big assigned;
  assigned = original;
  original += original;
  EXPECT_EQ((Bigs{original, copy, assigned}), (Bigs{10, 5, 5}));
}

TEST(Big, PowerMinusOneFillsAWord) {
  EXPECT_EQ(power_minus_one<u64>(65536, 4), max_u64);
  EXPECT_TRUE(power_minus_one<u128>(2, 128) == ~u128{0});
  EXPECT_EQ(power_minus_one<Big>(10, 50), from_decimal(std::string(50, '9')));
}

template <class T>
void check_bytes(size_t significant, size_t width) {
  ByteString bytes(width - significant, 0);
  Big expected;
  for (size_t i = 1; i <= significant; ++i) {
    bytes.push_back(static_cast<u8>(0xE0 + i));
    expected.multiply_add(256, bytes.back());
  }
  const T value = from_bytes<T>(bytes);
  EXPECT_EQ(Big(value), expected);
  EXPECT_EQ(byte_length_vartime(value), significant);
  EXPECT_EQ(without_leading_zeros_vartime(bytes).size(), significant);
  ByteString written(width, 0x55);
  to_bytes(value, written);
  EXPECT_EQ(written, bytes);
}

TEST(Bytes, AreBigEndianAtAnyWidth) {
  for (size_t width = 0; width <= 20; ++width) {
    for (size_t significant = 0; significant <= width; ++significant) {
      if (significant <= 8) check_bytes<u64>(significant, width);
      if (significant <= 16) check_bytes<u128>(significant, width);
      check_bytes<Big>(significant, width);
    }
  }
}

template <class T>
void check_numeral(const Radix& radix, const std::vector<u16>& digits, const Big& number) {
  ASSERT_EQ(Big(radix.read<T>(digits)), number);
  std::vector<u16> written(digits.size(), 1);
  radix.write(narrow<T>(number), written);
  ASSERT_EQ(written, digits) << "radix " << radix.value();
}

TEST(Radix, ReadsAndWritesAnyLength) {
  Random random;
  for (const u32 base : {2U, 3U, 10U, 16U, 62U, 255U, 256U, 257U, 65535U, 65536U}) {
    const Radix radix(base);
    for (size_t length = 0; length <= 130; ++length) {
      for (const auto& digits : {random.digits(base, length), std::vector<u16>(length, 0),
                                 std::vector<u16>(length, static_cast<u16>(base - 1))}) {
        Big number;
        for (const u16 digit : digits) number.multiply_add(base, digit);
        if (bit_length_vartime(number) <= 64) check_numeral<u64>(radix, digits, number);
        if (bit_length_vartime(number) <= 128) check_numeral<u128>(radix, digits, number);
        check_numeral<Big>(radix, digits, number);
      }
    }
  }
}

u64 eight_digits(u64 number) {
  u64 text = 0;
  for (int i = 0; i < 8; ++i, number /= 10) text = text << 8 | ('0' + number % 10);
  return text;
}

// The first division is monotonic, so both ends of each quotient prove it; the later ones work on
// each group of four digits alone.
TEST(Decimal, ParsesAndPrintsEveryGroupOfFour) {
  for (u64 four = 0; four < 10000; ++four) {
    for (const u64 number : {four, four * 10000, four * 10000 + 9999, 99990000 + four}) {
      ASSERT_EQ(print_eight_digits(number), eight_digits(number)) << number;
      ASSERT_EQ(parse_eight_digits(eight_digits(number)), number);
      ASSERT_EQ(non_digits(eight_digits(number)), 0);
    }
  }
}

TEST(Decimal, FindsAnyOtherByteAnywhere) {
  for (const u64 around : {eight_digits(0), eight_digits(99999999)}) {
    for (unsigned shift = 0; shift < 64; shift += 8) {
      for (u64 byte = 0; byte < 256; ++byte) {
        const u64 text = (around & ~(u64{0xFF} << shift)) | byte << shift;
        ASSERT_EQ(non_digits(text) == 0, byte >= '0' && byte <= '9') << byte << " at " << shift;
      }
    }
  }
}

}  // namespace
}  // namespace ff::test
