// The cell rule: white space, empty cells, placeholders and the tweaks of rows.
#include "values/columns.hpp"

namespace ff::test {
namespace {

OneValue cell(const std::string& text) { return {text_type, text}; }

TEST(Cells, KeepTheirWhiteSpace) {
  const TestCipher cells = cipher_with("card", {}, true);
  const std::string token = TestCipher("card").encrypt("4111111111111111");
  for (const std::string space : {" ", "\t\r\n", "\x1f", "\u00a0", "\u3000 \u2003", "\xc2\x85"}) {
    EXPECT_EQ(token_of(cells, cell(space + "4111111111111111")), space + token);
    EXPECT_EQ(cells.encrypt("4111111111111111" + space), token + space);
    EXPECT_EQ(cells.batch(ff_cipher_decrypt_batch, {space + token, "", space}),
              (Texts{space + "4111111111111111", "", space}));
  }
  EXPECT_EQ(status_of(cells, cell("\u200b4111111111111111")), FF_ERR_FORMAT);
  EXPECT_EQ(status_of(TestCipher("int:0..9"), cell(" 4")), FF_ERR_FORMAT);
  EXPECT_EQ(status_of(TestCipher("int:0..9"), cell("")), FF_ERR_FORMAT);
}

TEST(Cells, CountTheirWhiteSpaceInAPosition) {
  try {
    token_of(cipher_with("digits", {}, true), cell("\u3000 12x"));
    FAIL();
  } catch (const ffperm::Error& error) {
    EXPECT_EQ(error.position(), 4U);
  }
}

TEST(Cells, MayHaveMoreSpaceThanAnyValueHasBytes) {
  const std::string space(40000, ' ');
  const TestCipher cells = cipher_with("int:0..999", {}, true);
  EXPECT_EQ(cells.encrypt(space + "5" + space), space + cells.encrypt("5") + space);
}

TEST(Cells, LeaveSpacesToAFormatThatListsThem) {
  const TestCipher cells = cipher_with("alphabet:ab ", {}, true);
  EXPECT_EQ(token_of(cells, cell(" ab ab ")), TestCipher("alphabet:ab ").encrypt(" ab ab "));
  // Beside a tab, a token that starts with a space would lose it to the padding.
  size_t refused = 0;
  for (const std::string value : {"aaa", "aab", "aba", "abb", "baa", "bab", "bba", "bbb", "a b"}) {
    const std::string token = cells.encrypt(value);
    if (token.front() == ' ' || token.back() == ' ') {
      EXPECT_EQ(status_of(cells, cell("\t" + value)), FF_ERR_FORMAT);
      ++refused;
    } else {
      EXPECT_EQ(token_of(cells, cell("\t" + value)), "\t" + token);
    }
  }
  EXPECT_TRUE(refused > 0 && refused < 9);
}

TEST(Cells, TrimTextTweaksAndNotBinaryOnes) {
  const TestCipher cells = cipher_with("digits", {"N/A"}, true);
  const OneValue value = cell("12345678");
  const OneValue padded = cell("\u00a0A1 ");
  const OneValue binary{{FF_TYPE_BINARY, 0, 0, 0}, "A1 "};
  const auto under = [&](std::string_view tweak) {
    return TestCipher("digits", 0, as_bytes(tweak)).encrypt(value.bytes);
  };
  EXPECT_EQ(token_of(cells, value, &padded), under("A1"));
  EXPECT_EQ(token_of(cells, value, &binary), under("A1 "));
  EXPECT_EQ(token_of(TestCipher("digits"), value, &padded), under(padded.bytes));
  for (const OneValue& bad : {cell(""), cell(" "), cell("1.23457E+15"), cell(" -1,5e+3")}) {
    EXPECT_EQ(status_of(cells, value, &bad), FF_ERR_FORMAT);
    EXPECT_EQ(token_of(cells, cell(" N/A"), &bad), " N/A");
    EXPECT_EQ(status_of(TestCipher("digits"), value, &bad), FF_OK);
  }
  for (const OneValue& good : {cell("12E+5"), cell("1E5"), cell("1.E+5"), cell("1E+5x")}) {
    EXPECT_EQ(token_of(cells, value, &good), under(good.bytes));
  }
}

TEST(Cells, HaveAnOutcomeEachAndATweakForEachSide) {
  const TestCipher old = cipher_with("int:0..999", {"-"}, true);
  const TestCipher fresh = cipher_with("int:0..99999", {"-"}, true);
  const auto under = [](const TestCipher& cipher, const OneValue& tweak) {
    return token_of(cipher, cell(" 42"), &tweak);
  };
  const std::string token = under(old, cell("a"));
  const TypedColumn values(text_type, {token, "junk", "", "- ", "x", token}, {0, 1, 0, 0, 0, 0});
  const TypedColumn old_tweaks(text_type, {"a"});
  const TypedColumn new_tweaks(int64_type, Texts(6, raw(i64{7})), {0, 1, 1, 1, 0, 1});
  const ff_column from_tweaks = old_tweaks.view(), to_tweaks = new_tweaks.view();
  ff_conversion conversion = FF_CONVERSION_INIT;
  conversion.from = old.get();
  conversion.to = fresh.get();
  conversion.from_tweaks = &from_tweaks;
  conversion.to_tweaks = &to_tweaks;
  try {
    ffperm::convert_column(conversion, values.view());
    FAIL();
  } catch (const ffperm::Error& error) {
    EXPECT_EQ(error.index(), 4U);
  }
  conversion.lenient = 1;
  const auto result = ffperm::convert_column(conversion, values.view());
  EXPECT_EQ(rows_of(*result.values), (Texts{under(fresh, cell("7")), "", "", "- ", "", ""}));
  EXPECT_EQ(result.outcomes, (ByteString{FF_ROW_CONVERTED, FF_ROW_MISSING, FF_ROW_MISSING,
                                         FF_ROW_MISSING, FF_ROW_REFUSED, FF_ROW_REFUSED}));
  EXPECT_EQ(ByteString(result.values->nulls, result.values->nulls + 6),
            (ByteString{0, 1, 0, 0, 1, 1}));
}

}  // namespace
}  // namespace ff::test
