// Secrets, and what goes into the keys derived from one.
#include "key/secret.hpp"

#include <gtest/gtest.h>

#include <set>

#include "ffperm.hpp"
#include "helpers/values.hpp"
#include "key/derivation.hpp"

namespace ff::test {
namespace {

ByteString counting(u8 size) {
  ByteString bytes;
  for (u8 byte = 0; byte < size; ++byte) bytes.push_back(byte);
  return bytes;
}

ByteString stretched(std::string_view passphrase, u32 passes, u32 memory_kib) {
  ByteString secret(FF_SECRET_BYTES);
  EXPECT_EQ(
      ff_secret_from_passphrase(secret.data(), secret.size(), passphrase.data(), passphrase.size(),
                                counting(FF_SALT_BYTES).data(), passes, memory_kib, nullptr),
      FF_OK);
  return secret;
}

ByteString fingerprint_of(const ByteString& secret) {
  ByteString name(FF_FINGERPRINT_BYTES);
  EXPECT_EQ(ff_secret_fingerprint(secret.data(), secret.size(), name.data()), FF_OK);
  return name;
}

// Computed with Argon2's reference code, through argon2-cffi.
TEST(SecretVectors, PassphrasesMatchArgon2id) {
  using namespace std::string_view_literals;
  EXPECT_EQ(stretched("correct horse", 1, 8),
            from_hex("3bfa796a86260b73457e1290b51695931a17e266f601d0fb45563e282fb6865b"));
  EXPECT_EQ(stretched("correct horse", 3, 256),
            from_hex("b58f5154338f732b3d4ecfc0795d583ecefacf59eb0e3ffbd0d7c836fe69c0f4"));
  EXPECT_EQ(stretched("p\u00E4ssphrase\0!"sv, 2, 67),
            from_hex("db5c7f4cacc5b808f54e0ff14d91ffaf92b8b24da0ec51eebb02dd2fb67c7846"));
}

// Computed with Python's hashlib.blake2b(key=secret, digest_size=32, person=b"ffperm id v1").
TEST(SecretVectors, FingerprintsMatchBlake2b) {
  EXPECT_EQ(fingerprint_of(ByteString(32)), from_hex("a28d82a89aafad02"));
  EXPECT_EQ(fingerprint_of(counting(32)), from_hex("68f28e435dd1b573"));
}

TEST(Secrets, DependOnAllOfALongPassphrase) {
  const std::string passphrase(300, 'a');
  std::string other = passphrase;
  other[200] = 'b';
  EXPECT_NE(stretched(passphrase, 1, 8), stretched(other, 1, 8));
}

// A bit stays the same through all of these with probability 2^-99.
TEST(Secrets, AreGeneratedWithEveryBitVarying) {
  const auto first = ffperm::generate_secret();
  ByteString varied(first.size());
  for (int round = 0; round < 99; ++round) {
    const auto next = ffperm::generate_secret();
    for (size_t i = 0; i < next.size(); ++i) varied[i] |= static_cast<u8>(first[i] ^ next[i]);
  }
  EXPECT_EQ(varied, ByteString(first.size(), 0xFF));
}

TEST(Derivation, GivesEveryInputKeysOfItsOwn) {
  std::set<ByteString> seen;
  const auto is_new = [&](const ByteString& secret, const Big& n, const Shape& shape, Bytes tweak) {
    const DerivedKeys keys = Derivation(secret_from(secret), n, shape).keys(tweak);
    return seen.insert(copy_of(keys.cipher())).second && seen.insert(copy_of(keys.cycles())).second;
  };
  const ByteString zeros(32);
  for (size_t i = 0; i < zeros.size(); ++i) {
    ByteString secret = zeros;
    secret[i] = 1;
    EXPECT_TRUE(is_new(secret, 6, {}, {})) << i;
  }
  // N = 0x0601 must not be read as N = 6 with the tweak 01.
  for (const Big& n : {Big(6), Big(0x0600), Big(0x0601), power(2, 64) + 6}) {
    for (const Shape& shape : {Shape{}, cycle_shape(n), involution_shape(n), Shape{{1, n}}}) {
      for (const char* const tweak : {"", "00", "0000", "01"}) {
        EXPECT_TRUE(is_new(zeros, n, shape, from_hex(tweak))) << n << ", " << tweak;
      }
    }
  }
  for (const size_t changed : {0U, 200U, 201U, 65535U}) {
    ByteString tweak(65536);
    tweak[changed] = 1;
    EXPECT_TRUE(is_new(zeros, 6, {}, tweak)) << changed;
  }
  EXPECT_FALSE(is_new(zeros, 6, {}, {}));
}

}  // namespace
}  // namespace ff::test
