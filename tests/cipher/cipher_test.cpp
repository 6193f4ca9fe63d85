// The ff_cipher calls: batches against single values, threads, and what a refusal leaves behind.
#include <gtest/gtest.h>

#include <thread>

#include "helpers/test_cipher.hpp"

namespace ff::test {
namespace {

// Some layouts that many rows share and hundreds that few do, in each width of arithmetic.
Texts mixed_texts(size_t count) {
  Random random;
  Texts texts(count);
  for (std::string& text : texts) {
    const size_t length = random.below(50) == 0 ? 30 : random.below(2) == 0 ? 9 : 15;
    const bool rare = length < 30 && random.below(3) == 0;
    for (size_t i = 0; i < length; ++i) {
      text += static_cast<char>((rare && random.below(2) == 0 ? 'A' : 'a') + random.below(26));
    }
  }
  return texts;
}

template <class Call>
ffperm::Error refusal_of(const Call& call) {
  try {
    call();
  } catch (const ffperm::Error& error) {
    return error;
  }
  return {FF_OK, {}};
}

TEST(Cipher, BatchesEqualSingleValuesOnAnyNumberOfThreads) {
  const Texts values = mixed_texts(4500);
  const TestCipher single("text");
  std::vector<i64> steps;
  Texts once;
  Texts stepped;
  for (const std::string& value : values) {
    steps.push_back(static_cast<i64>(steps.size()) - 2000);
    once.push_back(single.encrypt(value));
    stepped.push_back(single.encrypt(value, steps.back()));
  }
  for (const size_t threads : {1U, 3U}) {
    const TestCipher cipher("text", threads);
    EXPECT_EQ(cipher.batch(ff_cipher_encrypt_batch, values), once);
    EXPECT_EQ(cipher.batch(ff_cipher_encrypt_batch, values, steps), stepped);
    EXPECT_EQ(cipher.batch(ff_cipher_decrypt_batch, stepped, steps), values);
  }
}

TEST(Cipher, TweaksFollowTheirRowsAcrossPiecesAndThreads) {
  const Texts names = {"", "a", std::string(17, 'b')};
  const Texts values(4500, "078-05-1120");
  Texts tweaks;
  Texts expected;
  for (const std::string& name : names) {
    expected.push_back(TestCipher("digits", 0, as_bytes(name)).encrypt(values[0]));
    EXPECT_EQ(TestCipher("digits").batch(ff_cipher_encrypt_batch, values, {1}, {name}),
              Texts(values.size(), expected.back()));
  }
  for (size_t row = 0; row < values.size(); ++row) tweaks.push_back(names[row % 3]);
  for (size_t row = 3; row < values.size(); ++row) expected.push_back(expected[row % 3]);
  for (const size_t threads : {1U, 3U}) {
    EXPECT_EQ(TestCipher("digits", threads).batch(ff_cipher_encrypt_batch, values, {1}, tweaks),
              expected);
  }
}

TEST(Cipher, ResultsMayBeFarLongerThanTheValues) {
  const TestCipher cipher("int:0.." + std::string(38, '9'));
  EXPECT_EQ(cipher.batch(ff_cipher_encrypt_batch, Texts(5000, "7")),
            Texts(5000, cipher.encrypt("7")));
}

TEST(Cipher, OneHandleServesManyThreads) {
  const Texts values = mixed_texts(1500);
  for (const char* spec : {"text", "regex:[A-Za-z]+"}) {
    const Texts expected = TestCipher(spec).batch(ff_cipher_encrypt_batch, values);
    const TestCipher shared(spec);
    std::array<std::jthread, 4> threads;
    for (std::jthread& thread : threads) {
      thread = std::jthread([&] {
        EXPECT_EQ(shared.batch(ff_cipher_encrypt_batch, values), expected);
        for (size_t i = 0; i < 300; ++i) EXPECT_EQ(shared.decrypt(expected[i]), values[i]);
      });
    }
  }
}

TEST(Cipher, ABatchNamesItsFirstBadRow) {
  Texts values(9000, "12345678");
  values[4000] = "1234x678";
  values[4001] = "";
  values[8000] = "x";
  for (const size_t threads : {1U, 3U}) {
    const ffperm::Error error =
        refusal_of([&] { TestCipher("digits", threads).batch(ff_cipher_encrypt_batch, values); });
    EXPECT_EQ(error.status(), FF_ERR_FORMAT);
    EXPECT_EQ(error.index(), 4000U);
    EXPECT_EQ(error.position(), 4U);
  }
}

TEST(Cipher, EachRefusalHasItsStatus) {
  const auto status = [](std::string_view spec, std::string_view value) {
    return refusal_of([&] { return TestCipher(spec).encrypt(value); }).status();
  };
  EXPECT_EQ(status("cards", "18"), FF_ERR_SPEC);
  EXPECT_EQ(status("alphabet:aa", "a"), FF_ERR_SPEC);
  EXPECT_EQ(status("alphabet:ab\xC3", "a"), FF_ERR_UTF8);
  EXPECT_EQ(status("regex:(a|b)*a(a|b){40}", "a"), FF_ERR_LIMIT);
  EXPECT_EQ(status("card", "19"), FF_ERR_FORMAT);
  EXPECT_EQ(status("digits", "-"), FF_ERR_DOMAIN_TOO_SMALL);
  EXPECT_EQ(status("digits", std::string(1234, '1')), FF_ERR_DOMAIN_TOO_LARGE);
  EXPECT_EQ(status("digits", std::string(4097, '1')), FF_ERR_LIMIT);
}

TEST(Cipher, EveryFormatRefusesInvalidUtf8) {
  for (const auto& [spec, value] : std::initializer_list<std::pair<const char*, std::string>>{
           {"digits", "12"},
           {"card", "18"},
           {"alphabet:aé", "aé"},
           {"text", "aé"},
           {"int:0..99", "12"},
           {"date:2000-01-01..2001-01-01", "2000-01-01"},
           {"ipv4", "1.2.3.4"},
           {"ipv6", "::1"},
           {"uuid", "f81d4fae-7dec-11d0-a765-00a0c91e6bf6"},
           {"regex:[aé]+", "aé"}}) {
    const TestCipher cipher(spec);
    EXPECT_EQ(cipher.decrypt(cipher.encrypt(value)), value);
    for (const char* bad : {"\x80", "\xC3", "\xC0\xB1", "\xED\xA0\x80", "\xF4\x90\x80\x80"}) {
      for (const std::string& text : {value + bad, bad + value}) {
        EXPECT_EQ(refusal_of([&] { return cipher.encrypt(text); }).status(), FF_ERR_UTF8) << spec;
      }
    }
  }
}

TEST(Cipher, ASingleCallWorksInPlaceAndAFailingOneWritesNothing) {
  const TestCipher cipher("digits");
  std::string text = "12345678x";
  size_t size = 99;
  const auto call = [&](size_t len, char* out, size_t capacity) {
    return ff_cipher_encrypt(cipher.get(), text.data(), len, 1, out, capacity, &size, nullptr);
  };
  EXPECT_EQ(call(9, text.data(), 9), FF_ERR_FORMAT);
  EXPECT_EQ(call(8, text.data(), 7), FF_ERR_CAPACITY);
  EXPECT_EQ(call(8, text.data() + 1, 8), FF_ERR_OVERLAP);
  EXPECT_EQ(call(8, nullptr, 8), FF_ERR_NULL);
  EXPECT_EQ(text, "12345678x");
  EXPECT_EQ(size, 99U);
  EXPECT_EQ(call(8, text.data(), 8), FF_OK);
  EXPECT_EQ(text, cipher.encrypt("12345678") + "x");
  EXPECT_EQ(size, 8U);
}

TEST(Cipher, BatchArgumentsAreChecked) {
  const TestCipher cipher("digits");
  const Texts three(3, "1234567");
  const auto status = [&](const TestCipher& with, const std::vector<i64>& m, const Texts& tweaks) {
    return refusal_of([&] { with.batch(ff_cipher_encrypt_batch, three, m, tweaks); }).status();
  };
  EXPECT_EQ(status(cipher, {1, 2}, {}), FF_ERR_COUNT);
  EXPECT_EQ(status(cipher, {1}, {"a", "b"}), FF_ERR_COUNT);
  EXPECT_EQ(status(cipher, {1}, {std::string(65537, 't')}), FF_ERR_TWEAK_LENGTH);
  EXPECT_EQ(status(TestCipher("digits", 0, as_bytes("t")), {1}, {"a"}), FF_ERR_TWEAK_CONFLICT);
  EXPECT_EQ(cipher.batch(ff_cipher_encrypt_batch, {}), Texts{});
}

TEST(Cipher, NumbersThatDoNotFitTheirWidthAreRefused) {
  const TestCipher cipher("ipv4");
  const std::string x = "192.0.2.1";
  const std::string y = cipher.encrypt(x, 256);
  ByteString number(5, 0xAA);
  int found = 7;
  const auto distance = [&](size_t width) {
    return ff_cipher_distance(cipher.get(), x.data(), x.size(), y.data(), y.size(), number.data(),
                              width, &found, nullptr);
  };
  EXPECT_EQ(distance(1), FF_ERR_WIDTH);
  EXPECT_EQ(ff_cipher_domain_size(cipher.get(), x.data(), x.size(), number.data(), 4, nullptr),
            FF_ERR_WIDTH);
  EXPECT_EQ(number, ByteString(5, 0xAA));
  EXPECT_EQ(found, 7);
  EXPECT_EQ(distance(5), FF_OK);
  EXPECT_EQ(Big(number), 256);
  EXPECT_EQ(found, 1);
}

}  // namespace
}  // namespace ff::test
