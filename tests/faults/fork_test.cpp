// Handles work in a child process, whatever the parent's other threads were doing with them.
#include <sys/wait.h>
#include <unistd.h>

#include <atomic>
#include <thread>

#include "faults/secret.hpp"
#include "ffperm.hpp"
#include "helpers/backends.hpp"
#include "helpers/result_cache.hpp"
#include "helpers/test_cipher.hpp"

namespace ff::test {
namespace {

FF_BACKEND_SUITE(Fork);

// Whether work() returns true in a child. One that deadlocks ends on the alarm.
template <class Work>
bool holds_in_child(const Work& work) {
  const pid_t child = fork();
  if (child == 0) {
    alarm(60);
    _exit(work() ? 0 : 1);
  }
  int status = -1;
  return child > 0 && waitpid(child, &status, 0) == child && status == 0;
}

TEST_P(Fork, HandlesThatRanThreadsGiveTheSameResults) {
  ff_options options = FF_OPTIONS_INIT;
  options.threads = 2;
  const ffperm::Key key(secret, 10'000'000'000'000'000, options);
  const ffperm::FF1 ff1(secret);
  const auto results = [&] { return std::pair(key.orbit(1, 20'000), ff1.encrypt("0123456789")); };
  const auto expected = results();
  EXPECT_TRUE(holds_in_child([&] { return results() == expected; }));
  EXPECT_EQ(results(), expected);
}

// The other thread keeps using the cipher's cache, so some forks find it locked.
TEST(ForkedCipher, WorksThoughAnotherThreadWasUsingIt) {
#ifdef __has_feature
#if __has_feature(address_sanitizer)
  GTEST_SKIP() << "AddressSanitizer's own allocator can deadlock after such a fork";
#endif
#endif
  const ffperm::Cipher cipher(secret, "card:keep_first=6");
  const std::string card = "4111111111111111";
  const std::string token = cipher.encrypt(card);
  std::atomic<bool> stop = false;
  std::thread other([&] {
    while (!stop) EXPECT_EQ(cipher.decrypt(token), card);
  });
  for (int i = 0; i < 50; ++i) {
    EXPECT_TRUE(holds_in_child([&] { return cipher.encrypt(card) == token; }));
  }
  stop = true;
  other.join();
}

TEST(ForkedCipher, WorksThoughAnotherThreadWasCachingResults) {
#ifdef __has_feature
#if __has_feature(address_sanitizer)
  GTEST_SKIP() << "AddressSanitizer's own allocator can deadlock after such a fork";
#endif
#endif
  const TestCipher cipher("card:keep_last=4");
  const Texts cards = repeated({"4111111111111111", "5555555555554444"}, 64);
  const Texts tokens = cipher.batch(ff_cipher_encrypt_batch, cards);
  ASSERT_GT(cached_bytes(cipher.get()), 0U);
  std::atomic<bool> stop = false;
  std::thread other([&] {
    for (i64 m = 2; !stop; ++m) cipher.batch(ff_cipher_encrypt_batch, cards, {m});
  });
  for (int i = 0; i < 50; ++i) {
    EXPECT_TRUE(holds_in_child([&] {
      return cipher.batch(ff_cipher_encrypt_batch, cards) == tokens &&
             cipher.batch(ff_cipher_decrypt_batch, tokens) == cards;
    }));
  }
  stop = true;
  other.join();
}

TEST(ForkedSecrets, DifferFromTheParents) {
  const auto earlier = ffperm::generate_secret();
  int ends[2] = {};
  ASSERT_EQ(pipe(ends), 0);
  ASSERT_TRUE(
      holds_in_child([&] { return write(ends[1], ffperm::generate_secret().data(), 32) == 32; }));
  auto childs = earlier;
  ASSERT_EQ(read(ends[0], childs.data(), 32), 32);
  EXPECT_NE(childs, ffperm::generate_secret());
  EXPECT_NE(childs, earlier);
  for (const int end : ends) close(end);
}

}  // namespace
}  // namespace ff::test
