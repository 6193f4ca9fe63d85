// Branch-free arithmetic on words, against the compiler's and Big's.
#include "support/modulus.hpp"

#include <gtest/gtest.h>

#include "helpers/values.hpp"

namespace ff::test {
namespace {

template <class T>
using WordArithmetic = testing::Test;
using WordTypes = testing::Types<u64, u128>;
TYPED_TEST_SUITE(WordArithmetic, WordTypes, );

template <class T>
T any_word(Random& random) {
  const u64 upper = random.word();
  return static_cast<T>(join(upper, random.word()));
}

// Everything near a power of two or of ten, and random words of every length.
template <class T>
std::vector<T> edge_words() {
  Random random;
  std::vector<T> words = {~T{0}, ~T{1}, ~T{2}};
  T ten_power = 1;
  for (unsigned bit = 0; bit < word_bits<T>; ++bit, ten_power *= 10) {
    const T two_power = T{1} << bit;
    words.insert(words.end(), {two_power - 2, two_power - 1, two_power, two_power + 1,
                               ten_power - 1, any_word<T>(random) >> bit});
  }
  return words;
}

// Residues at both ends and between.
template <class T>
std::vector<T> residues(T last, Random& random) {
  const T any = any_word<T>(random);
  return {0, last, last / 2, last - last / 2, last == ~T{0} ? any : any % (last + 1)};
}

template <class T>
Big joined(DoubleWord<T> x) {
  static const Big range = power(2, word_bits<T>);
  return Big(x.upper) * range + x.lower;
}

TYPED_TEST(WordArithmetic, PrimitivesEqualTheOperators) {
  using T = TypeParam;
  const std::vector<T> words = edge_words<T>();
  for (const T a : words) {
    ASSERT_EQ(bit_length_vartime(a), bit_length_vartime(Big(a)));
    for (const T b : words) {
      ASSERT_EQ(less_mask(a, b), a < b ? max_u64 : 0);
      ASSERT_TRUE(select(less_mask(a, b), a, b) == std::min(a, b));
    }
    for (unsigned count = 0; count < word_bits<T>; ++count) {
      ASSERT_TRUE(shift_left(a, count) == a << count && shift_right(a, count) == a >> count);
    }
    for (const T b : {T{0}, T{1}, a, ~a, ~T{0}}) {
      ASSERT_EQ(joined(add(multiply(a, b), b)), Big(a) * b + b);
    }
  }
}

TYPED_TEST(WordArithmetic, DivisorDividesTwoWords) {
  using T = TypeParam;
  Random random;
  for (const T last : edge_words<T>()) {
    const Divisor<T> divisor(last);
    const Big size = Big(last) + 1;
    ASSERT_EQ(Big(divisor.inverse()), Big(~T{0}) / size);
    for (const T quotient : {T{0}, T{1}, ~T{0}, any_word<T>(random)}) {
      for (const T remainder : residues(last, random)) {
        const DoubleWord<T> x = add(add(multiply(quotient, last), quotient), remainder);
        const Division<T> result = divisor.divide(x);
        ASSERT_TRUE(result.quotient == quotient && result.remainder == remainder)
            << joined(x) << " / " << size;
      }
      const DoubleWord<T> x{quotient, ~quotient | 1};
      ASSERT_EQ(Big(divisor.reduce(x)), joined(x) % size);
    }
  }
}

// The reciprocal comes from Newton's iteration, whose error depends on the divisor's leading bits.
TYPED_TEST(WordArithmetic, DivisorIsExactForManyDivisors) {
  using T = TypeParam;
  Random random;
  for (unsigned i = 0; i < 200000; ++i) {
    const T bits = any_word<T>(random) >> (i % 2 * random.below(word_bits<T>));
    const T last = i % 4 == 3 ? (T{1} << (word_bits<T> - 1)) + bits / 2 : bits;
    const T quotient = ~(any_word<T>(random) >> random.below(word_bits<T>));
    const T remainder = i % 3 == 0 ? 0 : last;
    const Division<T> result =
        Divisor<T>(last).divide(add(add(multiply(quotient, last), quotient), remainder));
    ASSERT_TRUE(result.quotient == quotient && result.remainder == remainder) << Big(last);
  }
}

TYPED_TEST(WordArithmetic, ModulusDividesOneWord) {
  using T = TypeParam;
  const std::vector<T> words = edge_words<T>();
  for (const T last : words) {
    const Modulus<T> modulus(last);
    for (const T x : words) {
      const Division<T> expected =
          last == ~T{0} ? Division<T>{0, x} : Division<T>{x / (last + 1), x % (last + 1)};
      const Division<T> result = modulus.divide(x);
      ASSERT_TRUE(result.quotient == expected.quotient && result.remainder == expected.remainder)
          << Big(x) << " / " << Big(last) + 1;
    }
  }
}

TYPED_TEST(WordArithmetic, ResiduesEqualThoseOfBig) {
  using T = TypeParam;
  Random random;
  for (const T last : edge_words<T>()) {
    const Modulus<T> modulus(last);
    const Modulus<Big> big(last);
    for (const T a : residues(last, random)) {
      for (const T b : residues(last, random)) {
        ASSERT_EQ((Bigs{modulus.add(a, b), modulus.subtract(a, b), modulus.product(a, b)}),
                  (Bigs{big.add(a, b), big.subtract(a, b), big.product(a, b)}))
            << Big(a) << ", " << Big(b) << " modulo " << Big(last) + 1;
      }
    }
  }
}

}  // namespace
}  // namespace ff::test
