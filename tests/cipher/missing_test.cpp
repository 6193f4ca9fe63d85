// Placeholders, calls that go on past bad values, and what a cipher says of itself.
#include <gtest/gtest.h>

#include <set>

#include "helpers/test_cipher.hpp"

namespace ff::test {
namespace {

TestCipher with_placeholders(std::string_view spec, const Texts& missing, size_t threads = 0) {
  const TextColumn column(missing);
  const ff_strings view = column.view();
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.missing = &view;
  options.threads = threads;
  return {spec, options};
}

struct Converted {
  ff_status status;
  Texts rows;
  ByteString refused;
};

Converted convert_rows(const ff_cipher* from, const ff_cipher* to, const Texts& values) {
  const TextColumn column(values);
  const ff_strings in = column.view();
  const u8 one = 1;
  const ff_int m = {&one, 1, 0};
  ff_strings* out = nullptr;
  ByteString refused(values.size(), 7);
  const ff_status status =
      ff_cipher_convert(from, to, &in, &m, 1, nullptr, &out, refused.data(), nullptr);
  return {status, status == FF_OK ? take_rows(out) : Texts(), refused};
}

TEST(Placeholders, PassAndAreSteppedOverWhileOtherTokensStay) {
  Texts values;
  for (int x = 10; x < 100; ++x) values.push_back(std::to_string(x));
  Texts missing(values.begin(), values.begin() + 40);
  missing.insert(missing.end(), {"NULL", ""});
  values.insert(values.end(), {"NULL", ""});
  const std::set<std::string> reserved(missing.begin(), missing.end());
  const TestCipher plain("int:10..99");
  const TestCipher cipher = with_placeholders("int:10..99", missing);
  for (const i64 m : {0, 1, -1, 7}) {
    Texts expected;
    for (const std::string& value : values) {
      std::string token = value;
      if (!reserved.contains(value)) {
        do {
          token = plain.encrypt(token, m);
        } while (reserved.contains(token));
      }
      EXPECT_EQ(cipher.encrypt(value, m), token);
      EXPECT_EQ(cipher.decrypt(token, m), value);
      expected.push_back(token);
    }
    EXPECT_EQ(cipher.batch(ff_cipher_encrypt_batch, values, {m}), expected);
    EXPECT_EQ(cipher.batch(ff_cipher_decrypt_batch, expected, {m}), values);
    const Texts tweaks(values.size(), "row");
    const Texts tweaked = cipher.batch(ff_cipher_encrypt_batch, values, {m}, tweaks);
    EXPECT_EQ(cipher.batch(ff_cipher_decrypt_batch, tweaked, {m}, tweaks), values);
  }
}

TEST(Placeholders, RefuseAnotherSpellingAndADistance) {
  const TestCipher cipher = with_placeholders("digits", {"000-00"});
  EXPECT_EQ(convert_rows(nullptr, cipher.get(), {"000-00", "00000", "0000"}).refused,
            ByteString({0, 1, 0}));
  u8 m = 0;
  int found = 0;
  EXPECT_EQ(ff_cipher_distance(cipher.get(), "12", 2, "13", 2, &m, 1, &found, nullptr),
            FF_ERR_ARGUMENT);
}

TEST(Placeholders, AreFewShortAndValid) {
  for (const Texts& missing : {Texts(FF_MAX_PLACEHOLDERS + 1, "-"), Texts{"\xff"},
                               Texts{std::string(FF_MAX_VALUE_LENGTH + 1, '-')}}) {
    EXPECT_THROW(with_placeholders("digits", missing), ffperm::Error);
  }
}

TEST(Convert, FlagsBadValuesAndConvertsTheRest) {
  const Texts kinds = {"078-05-1120", "x", "NULL", "", "\xff", "12"};
  const TestCipher plain("digits");
  const Texts tokens = {plain.encrypt(kinds[0]), "", "NULL", "", "", plain.encrypt("12")};
  const ByteString flags = {0, 1, 0, 1, 1, 0};
  Converted expected{FF_OK, {}, {}};
  Texts values;
  for (size_t row = 0; row < 5000; ++row) {
    values.push_back(kinds[row % kinds.size()]);
    expected.rows.push_back(tokens[row % kinds.size()]);
    expected.refused.push_back(flags[row % kinds.size()]);
  }
  for (const size_t threads : {1U, 3U}) {
    const TestCipher cipher = with_placeholders("digits", {"NULL"}, threads);
    const Converted got = convert_rows(nullptr, cipher.get(), values);
    EXPECT_EQ(got.rows, expected.rows);
    EXPECT_EQ(got.refused, expected.refused);
  }
}

TEST(Convert, FlagsARowThatEitherCipherRefuses) {
  const TestCipher from("digits");
  const TestCipher to = with_placeholders("int:10..50", {""});
  const Converted got =
      convert_rows(from.get(), to.get(), {from.encrypt("20"), from.encrypt("70"), "x"});
  EXPECT_EQ(got.rows, Texts({to.encrypt("20"), "", ""}));
  EXPECT_EQ(got.refused, ByteString({0, 1, 1}));
}

TEST(Convert, NeedsACipherAndLeavesTheFlagsAloneWithout) {
  const Converted got = convert_rows(nullptr, nullptr, {"12"});
  EXPECT_EQ(got.status, FF_ERR_NULL);
  EXPECT_EQ(got.refused, ByteString({7}));
}

TEST(Describe, GivesTheKindTheBoundsAndTheSpecForTypedData) {
  const TestCipher cipher("date:1900-01-01..1999-12-31,layout=%d/%m/%Y");
  const ff_cipher_info* info = nullptr;
  ASSERT_EQ(ff_cipher_describe(cipher.get(), &info), FF_OK);
  EXPECT_STREQ(info->format, "date");
  EXPECT_EQ(info->takes, FF_KIND_DATE);
  EXPECT_STREQ(info->lowest, "1900-01-01");
  EXPECT_STREQ(info->highest, "1999-12-31");
  EXPECT_STREQ(info->typed_spec, "date:1900-01-01..1999-12-31");
  EXPECT_EQ(ff_cipher_describe(nullptr, &info), FF_ERR_NULL);
  EXPECT_EQ(ff_cipher_describe(cipher.get(), nullptr), FF_ERR_NULL);
}

TEST(Describe, EveryListedFormatTakesItsExample) {
  size_t count = 0;
  while (const ff_format_info* format = ff_format_at(count)) {
    const TestCipher cipher(format->example_spec);
    const ff_cipher_info* info = nullptr;
    ASSERT_EQ(ff_cipher_describe(cipher.get(), &info), FF_OK);
    EXPECT_STREQ(info->format, format->name);
    const std::string token = cipher.encrypt(format->example_value);
    EXPECT_NE(token, format->example_value);
    EXPECT_EQ(cipher.decrypt(token), format->example_value);
    ++count;
  }
  EXPECT_GE(count, 10U);
}

}  // namespace
}  // namespace ff::test
