// The contract of ffperm.h for standard FF1.
#include "helpers/contract.hpp"
#include "helpers/test_ff1.hpp"

namespace ff::test {
namespace {

class Ff1Contract : public ContractTest {
 protected:
  ff_status make(size_t key_size, u32 radix, const ff_ff1_options* options = nullptr) {
    return ff_ff1_new(&out.ff1, ByteString(64).data(), key_size, radix, options);
  }
  ff_status make(std::string_view alphabet) {
    return ff_ff1_new_text(&out.ff1, secret.data(), 32, alphabet.data(), alphabet.size(), nullptr,
                           &error);
  }
  ff_status digits(const ff_ff1* on, const Digits& in, Bytes tweak = {}) {
    return ff_ff1_encrypt(on, in.data(), in.size(), tweak.data(), tweak.size(), out.digits, &error);
  }
  ff_status digit_rows(const DigitRows& rows, const ff_strings* tweaks = nullptr) {
    const Column<Digits> in(rows);
    return ff_ff1_decrypt_batch(ff1, in.data.data(), in.data.size(), in.offsets.data(), in.count(),
                                tweaks, out.digits, &error);
  }
  ff_status text(const ff_ff1* on, std::string_view in, size_t capacity = 64, Bytes tweak = {}) {
    return ff_ff1_encrypt_text(on, in.data(), in.size(), tweak.data(), tweak.size(), out.text,
                               capacity, &out.size, &error);
  }
  ff_status text_rows(const ff_strings* rows, const ff_strings* tweaks = nullptr) {
    return ff_ff1_encrypt_text_batch(ff1, rows, tweaks, &out.strings, &error);
  }
  [[nodiscard]] bool reason_has(const char* words) const {
    return error.reason != nullptr && std::strstr(error.reason, words) != nullptr;
  }

