#include "support/cache.hpp"

#include <gtest/gtest.h>
#include <sys/wait.h>
#include <unistd.h>

#include <thread>
#include <vector>

namespace ff::test {
namespace {

// One set, so that every key contends for the same four places and the same lock.
using OneSet = Cache<std::string, 1>;

// Looks keys up and adds the missing ones. Returns whether each gave its own value.
bool churn(const OneSet& cache, size_t count) {
  for (size_t i = 0; i < count; ++i) {
    const std::string key = std::to_string(i * i % 11);
    OneSet::Pointer value = cache.find(key);
    if (!value) value = cache.add(key, key);
    if (*value != key) return false;
  }
  return true;
}

TEST(Cache, EvictsTheLeastRecentlyUsed) {
  const OneSet cache;
  for (const char* key : {"a", "b", "c", "d"}) cache.add(key, key);
  const std::weak_ptr<const std::string> b = cache.find("b");
  for (const char* key : {"a", "c", "d"}) EXPECT_EQ(*cache.find(key), key);
  cache.add("d", "d");
  EXPECT_FALSE(b.expired());
  cache.add("e", "e");
  EXPECT_TRUE(b.expired());
  for (const char* key : {"a", "c", "d", "e"}) EXPECT_NE(cache.find(key), nullptr);
}

TEST(Cache, AValueOutlivesItsEviction) {
  const OneSet cache;
  const OneSet::Pointer held = cache.add("held", "value");
  ASSERT_TRUE(churn(cache, 11));
  EXPECT_EQ(cache.find("held"), nullptr);
  EXPECT_EQ(*held, "value");
}

TEST(Cache, ServesManyThreads) {
  const OneSet cache;
  std::vector<std::jthread> threads(4);
  for (auto& thread : threads) thread = std::jthread([&] { EXPECT_TRUE(churn(cache, 20000)); });
}

// Another thread takes the lock over and over, and this one forks until a child finds it held.
TEST(Cache, WorksAndIsFreedAfterAForkThatStrandsItsLock) {
  auto cache = std::make_unique<OneSet>();
  cache->add("key", "value");
  const std::jthread other([&](const std::stop_token& stop) {
    while (!stop.stop_requested()) static_cast<void>(cache->find("key"));
  });
  enum Outcome { released, stranded, wrong };
  int outcome = released;
  for (int forks = 0; forks < 2000 && outcome == released; ++forks) {
    const pid_t child = fork();
    if (child == 0) {
      alarm(20);
      const Outcome found = cache->find("key") ? released : stranded;
      const bool correct = churn(*cache, 20);
      cache.reset();
      _exit(correct ? found : wrong);
    }
    int status = -1;
    ASSERT_EQ(waitpid(child, &status, 0), child);
    ASSERT_TRUE(WIFEXITED(status));
    outcome = WEXITSTATUS(status);
  }
  EXPECT_EQ(outcome, stranded);
}

}  // namespace
}  // namespace ff::test
