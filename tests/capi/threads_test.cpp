// Batches split over threads, and handles shared between threads.
#include <functional>
#include <future>

#include "helpers/backends.hpp"
#include "helpers/test_ff1.hpp"
#include "helpers/test_key.hpp"

namespace ff::test {
namespace {

using enum Direction;

FF_BACKEND_SUITE(Threads);

// Enough rows for a batch to be split, with a short piece at the end.
constexpr size_t many = 8 * 2048 + 77;

const ByteString aes_key = Random().bytes(16);

TestKey key_with(const Big& n, size_t threads) {
  return TestKey({.n = n, .threads = threads, .precompute = n < 1000000});
}

Texts numbered(u64 first, size_t count) {
  Texts texts;
  for (u64 i = 0; i < count; ++i) texts.push_back(std::to_string(first + i * i));
  return texts;
}

TEST_P(Threads, GiveIdenticalWords) {
  for (const Big& n : {Big(10000), power(2, 32) + 1, power(2, 64)}) {
    Random random;
    const TestKey alone = key_with(n, 1);
    const Words x = narrowed(random.values(n, many));
    std::vector<i64> m(many);
    for (i64& step : m) step = random.step();
    const Words y = alone.batch(encrypt, x, 7);
    for (const size_t threads : {2U, 1024U}) {
      const TestKey key = key_with(n, threads);
      Words in_place = x;
      key.encrypt_in_place(in_place, 7);
      EXPECT_EQ(in_place, y) << n;
      EXPECT_EQ(key.each(decrypt, x, m), alone.each(decrypt, x, m)) << n;
      EXPECT_EQ(key.orbit(1, many, -5, max_i64), alone.orbit(1, many, -5, max_i64)) << n;
    }
  }
}

TEST_P(Threads, GiveIdenticalWordsWithATweakPerRow) {
  const Words x = all_below(many);
  const Texts tweaks = numbered(0, many);
  EXPECT_EQ(key_with(power(10, 16), 3).each(encrypt, x, {1}, tweaks),
            key_with(power(10, 16), 1).each(encrypt, x, {1}, tweaks));
}

TEST_P(Threads, GiveIdenticalWideValues) {
  for (const Big& n : {power(10, 30), power(10, 50)}) {
    const TestKey alone = key_with(n, 1);
    const TestKey key = key_with(n, 3);
    const TestKey other({n, FF_SHAPE_CYCLE});
    const Bigs x = Random().values(n, n > power(2, 128) ? 41 : many / 2);
    EXPECT_EQ(key.wide(encrypt, x, {-3}), alone.wide(encrypt, x, {-3}));
    EXPECT_EQ(key.wide_orbit(1, x.size(), 2, 3), alone.wide_orbit(1, x.size(), 2, 3));
    EXPECT_EQ(key.wide_rekey(other, x, 1), alone.wide_rekey(other, x, 1));
  }
}

TEST_P(Threads, GiveIdenticalFf1Rows) {
  const ff_ff1_options three = {sizeof three, 3, 0};
  const Texts x = numbered(100000, many);
  const Texts tweaks = numbered(0, many);
  for (const std::string_view alphabet : {"0123456789", "0123456789€"}) {
    EXPECT_EQ(text_batch(ffperm::FF1(aes_key, alphabet, three), encrypt, x, tweaks),
              text_batch(ffperm::FF1(aes_key, alphabet), encrypt, x, tweaks));
  }
}

TEST_P(Threads, NameTheFirstBadRowAndWriteNothing) {
  Words x = all_below(many);
  x[9000] = x[many - 1] = max_u64;
  Words in_place = x;
  size_t index = 0;
  EXPECT_EQ(ff_encrypt_batch(key_with(1000000, 3).get(), in_place.data(), many, 1, in_place.data(),
                             &index),
            FF_ERR_RANGE);
  EXPECT_EQ(index, 9000);
  EXPECT_EQ(in_place, x);

  Texts rows = numbered(100000, many);
  rows[9000] = rows[many - 1] = "12345x";
  const ffperm::FF1 ff1(aes_key, "0123456789", {sizeof(ff_ff1_options), 3, 0});
  ff_strings* out = nullptr;
  ff_error error{};
  EXPECT_EQ(ff_ff1_encrypt_text_batch(ff1.get(), TextColumn(rows).get(), nullptr, &out, &error),
            FF_ERR_SYMBOL);
  EXPECT_EQ(error.index, 9000);
  EXPECT_EQ(out, nullptr);
}

// Four threads, each with input of its own, must get what one thread gets afterwards.
void check_shared(const std::function<Bigs(u64)>& work) {
  std::vector<std::future<Bigs>> futures(4);
  for (u64 i = 0; i < 4; ++i) futures[i] = std::async(std::launch::async, work, i);
  for (const auto& future : futures) future.wait();
  for (u64 i = 0; i < 4; ++i) EXPECT_EQ(futures[i].get(), work(i));
}

TEST_P(Threads, ShareAKey) {
  for (const Big& n : {Big(500), power(10, 16), power(10, 30), power(10, 50)}) {
    const TestKey key({n});
    check_shared([&](u64 x) {
      Bigs results = key.wide_orbit(x, 40, 0, 1);
      for (i64 m = 0; m < 10; ++m) {
        results.push_back(key.iterate(x, m));
        results.push_back(key.wide(decrypt, {x}, {m}, {"tweak"}).front());
      }
      results.insert(results.end(), {key.wide_cycle_length(x), key.wide_structure().size()});
      return results;
    });
  }
}

TEST_P(Threads, ShareAnFf1) {
  const DigitFf1 ff1(aes_key, 10);
  check_shared([&](u64 seed) {
    Random random(seed);
    Bigs results;
    for (size_t length = 6; length < 70; ++length) {
      const Digits y = ff1.one(encrypt, random.digits(10, length), random.bytes(length % 20));
      results.insert(results.end(), {y.back(), ff1.batch(encrypt, {y, y}).back().front()});
    }
    return results;
  });
}

TEST_P(Threads, MakeKeysAtOnce) {
  check_shared([](u64 i) { return TestKey({power(10, 16) + i}).wide_orbit(0, 5, 0, 1); });
}

}  // namespace
}  // namespace ff::test
