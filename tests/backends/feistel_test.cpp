// The FF1 kernels' reductions, at extreme moduli and on extreme operands.
//
// A reduction that is off by one may fail on one AES output in 2^32, which random input never
// finds. But a 16-byte tweak can be solved for, to give the first round any output at all.
#include "helpers/backends.hpp"
#include "helpers/test_ff1.hpp"
#include "support/radix.hpp"

namespace ff::test {
namespace {

using enum Direction;
using reference::AesBlock;

FF_BACKEND_SUITE(FeistelKernels);

struct Size {
  u32 radix;
  size_t length;
};

// The least moduli; those nearest to 2^30, 2^31, 2^32, 2^63, 2^64 and 2^96 that a few digits give;
// those of everyday domains; and odd lengths, where a small first half meets the second's wider y.
constexpr Size sizes[] = {{10, 2},    {2, 7},     {5, 3},     {1000, 2},  {31623, 2},  {65536, 2},
                          {65535, 3}, {257, 4},   {10000, 4}, {46340, 4}, {46341, 4},  {65535, 4},
                          {65536, 4}, {1625, 6},  {1626, 6},  {1626, 5},  {65535, 5},  {65536, 5},
                          {2, 63},    {2, 65},    {2, 66},    {3, 40},    {3, 80},     {10, 9},
                          {10, 16},   {10, 19},   {10, 38},   {10, 39},   {55108, 8},  {55109, 8},
                          {65535, 8}, {65536, 8}, {7131, 10}, {2, 126},   {65535, 12}, {65536, 12},
                          {32767, 4}, {32769, 4}, {1023, 6},  {1025, 6},  {1023, 5},   {1025, 5},
                          {36000, 4}};

AesBlock operator^(const AesBlock& a, const AesBlock& b) {
  return std::bit_cast<AesBlock>(std::bit_cast<u128>(a) ^ std::bit_cast<u128>(b));
}

AesBlock block_of(const Big& number) {
  AesBlock block{};
  to_bytes(number, block);
  return block;
}

// With a tweak T of one block, the first round's R is CIPH(CIPH(CIPH(P) ^ T) ^ NUM(B)).
std::string tweak_giving(const AesBlock& r, Bytes key, u32 radix, const Digits& x) {
  const AesBlock b = block_of(Radix(radix).read<Big>(std::span(x).subspan(x.size() / 2)));
  const auto undone = [&](const AesBlock& block) {
    return reference::aes_inverse(key, reference::aes_inverse(key, block) ^ b);
  };
  const AesBlock tweak = undone(r) ^ undone(reference::ff1_first_r(key, radix, AesBlock{}, x));
  EXPECT_EQ(reference::ff1_first_r(key, radix, tweak, x), r);
  return {tweak.begin(), tweak.end()};
}

// Both ends of [0, range), runs of ones, and both sides of multiples of the modulus.
Bigs extreme_operands(const Big& range, const Big& modulus, Random& random) {
  const Big word = power(2, 32);
  Bigs operands = {0, range - 1, word - 1, range - word, range / word - 1, range / 2};
  const Big most = (range - 1) / modulus;
  for (const Big& quotient : {Big(1), most, most - 1, random.big_below(most) + 1}) {
    operands.insert(operands.end(), {quotient * modulus - 1, quotient * modulus});
  }
  return operands;
}

struct Cases {
  Cases(const Size& given, Random& random)
      : size(given), key(random.bytes(16 + given.radix % 3 * 8)) {
    const size_t u = size.length / 2;
    const Big modulus = power(size.radix, u);
    const size_t b = byte_length_vartime(power(size.radix, size.length - u) - 1);
    const size_t d = 4 * ((b + 3) / 4) + 4;
    const Big unused = power(256, 16 - d);
    for (const Big& operand : extreme_operands(power(256, d), modulus, random)) {
      // The first half at both ends, and on both sides of where the sum wraps.
      const Big to_wrap = modulus - 1 - operand % modulus;
      for (const Big& half : {Big(0), modulus - 1, to_wrap, (to_wrap + 1) % modulus}) {
        Digits& row = x.emplace_back(random.digits(size.radix, size.length));
        Radix(size.radix).write(half, std::span(row).first(u));
        const AesBlock r = block_of(operand * unused + random.big_below(unused));
        tweaks.push_back(tweak_giving(r, key, size.radix, row));
        y.push_back(reference::ff1_encrypt(key, size.radix, as_bytes(tweaks.back()), row));
      }
    }
  }