  const ffperm::FF1 decimal{secret};
  const ff_ff1* const ff1 = decimal.get();
  const Digits six = {1, 2, 3, 4, 5, 6};
};

TEST_F(Ff1Contract, EveryRequiredPointerIsChecked) {
  const u8* const key = secret.data();
  const u16* const in = six.data();
  const i64 offsets[] = {0, 6};
  const ff_strings rows = {"123456", 6, offsets, 1};
  const ff_strings no_data = {nullptr, 6, offsets, 1};
  const ff_strings no_offsets = {"123456", 6, nullptr, 1};
  const std::vector statuses = {
      ff_ff1_new(nullptr, key, 32, 10, nullptr),
      ff_ff1_new(&out.ff1, nullptr, 32, 10, nullptr),
      ff_ff1_new_text(nullptr, key, 32, "ab", 2, nullptr, nullptr),
      ff_ff1_new_text(&out.ff1, nullptr, 32, "ab", 2, nullptr, nullptr),
      ff_ff1_new_text(&out.ff1, key, 32, nullptr, 2, nullptr, nullptr),
      ff_ff1_encrypt(nullptr, in, 6, nullptr, 0, out.digits, nullptr),
      ff_ff1_decrypt(ff1, nullptr, 6, nullptr, 0, out.digits, nullptr),
      ff_ff1_encrypt(ff1, in, 6, nullptr, 1, out.digits, nullptr),
      ff_ff1_decrypt(ff1, in, 6, nullptr, 0, nullptr, nullptr),
      ff_ff1_encrypt_batch(nullptr, in, 6, offsets, 1, nullptr, out.digits, nullptr),
      ff_ff1_decrypt_batch(ff1, nullptr, 6, offsets, 1, nullptr, out.digits, nullptr),
      ff_ff1_encrypt_batch(ff1, in, 6, nullptr, 1, nullptr, out.digits, nullptr),
      ff_ff1_decrypt_batch(ff1, in, 6, offsets, 1, &no_data, out.digits, nullptr),
      ff_ff1_encrypt_batch(ff1, in, 6, offsets, 1, nullptr, nullptr, nullptr),
      ff_ff1_encrypt_text(nullptr, "123456", 6, nullptr, 0, out.text, 6, &out.size, nullptr),
      ff_ff1_decrypt_text(ff1, nullptr, 6, nullptr, 0, out.text, 6, &out.size, nullptr),
      ff_ff1_encrypt_text(ff1, "123456", 6, nullptr, 1, out.text, 6, &out.size, nullptr),
      ff_ff1_decrypt_text(ff1, "123456", 6, nullptr, 0, nullptr, 6, &out.size, nullptr),
      ff_ff1_encrypt_text(ff1, "123456", 6, nullptr, 0, out.text, 6, nullptr, nullptr),
      ff_ff1_encrypt_text_batch(nullptr, &rows, nullptr, &out.strings, nullptr),
      ff_ff1_decrypt_text_batch(ff1, &rows, nullptr, nullptr, nullptr),
      text_rows(nullptr),
      text_rows(&no_data),
      text_rows(&no_offsets),
  };
  EXPECT_EQ(statuses, std::vector(statuses.size(), FF_ERR_NULL));
  EXPECT_TRUE(refused_with(statuses.back(), FF_ERR_NULL));
}

TEST_F(Ff1Contract, EmptyBatchesMayBeNull) {
  EXPECT_EQ(ff_ff1_encrypt_batch(ff1, nullptr, 0, nullptr, 0, nullptr, nullptr, &error), FF_OK);
  const ff_strings none{};
  ASSERT_EQ(text_rows(&none, &none), FF_OK);
  EXPECT_EQ(out.strings->offsets[0], 0);
  EXPECT_EQ(take_rows(out.strings), Texts{});
  EXPECT_EQ(error.index, unwritten);
}

TEST_F(Ff1Contract, KeysRadixesAndOptionsHaveTheirRanges) {
  for (const size_t size : {0U, 15U, 17U, 20U, 31U, 33U, 64U}) {
    EXPECT_TRUE(refused(make(size, 10), FF_ERR_AES_KEY_LENGTH)) << size;
  }
  for (const u32 radix : {0U, 1U, 65537U, 65546U, 0xFFFFFFFFU}) {
    EXPECT_TRUE(refused(make(16, radix), FF_ERR_RADIX)) << radix;
  }
  constexpr size_t size = sizeof(ff_ff1_options);
  for (const ff_ff1_options& options :
       {ff_ff1_options{0, 0, 0}, {size - 1, 0, 0}, {size, FF_MAX_THREADS + 1, 0}, {size, 0, 2}}) {
    EXPECT_TRUE(refused(make(16, 10, &options), FF_ERR_OPTIONS));
  }
  const DigitFf1 older(secret, 10, {offsetof(ff_ff1_options, allow_small_domain), 0, 1});
  EXPECT_TRUE(refused_with(digits(older.get(), {1, 2, 3}), FF_ERR_DOMAIN_TOO_SMALL));
}

TEST_F(Ff1Contract, TextNeedsAGoodAlphabet) {
  EXPECT_TRUE(refused_with(make("a"), FF_ERR_ALPHABET));
  EXPECT_TRUE(refused_with(make("€ab€"), FF_ERR_ALPHABET, FF_NOWHERE, 3));
  EXPECT_TRUE(refused_with(make("€a\xFF"), FF_ERR_UTF8, FF_NOWHERE, 2));
  EXPECT_TRUE(refused_with(text(DigitFf1(secret, 10).get(), "123456"), FF_ERR_ALPHABET));
}

TEST_F(Ff1Contract, ADomainHasAMillionValuesOrOnRequestAHundred) {
  struct Least {
    u32 radix;
    size_t length;
    size_t length_on_request;
  };
  for (const Least least : {Least{2, 20, 7},
                            {9, 7, 3},
                            {10, 6, 2},
                            {99, 4, 2},
                            {100, 3, 2},
                            {999, 3, 2},
                            {1000, 2, 2},
                            {65536, 2, 2}}) {
    for (const bool small : {false, true}) {
      const DigitFf1 on(secret, least.radix, {sizeof(ff_ff1_options), 0, small ? 1U : 0U});
      const size_t length = small ? least.length_on_request : least.length;
      const ff_status status = digits(on.get(), Digits(length - 1));
      EXPECT_TRUE(reason_has("Key"));
      EXPECT_TRUE(refused_with(status, length == 2 ? FF_ERR_LENGTH : FF_ERR_DOMAIN_TOO_SMALL));
      EXPECT_EQ(on.one(Direction::encrypt, Digits(length)).size(), length) << least.radix;
    }
  }
  EXPECT_TRUE(refused_with(text(ff1, "12345"), FF_ERR_DOMAIN_TOO_SMALL));
  EXPECT_TRUE(refused_with(text(ff1, ""), FF_ERR_LENGTH));
}

TEST_F(Ff1Contract, ALongStringIsRefusedNamingTheLimit) {
  for (const size_t length : {FF_FF1_MAX_LENGTH + 1U, 1U << 19}) {
    Digits in_place(length);
    EXPECT_EQ(ff_ff1_encrypt(ff1, in_place.data(), length, nullptr, 0, in_place.data(), &error),
              FF_ERR_LENGTH);
    EXPECT_TRUE(reason_has("65,536"));
    EXPECT_TRUE(refused_with(text(ff1, std::string(length, '1')), FF_ERR_LENGTH));
    EXPECT_TRUE(refused_with(text_rows(TextColumn({"123456", std::string(length, '1')}).get()),
                             FF_ERR_LENGTH, 1));
  }
}

TEST_F(Ff1Contract, ABadSymbolIsNamedByItsPosition) {
  for (const size_t length : {6U, 15U, 16U, 17U, 40U}) {
    for (size_t at = 0; at < length; ++at) {
      for (const char stray : {'/', ':', ' ', '\0'}) {
        std::string value(length, '7');
        value[at] = value.back() = stray;
        ASSERT_TRUE(refused_with(text(ff1, value), FF_ERR_SYMBOL, FF_NOWHERE, at));
      }
      Digits value(length, 9);
      value[at] = value.back() = at % 2 == 0 ? 10 : 0xFFFF;
      ASSERT_TRUE(refused_with(digits(ff1, value), FF_ERR_SYMBOL, FF_NOWHERE, at));
    }
  }
  EXPECT_TRUE(refused_with(text(ff1, "12345\xB0"), FF_ERR_UTF8, FF_NOWHERE, 5));
  EXPECT_TRUE(refused_with(text(ffperm::FF1(secret, "αβγδεζηθικ").get(), "αβγδεé"), FF_ERR_SYMBOL,
                           FF_NOWHERE, 5));
}

TEST_F(Ff1Contract, ABatchNamesItsFirstBadRow) {
  for (const size_t row : {0U, 1U, 7U, 8U, 255U, 256U, 2048U, 2098U}) {
    Texts rows(2100, "1234567890123456");
    rows[row][11] = 'x';
    EXPECT_TRUE(refused_with(text_rows(TextColumn(rows).get()), FF_ERR_SYMBOL, row, 11));
    rows[row] = "123";
    rows.back() = "x234567890123456";
    EXPECT_TRUE(refused_with(text_rows(TextColumn(rows).get()), FF_ERR_DOMAIN_TOO_SMALL, row));
  }
  EXPECT_TRUE(refused_with(digit_rows({six, {1, 2, 3, 10, 5, 6}, {}}), FF_ERR_SYMBOL, 1, 3));
  EXPECT_TRUE(refused_with(digit_rows({six, six, {}}), FF_ERR_LENGTH, 2));
}

TEST_F(Ff1Contract, TweaksAreChecked) {
  const std::string too_long(FF_MAX_TWEAK_BYTES + 1, 't');
  const TextColumn rows({"123456", "654321"});
  EXPECT_TRUE(refused_with(digits(ff1, six, as_bytes(too_long)), FF_ERR_TWEAK_LENGTH));
  EXPECT_TRUE(refused_with(text(ff1, "123456", 6, as_bytes(too_long)), FF_ERR_TWEAK_LENGTH));
  EXPECT_TRUE(refused_with(text_rows(rows.get(), TextColumn({"", too_long}).get()),
                           FF_ERR_TWEAK_LENGTH, 1));
  EXPECT_TRUE(refused_with(text_rows(rows.get(), TextColumn(Texts(3)).get()), FF_ERR_COUNT));
  EXPECT_TRUE(refused_with(digit_rows({six, six, six}, rows.get()), FF_ERR_COUNT));
}

TEST_F(Ff1Contract, RowsMayBeASliceOfTheirData) {
  const i64 offsets[] = {2, 8, 15};
  ff_strings rows = {"--1234561234567--", 17, offsets, 2};
  ASSERT_EQ(text_rows(&rows), FF_OK);
  EXPECT_EQ(out.strings->offsets[0], 0);
  EXPECT_EQ(take_rows(out.strings), (Texts{decimal.encrypt("123456"), decimal.encrypt("1234567")}));

  Digits in_place = {77, 77, 1, 2, 3, 4, 5, 6, 77};
  Digits expected = in_place;
  ASSERT_EQ(ff_ff1_encrypt(ff1, &expected[2], 6, nullptr, 0, &expected[2], nullptr), FF_OK);
  ASSERT_EQ(
      ff_ff1_encrypt_batch(ff1, in_place.data(), 9, offsets, 1, nullptr, in_place.data(), nullptr),
      FF_OK);
  EXPECT_EQ(in_place, expected);
}

TEST_F(Ff1Contract, RowsLieWithinTheirData) {
  const i64 offsets[] = {0, 6, 12};
  const ff_strings rows = {"12345612345", 11, offsets, 2};
  EXPECT_TRUE(refused_with(text_rows(&rows), FF_ERR_OFFSETS, 1));
  EXPECT_TRUE(refused_with(
      ff_ff1_encrypt_batch(ff1, six.data(), 6, offsets, 2, nullptr, out.digits, &error),
      FF_ERR_OFFSETS, 1));
}

TEST_F(Ff1Contract, TextIsWrittenOnlyIfItFits) {
  const ffperm::FF1 mixed(secret, "a€😀");
  const std::string value(13, 'a');
  const std::string token = mixed.encrypt(value);
  ASSERT_GT(token.size(), value.size());
  EXPECT_TRUE(refused_with(text(ff1, "123456", 5), FF_ERR_CAPACITY));
  EXPECT_TRUE(refused_with(text(mixed.get(), value, token.size() - 1), FF_ERR_CAPACITY));
  ASSERT_EQ(text(mixed.get(), value, token.size()), FF_OK);
  EXPECT_EQ(std::string(out.text, out.size + 1), token + static_cast<char>(filler));
}

TEST_F(Ff1Contract, AnOutputIsItsInputOrApartFromIt) {
  Digits numbers(12, 1);
  std::string characters(40, '1');
  u16* const d = numbers.data();
  char* const c = characters.data();
  const i64 offsets[] = {0, 6};
  EXPECT_EQ(ff_ff1_encrypt(ff1, d, 6, nullptr, 0, d + 5, nullptr), FF_ERR_OVERLAP);
  EXPECT_EQ(ff_ff1_encrypt_batch(ff1, d + 5, 6, offsets, 1, nullptr, d, nullptr), FF_ERR_OVERLAP);
  EXPECT_EQ(ff_ff1_encrypt_text(ff1, c, 6, nullptr, 0, c + 5, 6, &out.size, nullptr),
            FF_ERR_OVERLAP);
  EXPECT_EQ(numbers, Digits(12, 1));
  EXPECT_EQ(characters, std::string(40, '1'));
  for (const size_t length : {16U, 40U}) {
    const std::string token = decimal.encrypt(characters.substr(0, length));
    ASSERT_EQ(ff_ff1_encrypt_text(ff1, c, length, nullptr, 0, c, length, &out.size, nullptr),
              FF_OK);
    EXPECT_EQ(characters.substr(0, length), token);
  }
}

}  // namespace
}  // namespace ff::test
