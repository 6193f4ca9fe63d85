// The text of secret files. tests/python/test_secrets.py has more of the ways that they get
// damaged.
#include <fstream>
#include <numeric>

#include "ffperm.hpp"
#include "helpers/contract.hpp"

namespace ff::test {
namespace {

std::string frozen_file(const std::string& name) {
  std::ifstream file(FFPERM_VECTORS "/" + name);
  return {std::istreambuf_iterator<char>(file), {}};
}

ByteString parsed_secret(std::string_view text, const std::optional<std::string>& passphrase = {}) {
  const auto secret = ffperm::parse_secret(text, passphrase);
  return {secret.begin(), secret.end()};
}

TEST(SecretFiles, OpenHoweverTheyWereSaved) {
  ByteString expected(FF_SECRET_BYTES);
  std::iota(expected.begin(), expected.end(), 0);
  for (const std::string& text :
       Texts{frozen_file("stored-v1.secret"),
             " 000102030405060708090A0B0C0D0E0F101112131415161718191a1b1c1d1e1f\r\n",
             "AAECAwQFBgcICQoLDA0ODxAREhMUFRYXGBkaGxwdHh8=\n"}) {
    std::string little = "\xff\xfe", big = "\xfe\xff";
    for (const char byte : text) {
      little += {byte, '\0'};
      big += {'\0', byte};
    }
    for (const std::string& saved : {text, "\xef\xbb\xbf" + text, little, big}) {
      EXPECT_EQ(parsed_secret(saved), expected);
    }
  }
  for (const std::string& text : {std::string(42, '/') + "8=", std::string(42, '_') + "8"}) {
    EXPECT_EQ(parsed_secret(text), ByteString(FF_SECRET_BYTES, 0xFF));
  }
  EXPECT_EQ(parsed_secret(frozen_file("passphrase-v1.secret"), "correct horse bättery"),
            from_hex("da2873f32680749e031e17a14d58aa8efe66ef76a3e23f78e4d95ec10dc59c06"));
}

TEST_F(ContractTest, ASecretFileThatDoesNotOpenWritesNoSecret) {
  const auto fails = [&](const std::string& text, std::string_view passphrase, ff_status status) {
    return refused_with(ff_secret_parse(out.bytes, FF_SECRET_BYTES, text.data(), text.size(),
                                        passphrase.data(), passphrase.size(), &error),
                        status);
  };
  const std::string stored = frozen_file("stored-v1.secret");
  const std::string derived = frozen_file("passphrase-v1.secret");
  EXPECT_TRUE(fails(derived, {}, FF_ERR_PASSPHRASE));
  EXPECT_TRUE(fails(derived, "wrong", FF_ERR_ARGUMENT));
  EXPECT_TRUE(fails(stored, "needless", FF_ERR_ARGUMENT));
  for (size_t size = 0; size + 1 < stored.size(); ++size) {
    EXPECT_TRUE(fails(stored.substr(0, size), {}, FF_ERR_ARGUMENT)) << size;
  }
  for (const std::string& text :
       {stored + "x", stored + std::string(FF_MAX_SECRET_FILE_BYTES, ' '), std::string(44, 'A'),
        std::string(42, 'A') + "==", std::string(43, 'A') + "= x", std::string(63, '0'),
        std::string(42, '\xff') + "A="}) {
    EXPECT_TRUE(fails(text, {}, FF_ERR_ARGUMENT)) << text;
  }
}

}  // namespace
}  // namespace ff::test
