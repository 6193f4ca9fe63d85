#include "support/wiped.hpp"

#include <gtest/gtest.h>

#include <array>

namespace ff::test {
namespace {

TEST(Wiped, WipeClearsItsRangeAlone) {
  std::array<u8, 5> bytes = {1, 2, 3, 4, 5};
  wipe(&bytes[1], 3);
  EXPECT_EQ(bytes, (std::array<u8, 5>{1, 0, 0, 0, 5}));
}

TEST(Wiped, EachCopyClearsItselfAlone) {
  using Material = std::array<u8, 32>;
  Wiped<Material> original;
  original.fill(0xAB);
  Material storage{};
  auto* const copy = new (storage.data()) Wiped<Material>(original);
  EXPECT_EQ(copy->back(), 0xAB);
  std::destroy_at(copy);
  asm volatile("" : "+m"(storage));  // the compiler may treat an ended object's bytes as unknown
  EXPECT_EQ(storage, Material{});
  EXPECT_EQ(original.back(), 0xAB);
}

}  // namespace
}  // namespace ff::test