  Size size;
  ByteString key;
  DigitRows x;
  Texts tweaks;
  DigitRows y;
};

const std::vector<Cases>& extreme_cases() {
  static const std::vector<Cases> all = [] {
    Random random;
    std::vector<Cases> cases;
    for (const Size& size : sizes) cases.emplace_back(size, random);
    return cases;
  }();
  return all;
}

void check_direction(const Cases& cases, Direction direction, const DigitRows& in,
                     const DigitRows& out) {
  constexpr size_t copies = 67;
  const DigitFf1 ff1(cases.key, cases.size.radix, small_domains);
  ASSERT_EQ(ff1.batch(direction, in, cases.tweaks), out);
  for (size_t i = 0; i < in.size(); ++i) {
    ASSERT_EQ(ff1.one(direction, in[i], as_bytes(cases.tweaks[i])), out[i]) << "case " << i;
    ASSERT_EQ(ff1.batch(direction, DigitRows(copies, in[i]), {cases.tweaks[i]}),
              DigitRows(copies, out[i]))
        << "case " << i;
  }
}

TEST_P(FeistelKernels, MatchTheReferenceOnExtremeOperands) {
  for (const Cases& cases : extreme_cases()) {
    SCOPED_TRACE(testing::Message() << cases.size.radix << "^" << cases.size.length);
    check_direction(cases, encrypt, cases.x, cases.y);
    check_direction(cases, decrypt, cases.y, cases.x);
  }
}

// The vector kernels and the single one reduce in different ways.
TEST_P(FeistelKernels, AgreeWithEachOtherOnRandomInput) {
  Random random;
  for (const Size& size : sizes) {
    const DigitFf1 ff1(random.bytes(32), size.radix, small_domains);
    DigitRows x(555);
    DigitRows y;
    for (Digits& row : x) {
      row = random.digits(size.radix, size.length);
      y.push_back(ff1.one(encrypt, row));
    }
    ASSERT_EQ(ff1.batch(encrypt, x), y) << size.radix << "^" << size.length;
    ASSERT_EQ(ff1.batch(decrypt, y), x) << size.radix << "^" << size.length;
  }
}

// Words below M^2 at both ends, on both sides of multiples of M, and with their lower 32 bits set.
Words extreme_words(u64 modulus, Random& random) {
  Words words;
  for (u64 i = 0; i < 32; ++i) {
    for (const u64 quotient : {i % modulus, modulus - 1 - i % modulus, random.below(modulus)}) {
      const u64 multiple = quotient * modulus;
      words.insert(words.end(), {multiple, multiple + modulus - 1});
    }
    words.push_back(std::min(words.back() | 0xFFFFFFFF, modulus * modulus - 1));
  }
  return words;
}

TEST_P(FeistelKernels, SplitAndJoinWordsAsDivisionDoes) {
  Random random;
  Words moduli = {2, 1000, 31623, 65535, 65536, 65537, 100000000, 4294836225, u64{1} << 32};
  while (moduli.size() < 200) moduli.push_back(2 + random.below(0xFFFFFFFF));
  for (const u64 modulus : moduli) {
    const HalfModulus m(modulus - 1);
    Words words = extreme_words(modulus, random);
    words.resize(words.size() - random.below(FeistelTile::padding));
    FeistelTile tile;
    tile.count = words.size();
    backend().batch.split_words(m, words.data(), tile);
    for (size_t i = 0; i < words.size(); ++i) {
      ASSERT_EQ(tile.halves[0][i], words[i] / modulus) << words[i] << " by " << modulus;
      ASSERT_EQ(tile.halves[1][i], words[i] % modulus) << words[i] << " by " << modulus;
    }
    Words joined(words.size());
    EXPECT_EQ(backend().batch.join_words(m, std::ranges::max(words), tile, joined.data()), 0);
    ASSERT_EQ(joined, words) << modulus;
  }
}

TEST_P(FeistelKernels, JoiningFindsOneWordAboveTheLimitInAnyLane) {
  constexpr u64 top_bit = u64{1} << 63;
  const HalfModulus m(0xFFFFFFFF);
  const Words edges = {0, 1, top_bit - 1, top_bit, top_bit + 1, max_u64 - 1, max_u64};
  for (const u64 limit : edges) {
    for (const u64 word : edges) {
      for (size_t place = 0; place < 2 * FeistelTile::padding + 3; ++place) {
        Words words(2 * FeistelTile::padding + 3);
        words[place] = word;
        FeistelTile tile;
        tile.count = words.size();
        backend().batch.split_words(m, words.data(), tile);
        ASSERT_EQ(backend().batch.join_words(m, limit, tile, words.data()) != 0, word > limit)
            << word << " at " << place << ", with the limit " << limit;
      }
    }
  }
}

}  // namespace
}  // namespace ff::test
