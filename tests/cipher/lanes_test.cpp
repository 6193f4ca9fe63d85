// Rows that go side by side, each with its own key, against the same rows one at a time.
#include <gtest/gtest.h>
#include <sodium.h>

#include "helpers/backends.hpp"
#include "helpers/test_cipher.hpp"
#include "key/family.hpp"
#include "key/one_offs.hpp"

namespace ff::test {
namespace {

FF_BACKEND_SUITE(Lanes);

TEST_P(Lanes, HashAsLibsodiumDoes) {
  if (backend().batch.rows == nullptr) GTEST_SKIP() << "it has no key for each lane";
  Random random;
  for (const size_t key_size : {0U, 32U}) {
    const ByteString key = random.bytes(key_size);
    OwnedStrings messages;
    for (size_t size = key_size / 32; size < 400; ++size) {
      for (const u8 byte : random.bytes(size * 7 % 400 + key_size / 32)) {
        messages.data.push_back(static_cast<char>(byte));
      }
      messages.end_row();
    }
    std::vector<Digest> digests(messages.view().count);
    RowHasher(*backend().batch.rows, 64, key, {}).hash(messages.view(), digests);
    for (size_t row = 0; row < digests.size(); ++row) {
      const Bytes message = as_bytes(as_text(messages.view()[row]));
      Digest expected{};
      crypto_generichash_blake2b(expected.data(), expected.size(), message.data(), message.size(),
                                 key.data(), key.size());
      ASSERT_EQ(digests[row], expected) << row;
    }
  }
}

// For each width of N, its least and greatest values, powers of a radix and their neighbours.
template <class T>
void expect_as_alone(const Backend& backend, size_t least_bits, size_t most_bits) {
  Random random;
  const Secret secret = secret_from(random.bytes(secret_bytes));
  const ByteString huge = random.bytes(40);
  OneOffs<T> rows(*backend.batch.rows, secret);
  std::vector<T> expected;
  for (size_t bits = least_bits; bits <= most_bits; bits += bits < 160 ? 1 : 4) {
    const Big top = power(2, bits);
    const Big tens = power(10, bits * 3 / 10);
    for (const Big& n : {top, top - random.big_below(top / 2), top / 2 + 1, tens, tens + 1}) {
      if (bit_length_vartime(n - 1) < least_bits) continue;
      const ByteString tweak = random.bytes(random.below(200));
      const T x = narrow<T>(random.below(4) == 0 ? n - 1 : random.big_below(n));
      const Step m =
          random.below(4) == 0 ? Step(huge, true) : Step(static_cast<i64>(random.word()));
      rows.add(narrow<T>(n - 1), {tweak}, x, m);
      expected.push_back(Family<T>(backend, secret, n, {}).iterate(tweak, x, m));
    }
  }
  ASSERT_EQ(rows.size(), expected.size());
  rows.finish([&](size_t i, T&& value) { EXPECT_TRUE(value == expected[i]) << i; });
}

TEST_P(Lanes, IterateAsAFamilyDoes) {
  if (backend().batch.rows == nullptr) GTEST_SKIP() << "it has no key for each lane";
  expect_as_alone<u64>(backend(), 1, 64);
  expect_as_alone<u128>(backend(), 65, 128);
  expect_as_alone<Big>(backend(), 129, max_lockstep_bits);
}

// With m = 1 a row is nearly always deciphered through the levels that enciphered it. With a large
// m it goes through more or fewer. The counts leave the last tile full, nearly empty and in
// between.
TEST_P(Lanes, SmallDomainsIterateAsAFamilyDoes) {
  if (backend().batch.rows == nullptr) GTEST_SKIP() << "it has no key for each lane";
  Random random;
  const Secret secret = secret_from(random.bytes(secret_bytes));
  OneOffs<u64> rows(*backend().batch.rows, secret);
  for (const size_t count : {1U, 300U, 17U, 32U, 33U, 0U, 64U}) {
    std::vector<u64> expected;
    for (size_t i = 0; i < count; ++i) {
      const std::array<u64, 6> sizes = {
          1 + random.below(8), 1 + random.below(300),    100'000, 999'999,
          1'000'000,           1 + random.below(999'999)};
      const u64 n = sizes[random.below(sizes.size())];
      const ByteString tweak = random.bytes(8);
      const u64 x = random.below(n);
      const Step m(i % 2 == 0 ? 1 : static_cast<i64>(random.word()));
      rows.add(n - 1, {tweak}, x, m);
      expected.push_back(Family<u64>(backend(), secret, Big(n), {}).iterate(tweak, x, m));
    }
    std::vector<u64> results(count);
    rows.finish([&](size_t i, u64 value) { results[i] = value; });
    EXPECT_EQ(results, expected) << count;
  }
}

TEST_P(Lanes, TablesChangeNoToken) {
  Texts values;
  for (size_t i = 0; i < 3000; ++i) values.push_back(std::to_string(10000 + i * 7));
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.no_tables = 1;
  for (const char* const spec : {"digits", "digits:keep_first=2"}) {
    const Texts tokens = TestCipher(spec, options).batch(ff_cipher_encrypt_batch, values);
    const TestCipher cipher(spec);
    for (int time = 0; time < 2; ++time) {
      EXPECT_EQ(cipher.batch(ff_cipher_encrypt_batch, values), tokens);
    }
    EXPECT_EQ(cipher.decrypt(tokens[5]), values[5]);
  }
}

}  // namespace
}  // namespace ff::test
