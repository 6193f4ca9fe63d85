// Standard FF1 on text: NIST's samples, alphabets, and the short cut for decimal digits.
#include "helpers/backends.hpp"
#include "helpers/test_ff1.hpp"
#include "support/symbol_table.hpp"

namespace ff::test {
namespace {

using enum Direction;

FF_BACKEND_SUITE(NistSamples);
FF_BACKEND_SUITE(Ff1OnText);

constexpr std::string_view decimal = "0123456789";
constexpr std::string_view base36 = "0123456789abcdefghijklmnopqrstuvwxyz";

struct Sample {
  size_t key_size;
  std::string_view alphabet;
  std::string tweak;
  std::string plain;
  std::string cipher;

  [[nodiscard]] ByteString key() const {
    ByteString bytes = from_hex("2b7e151628aed2a6abf7158809cf4f3cef4359d8d580aa4f7f036d6f04fc6a94");
    bytes.resize(key_size);
    return bytes;
  }
};

const Sample samples[] = {
    {16, decimal, "", "0123456789", "2433477484"},
    {16, decimal, "9876543210", "0123456789", "6124200773"},
    {16, base36, "7777pqrs777", "0123456789abcdefghi", "a9tv40mll9kdu509eum"},
    {24, decimal, "", "0123456789", "2830668132"},
    {24, decimal, "9876543210", "0123456789", "2496655549"},
    {24, base36, "7777pqrs777", "0123456789abcdefghi", "xbj3kv35jrawxv32ysr"},
    {32, decimal, "", "0123456789", "6657667009"},
    {32, decimal, "9876543210", "0123456789", "1001623463"},
    {32, base36, "7777pqrs777", "0123456789abcdefghi", "xs8a0azh2avyalyzuwd"},
};

Digits digits_of(const SymbolTable& alphabet, std::string_view text) {
  Buffer<u16> digits;
  alphabet.decode(text, digits);
  return {digits.begin(), digits.end()};
}

std::string text_of(const SymbolTable& alphabet, const Digits& digits) {
  Buffer<char> text;
  alphabet.encode(digits, text);
  return std::string(as_text(text));
}

// Both directions, singly and as one batch. `tweaks` has one for all rows or one for each.
void check_pairs(const ffperm::FF1& ff1, const Texts& x, const Texts& y, const Texts& tweaks) {
  for (size_t row = 0; row < x.size(); ++row) {
    const Bytes tweak = as_bytes(tweaks[row % tweaks.size()]);
    ASSERT_EQ(ff1.encrypt(x[row], tweak), y[row]);
    ASSERT_EQ(ff1.decrypt(y[row], tweak), x[row]);
  }
  ASSERT_EQ(text_batch(ff1, encrypt, x, tweaks), y);
  ASSERT_EQ(text_batch(ff1, decrypt, y, tweaks), x);
}

TEST(NistSamplesOnTheReference, Match) {
  for (const Sample& sample : samples) {
    const SymbolTable alphabet(sample.alphabet);
    const Digits x = digits_of(alphabet, sample.plain);
    const Digits y = digits_of(alphabet, sample.cipher);
    EXPECT_EQ(reference::ff1_encrypt(sample.key(), alphabet.radix(), as_bytes(sample.tweak), x), y);
    EXPECT_EQ(reference::ff1_decrypt(sample.key(), alphabet.radix(), as_bytes(sample.tweak), y), x);
  }
}

TEST_P(NistSamples, MatchAsTextAndAsDigits) {
  constexpr size_t copies = 67;
  for (const Sample& sample : samples) {
    const ffperm::FF1 text(sample.key(), sample.alphabet);
    const SymbolTable alphabet(sample.alphabet);
    const DigitFf1 digits(sample.key(), alphabet.radix());
    const DigitRows x(copies, digits_of(alphabet, sample.plain));
    const DigitRows y(copies, digits_of(alphabet, sample.cipher));
    for (const Texts& tweaks : {Texts{sample.tweak}, Texts(copies, sample.tweak)}) {
      check_pairs(text, Texts(copies, sample.plain), Texts(copies, sample.cipher), tweaks);
      EXPECT_EQ(digits.batch(encrypt, x, tweaks), y);
      EXPECT_EQ(digits.batch(decrypt, y, tweaks), x);
    }
    EXPECT_EQ(digits.one(encrypt, x[0], as_bytes(sample.tweak)), y[0]);
  }
}

// Text must give what its digits give.
void check_text(std::string_view symbols, const DigitRows& x, const Texts& tweaks,
                const ByteString& key = Random().bytes(24)) {
  const SymbolTable alphabet(symbols);
  const auto texts_of = [&](const DigitRows& rows) {
    Texts texts;
    for (const Digits& row : rows) texts.push_back(text_of(alphabet, row));
    return texts;
  };
  const DigitRows y = DigitFf1(key, alphabet.radix(), small_domains).batch(encrypt, x, tweaks);
  check_pairs(ffperm::FF1(key, symbols, small_domains), texts_of(x), texts_of(y), tweaks);
}

// Rows of any length from `shortest` to `longest`, with one tweak and then with one each.
void check_random_text(std::string_view symbols, size_t count, size_t shortest, size_t longest) {
  SCOPED_TRACE(testing::Message() << count << " rows of " << shortest << " to " << longest);
  Random random(count + shortest);
  const u32 radix = SymbolTable(symbols).radix();
  DigitRows x(count);
  for (Digits& row : x) row = random.digits(radix, shortest + random.below(longest - shortest + 1));
  Texts tweaks(count);
  for (std::string& tweak : tweaks) tweak = random.text(random.below(20));
  check_text(symbols, x, {"one for all"});
  check_text(symbols, x, tweaks);
}

TEST_P(Ff1OnText, TakesDecimalsOfEveryLength) {
  for (size_t length = 2; length <= 40; ++length) check_random_text(decimal, 67, length, length);
}

TEST_P(Ff1OnText, TakesDecimalBatchesOfAnyCount) {
  for (const size_t count : {0U, 1U, 7U, 8U, 9U, 31U, 33U, 255U, 256U, 257U, 2048U, 2049U}) {
    check_random_text(decimal, count, 16, 16);
    check_random_text(decimal, count, 2, 16);
  }
}

TEST_P(Ff1OnText, TakesALateRowThatIsTooLongForTheShortCut) {
  Random random;
  DigitRows x(2100);
  for (Digits& row : x) row = random.digits(10, 16);
  x.back() = random.digits(10, 50);
  check_text(decimal, x, {""});
}

TEST_P(Ff1OnText, KeepsLeadingZeros) {
  const DigitRows x = {Digits(16, 0), {0, 0, 0, 0, 0, 1}, {1, 0, 0, 0, 0, 0}, Digits(16, 9)};
  check_text(decimal, x, {""}, ByteString(32, 0));
}

TEST_P(Ff1OnText, TakesAnyAlphabet) {
  for (const std::string& symbols :
       {code_points(0, 2), std::string("9876543210"), code_points(0x660, 10), code_points('A', 37),
        code_points('0', 62), code_points(' ', 95), std::string("aé€😀"),
        code_points(0x1F600, 64)}) {
    check_random_text(symbols, 40, 7, 45);
  }
  check_text(code_points(0x10000, 65536), {{0, 65535}, Random().digits(65536, 9)}, {""});
}

}  // namespace
}  // namespace ff::test
