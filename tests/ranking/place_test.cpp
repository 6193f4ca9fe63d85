// The short cuts of ranking text, against the rules in Place and against division.
#include "ranking/text/place.hpp"

#include <gtest/gtest.h>

#include <map>

#include "ranking/text/letters.hpp"

namespace ff::text {
namespace {

std::string utf8_of(char32_t code) {
  std::array<char, 4> bytes{};
  return {bytes.data(), put_character(code, bytes.data())};
}

// One character for each value of `key`.
std::vector<std::string> one_of_each(auto key) {
  std::map<u32, std::string> found;
  for (char32_t code = 0; code < 0x21000; ++code) {
    if (code < 0xD800 || code > 0xDFFF) found.try_emplace(key(code), utf8_of(code));
  }
  std::vector<std::string> characters;
  characters.reserve(found.size());
  for (const auto& entry : found) characters.push_back(entry.second);
  return characters;
}

auto describe(const auto& place) {
  const auto visible = [&](bool is_hidden) {
    std::array<char, 4 + visible_slack> bytes{};
    return std::string(bytes.data(), place.put_visible(is_hidden, bytes.data()));
  };
  return std::tuple(place.end(), place.radix(), place.digit(), visible(true), visible(false));
}

// Returns how many places were plain.
size_t expect_plain_places_agree(const std::string& text, bool ignore_case) {
  std::vector<PlainPlace> plain;
  try {
    for_each_place(
        text, 0, text.size(), ignore_case, [](const Place&) {},
        [&]<class P>(const P& place) {
          if constexpr (std::same_as<P, PlainPlace>) plain.push_back(place);
        });
  } catch (const Error& error) {
    EXPECT_EQ(error.cause, Cause::format);
  }
  for (const PlainPlace& quick : plain) {
    const Place place(text, quick.start(), ignore_case);  // a refusal fails the test
    EXPECT_FALSE(place.is_unknown()) << text;
    EXPECT_EQ(describe(quick), describe(place)) << text;
  }
  return plain.size();
}

TEST(PlainPlace, IsThePlaceForEveryClassBeforeEveryKindOfMark) {
  const auto marks = one_of_each([](char32_t code) -> u32 {
    const Class& kind = *look_up(code, false).kind;
    if (!bases_of(code).empty()) return code << 16;
    return kind.is_mark() ? static_cast<u32>(kind.role) << 8 | kind.combining : 0;
  });
  const std::string overlay = "\u0334";  // of the lowest combining class, which others reach past
  size_t plain = 0;
  for (const bool ignore_case : {false, true}) {
    const auto firsts = one_of_each([&](char32_t code) -> u32 {
      const auto& run = find_run(code, ignore_case);
      if (ignore_case && tables.classes[run.class_index].role != Role::cased) return 0;
      return u32{run.class_index} << 8 | run.nfc_order;
    });
    for (const std::string& first : firsts) {
      plain += expect_plain_places_agree("a" + first, ignore_case);
      for (const std::string& mark : marks) {
        plain += expect_plain_places_agree(first + mark, ignore_case);
        plain += expect_plain_places_agree(std::string(first).append(overlay) + mark, ignore_case);
      }
    }
  }
  EXPECT_GT(plain, 100'000U);
}

TEST(PlainPlace, ServesForOrdinaryNames) {
  for (const std::string name : {"محمد عبد الله", "लक्ष्मी शर्मा", "முருகன்", "สมศักดิ์ ใจดี", "Пётр Ильич",
                                 "Nguyễn Đức", "山田 さくら", "김민준", "שרה כהן"}) {
    EXPECT_EQ(expect_plain_places_agree(name, false), count_characters(name)) << name;
  }
}

TEST(DigitReader, GivesTheDigitsThatDivisionGives) {
  // The last multiplies to 2^64 - 1, which leaves no room for rounding.
  for (const std::vector<u64>& radices :
       std::vector<std::vector<u64>>{{2},
                                     {26, 1, 10, 26},
                                     {65535, 65535, 65535, 65535},
                                     {3, 5, 17, 257, 641, 65537, 6700417}}) {
    u64 product = 1;
    for (const u64 radix : radices) product *= radix;
    for (const u64 numeral : {u64{0}, u64{1}, product / radices[0] - 1, product / radices[0],
                              product / 3, product - 2, product - 1}) {
      DigitReader digits(numeral, product);
      u64 weight = product;
      for (const u64 radix : radices) {
        weight /= radix;
        EXPECT_EQ(digits.next(radix), numeral / weight % radix) << numeral;
      }
    }
  }
}

}  // namespace
}  // namespace ff::text
