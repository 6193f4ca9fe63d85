// What ffperm.hpp adds to the C API: ownership, defaults and exceptions.
#include <gtest/gtest.h>

#include <functional>

#include "ffperm.hpp"

namespace {

constexpr std::array<std::uint8_t, FF_SECRET_BYTES> secret = {1, 2, 3};

std::optional<ffperm::Error> error_of(const std::function<void()>& work) {
  try {
    work();
    return std::nullopt;
  } catch (const ffperm::Error& error) {
    return error;
  }
}

static_assert(!std::is_copy_constructible_v<ffperm::Key> &&
              !std::is_copy_constructible_v<ffperm::FF1>);

TEST(CppHeader, DefaultsToOneStep) {
  const ffperm::Key key(secret, 1000000);
  std::uint64_t y = 0;
  ASSERT_EQ(ff_encrypt(key.get(), 42, 1, &y), FF_OK);
  EXPECT_EQ(key.encrypt(42), y);
  EXPECT_EQ(key.decrypt(y), 42);
  EXPECT_EQ(key.orbit(42, 2), (std::vector<std::uint64_t>{42, y}));
  std::uint64_t values[] = {42};
  key.encrypt_in_place(values);
  EXPECT_EQ(values[0], y);
  key.decrypt_in_place(values);
  EXPECT_EQ(values[0], 42);
}

TEST(CppHeader, MovesAHandle) {
  ffperm::Key first(secret, 1000000);
  const std::uint64_t y = first.encrypt(42);
  ffperm::Key second(secret, 7);
  second = std::move(first);
  EXPECT_EQ(second.encrypt(42), y);
}

TEST(CppHeader, ThrowsTheStatusWithItsMessage) {
  const auto error = error_of([] { const ffperm::Key key(secret, 0); });
  ASSERT_TRUE(error);
  EXPECT_EQ(error->status(), FF_ERR_EMPTY_DOMAIN);
  EXPECT_STREQ(error->what(), ff_status_message(FF_ERR_EMPTY_DOMAIN));
  EXPECT_EQ(error->index(), FF_NOWHERE);
  EXPECT_EQ(error->position(), FF_NOWHERE);
}

TEST(CppHeader, ThrowsTheRowOfABatch) {
  std::vector<std::uint64_t> values = {1, 7, 2};
  const auto error = error_of([&] { ffperm::Key(secret, 7).encrypt_in_place(values); });
  ASSERT_TRUE(error);
  EXPECT_EQ(error->status(), FF_ERR_RANGE);
  EXPECT_EQ(error->index(), 1);
  EXPECT_EQ(values, (std::vector<std::uint64_t>{1, 7, 2}));
}

TEST(CppHeader, ThrowsThePositionAndReasonForText) {
  const auto error = error_of([] { std::ignore = ffperm::FF1(secret).encrypt("4111-1111"); });
  ASSERT_TRUE(error);
  EXPECT_EQ(error->status(), FF_ERR_SYMBOL);
  EXPECT_EQ(error->position(), 4);
  EXPECT_STREQ(error->what(), "a character is not in the alphabet");
}

}  // namespace
