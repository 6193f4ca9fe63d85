// Each back end's AES against OpenSSL's, and the choice of a back end.
#include "ffperm.h"
#include "helpers/backends.hpp"
#include "helpers/reference_ff1.hpp"
#include "helpers/refusals.hpp"
#include "helpers/values.hpp"

namespace ff::test {
namespace {

using reference::AesBlock;

FF_BACKEND_SUITE(AesVectors);
FF_BACKEND_SUITE(AesKernels);

ByteString bytes_of(Block block) { return copy_of(std::bit_cast<AesBlock>(block)); }
ByteString expected(Bytes key, Block block) {
  return copy_of(reference::aes(key, std::bit_cast<AesBlock>(block)));
}

TEST_P(AesVectors, MatchTheExamplesOfFips197) {
  const ByteString key =
      from_hex("000102030405060708090a0b0c0d0e0f101112131415161718191a1b1c1d1e1f");
  const auto encrypted = [&](size_t key_size) {
    const Aes aes(backend(), Bytes(key).first(key_size));
    return bytes_of(aes.encrypt(Block{0x7766554433221100, 0xFFEEDDCCBBAA9988}));
  };
  EXPECT_EQ(encrypted(16), from_hex("69c4e0d86a7b0430d8cdb78070b4c55a"));
  EXPECT_EQ(encrypted(24), from_hex("dda97ca4864cdfe06eaf70a0ec0d7191"));
  EXPECT_EQ(encrypted(32), from_hex("8ea2b7ca516745bfeafc49904b496089"));
}

TEST_P(AesKernels, EncryptAnyNumberOfBlocksAndNoMore) {
  Random random;
  for (const size_t key_size : {16U, 24U, 32U}) {
    for (size_t count = 0; count <= 130; ++count) {
      const ByteString key = count == 1 ? ByteString(key_size, 0) : random.bytes(key_size);
      const Aes aes(backend(), key);
      std::vector<Block> plain(count + 2);
      for (Block& block : plain) block = {random.word(), random.word()};
      std::vector<Block> blocks = plain;
      aes.encrypt(std::span(blocks).subspan(1, count));
      for (size_t i = 0; i < blocks.size(); ++i) {
        const bool inside = i >= 1 && i <= count;
        ASSERT_EQ(bytes_of(blocks[i]), inside ? expected(key, plain[i]) : bytes_of(plain[i]))
            << key_size << "-byte key, block " << i << " of " << count;
      }
      ASSERT_EQ(bytes_of(aes.encrypt(plain[0])), expected(key, plain[0]));
    }
  }
}

TEST_P(AesKernels, KeepKeysApartWhenTheyTakeTurns) {
  Random random;
  const ByteString keys[] = {random.bytes(32), random.bytes(32), random.bytes(16)};
  const Aes ciphers[] = {{backend(), keys[0]}, {backend(), keys[1]}, {backend(), keys[2]}};
  for (u64 turn = 0; turn < 9; ++turn) {
    const Block block{turn, 0};
    EXPECT_EQ(bytes_of(ciphers[turn % 3].encrypt(block)), expected(keys[turn % 3], block));
  }
}

TEST(Dispatch, ListsTheUsableBackEndsAndDefaultsToTheFirst) {
  Texts usable;
  for (const Backend& backend : backends()) {
    if (backend.usable()) usable.emplace_back(backend.name);
  }
  Texts listed;
  while (const char* const name = ff_backend_at(listed.size())) listed.emplace_back(name);
  EXPECT_EQ(listed, usable);
  EXPECT_EQ(ff_backend_at(FF_NOWHERE), nullptr);
  ASSERT_EQ(usable.back(), "openssl");
  for (const char* const unset : {static_cast<const char*>(nullptr), ""}) {
    const ForcedBackend forced(unset);
    const char* name = nullptr;
    ASSERT_EQ(ff_backend(&name), FF_OK);
    EXPECT_EQ(name, usable.front());
  }
}

TEST(Dispatch, RefusesWhatThisCpuCannotRun) {
  Texts names = {"OpenSSL", "openssl ", "open", "aesni", "vaes-avx2", "vaes-avx512", "armv8"};
  for (const Backend& backend : backends()) {
    if (backend.usable()) std::erase(names, backend.name);
  }
  for (const std::string& name : names) {
    const ForcedBackend forced(name.c_str());
    EXPECT_TRUE(refuses(chosen_backend, Cause::backend)) << name;
  }
}

}  // namespace
}  // namespace ff::test
