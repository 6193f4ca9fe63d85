// UTF-8 and alphabets.
#include "helpers/refusals.hpp"
#include "helpers/values.hpp"
#include "support/symbol_table.hpp"
#include "support/utf8.hpp"

namespace ff::test {
namespace {

using namespace std::string_view_literals;

std::u32string read_all(std::string_view text) {
  std::u32string symbols;
  for (Utf8Reader reader(text); !reader.done();) symbols.push_back(reader.next());
  return symbols;
}

TEST(Utf8, AgreesWithTheCompilerAtEachChangeOfSize) {
  constexpr auto text = "\0\u007F\u0080\u07FF\u0800\uD7FF\uE000\uFFFF\U00010000\U0010FFFF"sv;
  constexpr auto symbols = U"\0\u007F\u0080\u07FF\u0800\uD7FF\uE000\uFFFF\U00010000\U0010FFFF"sv;
  EXPECT_TRUE(read_all(text) == symbols);
  Buffer<char> written;
  for (const char32_t symbol : symbols) append_utf8(symbol, written);
  EXPECT_EQ(as_text(written), text);
}

TEST(Utf8, RoundTripsEveryScalarValue) {
  std::u32string symbols;
  Buffer<char> text;
  for (char32_t symbol = 0; symbol <= 0x10FFFF; ++symbol) {
    if (symbol >= 0xD800 && symbol <= 0xDFFF) continue;
    symbols.push_back(symbol);
    append_utf8(symbol, text);
  }
  EXPECT_TRUE(read_all(as_text(text)) == symbols);
}

TEST(Utf8, RefusesEachIllFormedSequenceAtItsCharacter) {
  for (const std::string_view hex :
       {"80",       "bf",                                              // no lead byte
        "c3",       "e282",     "f09f98",                              // cut short
        "c328",     "c3c3",     "e228ac",     "e28228",   "f09f9828",  // no continuation byte
        "c080",     "c1bf",     "e09fbf",     "f08fbfbf",              // overlong
        "eda080",   "edbfbf",                                          // surrogates
        "f4908080", "f7bfbfbf", "f888808080", "fe",       "ff"}) {     // beyond Unicode
    const ByteString bad = from_hex(hex);
    const std::string text = "a€" + std::string(bad.begin(), bad.end());
    EXPECT_TRUE(refuses([&] { read_all(text); }, Cause::utf8, 2)) << hex;
  }
}

std::vector<u16> decoded(const SymbolTable& alphabet, std::string_view text) {
  Buffer<u16> digits;
  alphabet.decode(text, digits);
  return {digits.begin(), digits.end()};
}

TEST(SymbolTable, GivesEachSymbolItsPlace) {
  for (const std::string& symbols :
       {std::string("01"), std::string("zyxabc0189 "), std::string("\x7F\0\1"sv),
        std::string("βαa€😀γ"), code_points(0x10000, 65536), code_points(0, 300)}) {
    const SymbolTable alphabet(symbols);
    const Words places = all_below(read_all(symbols).size());
    const std::vector<u16> digits = decoded(alphabet, symbols);
    EXPECT_EQ(alphabet.radix(), places.size());
    EXPECT_TRUE(std::ranges::equal(digits, places));
    Buffer<char> text;
    alphabet.encode(digits, text);
    EXPECT_EQ(as_text(text), symbols);
  }
}

TEST(SymbolTable, AppendsToWhatIsThere) {
  const SymbolTable alphabet("abc");
  Buffer<u16> digits;
  alphabet.decode("cb", digits);
  alphabet.decode("a", digits);
  Buffer<char> text = {'>'};
  alphabet.encode(digits, text);
  EXPECT_EQ(as_text(text), ">cba");
}

TEST(SymbolTable, RefusesEveryOtherSymbolAtItsPosition) {
  for (const std::string_view symbols : {"bcd05"sv, "bcd05é€"sv}) {
    const SymbolTable alphabet(symbols);
    for (char32_t symbol = 0; symbol < 300; ++symbol) {
      const std::string stray = code_points(symbol, 1);
      if (symbols.find(stray) != std::string_view::npos) continue;
      ASSERT_TRUE(refuses([&] { decoded(alphabet, "b0" + stray + "c"); }, Cause::symbol, 2));
    }
    EXPECT_TRUE(refuses([&] { decoded(alphabet, "b\xFF"); }, Cause::utf8, 1));
  }
}

TEST(SymbolTable, RefusesRepeatsAndBadSizes) {
  const auto making = [](const std::string& symbols) {
    return [symbols] { const SymbolTable alphabet(symbols); };
  };
  EXPECT_TRUE(refuses(making(""), Cause::alphabet));
  EXPECT_TRUE(refuses(making("😀"), Cause::alphabet));
  EXPECT_TRUE(refuses(making("é€aé"), Cause::alphabet, 3));
  EXPECT_TRUE(refuses(making("ab\xC3"), Cause::utf8, 2));
  EXPECT_TRUE(refuses(making(code_points(0x10000, 65537)), Cause::alphabet, 65536));
}

TEST(SymbolTable, IsDecimalOnlyForTheTenDigitsInOrder) {
  EXPECT_TRUE(SymbolTable("0123456789").is_decimal());
  for (const char* const other : {"0123456798", "123456789:", "012345678", "0123456789:"}) {
    EXPECT_FALSE(SymbolTable(other).is_decimal()) << other;
  }
}

}  // namespace
}  // namespace ff::test
