// What docs/security.md promises about the memory of cached results.
#include <gtest/gtest.h>

#include "faults/heap.hpp"
#include "helpers/result_cache.hpp"
#include "helpers/test_cipher.hpp"

namespace ff::test {
namespace {

const std::string card = "4111111111111111";

// Encrypts new values, each twice, whose long tweaks add about 1 MB to the cache.
void add_a_megabyte(const TestCipher& cipher, size_t turn) {
  Texts values;
  for (size_t row = 0; row < 64; ++row)
    values.push_back(std::to_string(10'000'000 + 32 * turn + row / 2));
  cipher.batch(ff_cipher_encrypt_batch, values, {1}, Texts(64, std::string(32'000, 't')));
}

class CachedPlaintext : public testing::Test {
 protected:
  // Every block that is made from here on starts clear, so none has the card by chance.
  void SetUp() override {
    const heap::Search search(card);
    cipher_.emplace("digits");
    cipher_->batch(ff_cipher_encrypt_batch, Texts(64, card));
    ASSERT_GT(cached_bytes(cipher_->get()), card.size());
    ASSERT_GT(heap::Search::blocks_found(), 0U);  // the column above, so the search works
  }

  std::optional<TestCipher> cipher_;
};

TEST_F(CachedPlaintext, IsWipedWithTheCipher) {
  const heap::Search search(card);
  cipher_.reset();
  EXPECT_EQ(heap::Search::blocks_found(), 0U);
}

TEST_F(CachedPlaintext, IsWipedOnGrowthAndOnEviction) {
  const heap::Search search(card);
  size_t before = 0;
  for (size_t turn = 0; cached_bytes(cipher_->get()) > before; ++turn) {
    before = cached_bytes(cipher_->get());
    add_a_megabyte(*cipher_, turn);
  }
  EXPECT_GT(before, size_t{20} << 20);
  EXPECT_EQ(heap::Search::blocks_found(), 0U);
}

TEST(CachedResults, StayWithinTheirBound) {
  const TestCipher cipher("digits");
  const size_t at_first = heap::live_bytes();
  heap::take_peak_bytes();
  for (size_t turn = 0; turn < 80; ++turn) add_a_megabyte(cipher, turn);
  const size_t peak = heap::take_peak_bytes() - at_first;
  constexpr size_t of_a_call = size_t{12} << 20;  // its copies of the tweaks
  EXPECT_GT(peak, max_result_cache_bytes / 2);
  EXPECT_LT(peak, max_result_cache_bytes + of_a_call);
  EXPECT_LT(heap::live_bytes() - at_first, max_result_cache_bytes / 2);
}

TEST(CachedResults, GetNoThirdTableWhileAReaderHoldsTheFirst) {
  const ResultCache cache(generate_secret());
  auto first = cache.table_with_room(1);
  const auto second = cache.table_with_room(size_t{1} << 20);
  EXPECT_NE(second, first);
  EXPECT_EQ(cache.table_with_room(size_t{4} << 20), second);
  first.reset();
  EXPECT_NE(cache.table_with_room(size_t{4} << 20), second);
}

}  // namespace
}  // namespace ff::test
