// The frozen vectors of the formats, through the C API.
#include <fstream>
#include <nlohmann/json.hpp>

#include "helpers/backends.hpp"
#include "helpers/test_cipher.hpp"

namespace ff::test {
namespace {

FF_BACKEND_SUITE(CipherVectors);

TEST_P(CipherVectors, GiveTheirTokensAndDomains) {
  auto vectors = nlohmann::json::array();
  for (const std::string name : {"v1", "everyday-v1", "messy-v1"}) {
    const auto more =
        nlohmann::json::parse(std::ifstream(FFPERM_VECTORS "/formats-" + name + ".json"));
    ASSERT_FALSE(more.empty());
    vectors.insert(vectors.end(), more.begin(), more.end());
  }
  for (const auto& vector : vectors) {
    const auto field = [](const auto& of, const char* name) -> std::string { return of.at(name); };
    SCOPED_TRACE(field(vector, "spec"));
    const TestCipher cipher(field(vector, "spec"), 0, from_hex(field(vector, "tweak")),
                            from_hex(field(vector, "secret")));
    for (const auto& row : vector.at("cases")) {
      const std::string value = field(row, "value");
      const std::string token = field(row, "token");
      const std::string m = field(row, "m");
      const Integer step(from_decimal(m.substr(m[0] == '-' ? 1 : 0)), m[0] == '-');
      const std::vector steps{step.view()};
      EXPECT_EQ(cipher.batch(ff_cipher_encrypt_wide, {value}, steps), Texts{token});
      EXPECT_EQ(cipher.batch(ff_cipher_decrypt_wide, {token}, steps), Texts{value});
      if (m == "1") {
        EXPECT_EQ(cipher.encrypt(value), token);
        EXPECT_EQ(cipher.decrypt(token), value);
      }
      ByteString n(FF_MAX_DOMAIN_BYTES);
      ffperm::detail::check(ff_cipher_domain_size(cipher.get(), value.data(), value.size(),
                                                  n.data(), n.size(), nullptr));
      EXPECT_EQ(Big(n), from_decimal(field(row, "n")));
    }
  }
}

}  // namespace
}  // namespace ff::test
