// A typed value gets the token of its text, in a type that holds every token.
#include <fstream>
#include <limits>
#include <nlohmann/json.hpp>

#include "values/columns.hpp"

namespace ff::test {
namespace {

constexpr const char* date_spec = "date:1900-01-01..2099-12-31";
constexpr const char* time_spec = "timestamp:1950-01-01..2049-12-31";
constexpr ff_type float_type{FF_TYPE_FLOAT, 4, 0, 0};
constexpr i64 micros_in_a_day = 86'400'000'000;
constexpr i64 last_day = 2932896;  // 9999-12-31

OneValue vector_value(const nlohmann::json& field) {
  const auto& type = field.at("type");
  const ByteString bytes = from_hex(field.at("bytes").get<std::string>());
  return {{type.at(0), type.at(1), type.at(2), type.at(3)}, {bytes.begin(), bytes.end()}};
}

TEST(TypedValues, GiveTheFrozenTokens) {
  const auto vectors = nlohmann::json::parse(std::ifstream(FFPERM_VECTORS "/values-v1.json"));
  ASSERT_FALSE(vectors.at("cases").empty());
  const ByteString secret = from_hex(vectors.at("secret").get<std::string>());
  for (const auto& row : vectors.at("cases")) {
    SCOPED_TRACE(row.dump());
    const TextColumn missing(row.value("missing", Texts()));
    const ff_strings placeholders = missing.view();
    ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
    options.missing = &placeholders;
    options.cells = 1;
    const TestCipher cipher(row.at("spec").get<std::string>(), options, secret);
    const OneValue tweak = row.contains("tweak") ? vector_value(row.at("tweak")) : OneValue();
    EXPECT_EQ(
        token_of(cipher, vector_value(row.at("value")), row.contains("tweak") ? &tweak : nullptr),
        vector_value(row.at("token")).bytes);
  }
}

TEST(TypedValues, OfEveryIntegerTypeCountAsTheirDigits) {
  const auto check = []<class T>(T /*of_this_type*/) {
    using Limits = std::numeric_limits<T>;
    const TestCipher cipher("int:" + std::to_string(Limits::min()) + ".." +
                            std::to_string(Limits::max()));
    const ff_type type{Limits::is_signed ? u32{FF_TYPE_INT} : u32{FF_TYPE_UINT}, sizeof(T), 0, 0};
    for (const T value : {Limits::min(), T{0}, T{9}, T{10}, Limits::max()}) {
      const T token = cipher.encrypt_value(type, value);
      EXPECT_EQ(std::to_string(token), cipher.encrypt(std::to_string(value)));
      EXPECT_EQ(token_of(cipher, {type, raw(value)}), raw(token));
      EXPECT_EQ(cipher.decrypt_value(type, token), value);
    }
  };
  std::apply([&](auto... zero) { (check(zero), ...); },
             std::tuple<std::int8_t, u8, std::int16_t, u16, std::int32_t, u32, i64, u64>());
}

TEST(TypedValues, ThatAreFloatsSurviveTheirTokens) {
  const TestCipher any("number:scale=any");
  Random random(3);
  for (int i = 0; i < 300; ++i) {
    const std::string digits = std::to_string(1 + random.word() % 999'999'999'999'999);
    const std::string exponent = "e-" + std::to_string(random.word() % digits.size());
    const double value = (i % 2 == 0 ? -1 : 1) * std::stod(digits + exponent);
    const std::string text =
        convert_both_ways(any, false, {double_type, raw(value)}, nullptr, &numeral_type);
    EXPECT_EQ(token_of(any, {double_type, raw(value)}), raw(std::stod(text)));
  }
  EXPECT_EQ(token_of(any, {float_type, raw(7.1F)}), raw(std::stof(any.encrypt("7.1"))));
  EXPECT_EQ(token_of(any, {double_type, raw(1e-5)}), raw(std::stod(any.encrypt("0.00001"))));
  EXPECT_EQ(any.encrypt_value(double_type, -0.0), std::stod(any.encrypt("0")));
  const std::string nan = raw(std::numeric_limits<double>::quiet_NaN());
  EXPECT_EQ(token_of(any, {double_type, nan}), nan);
}

// A column of these skips their text, and one value does not. token_of compares the two.
TEST(TypedValues, HaveOneTokenWithAndWithoutText) {
  Random random(5);
  for (const auto& [spec, limit] : {std::pair("number:scale=2", i64{100'000'000'000'000}),
                                    std::pair("number:scale=2,min=-90.5,max=900", i64{10'000})}) {
    const TestCipher cipher(spec);
    for (i64 size = 1; size < limit; size *= 10) {
      for (const i64 units : {size - 1, size, -size, 1 - size, -size - 1, random.step() % size}) {
        token_of(cipher, {{FF_TYPE_DECIMAL, 16, 2, 30}, raw(units) + raw(units >> 63)});
        token_of(cipher, {double_type, raw(static_cast<double>(units) / 100)});
      }
    }
  }
  for (const std::string option : {"", ",shift=30"}) {
    const TestCipher by_day(date_spec + option), by_second(time_spec + option);
    for (int i = 0; i < 50; ++i) {
      const OneValue time{micros_type, raw(random.step() % (7000 * micros_in_a_day))};
      token_of(by_day, time);
      token_of(by_second, time);
      token_of(by_day, {date_type, raw(static_cast<int>(random.step() % 20000))}, &time);
    }
  }
  const TestCipher keeps_year(date_spec + std::string(",keep_year"));
  token_of(keeps_year, {date_type, raw(5)});
}

TEST(TypedValues, UnderDigitsPassByValueAndOpenWithAPoint) {
  const TestCipher digits = cipher_with("digits:keep_first=1", {"-1.00", "999"});
  EXPECT_EQ(status_of(digits, {int64_type, raw(i64{100})}), FF_ERR_FORMAT);
  EXPECT_EQ(token_of(digits, {int64_type, raw(i64{999})}), raw(i64{999}));
  EXPECT_EQ(convert_both_ways(digits, true, {numeral_type, "12.5"}), digits.decrypt("12.5"));
  size_t refused = 0;
  for (int whole = 10; whole < 100; ++whole) {
    const OneValue value{numeral_type, std::to_string(whole) + ".5"};
    if (digits.encrypt(value.bytes).ends_with('0')) {
      EXPECT_EQ(status_of(digits, value), FF_ERR_FORMAT);
      ++refused;
    } else {
      EXPECT_EQ(token_of(digits, value), digits.encrypt(value.bytes));
    }
  }
  EXPECT_GT(refused, 0U);
  EXPECT_EQ(token_of(cipher_with("int:0..99", {"114.5"}), {numeral_type, "114.50"}), "114.50");
}

TEST(TypedValues, AreRefusedIfATokenOfTheirSizeMightNotFit) {
  const auto status = [](const char* spec, const ff_type& type, auto value) {
    return status_of(TestCipher(spec), {type, raw(value)});
  };
  EXPECT_EQ(status("number", int64_type, i64{-999'999'999'999'999'999}), FF_OK);
  EXPECT_EQ(status("number", int64_type, i64{1'000'000'000'000'000'000}), FF_ERR_WIDTH);
  EXPECT_EQ(status("number", {FF_TYPE_INT, 2, 0, 0}, std::int16_t{9999}), FF_OK);
  EXPECT_EQ(status("number", {FF_TYPE_INT, 2, 0, 0}, std::int16_t{10000}), FF_ERR_WIDTH);
  EXPECT_EQ(status("number:scale=2", double_type, 9e12), FF_OK);
  EXPECT_EQ(status("number:scale=2", double_type, 1e13), FF_ERR_WIDTH);
  EXPECT_EQ(status("number:scale=2", float_type, 9999.5F), FF_OK);
  EXPECT_EQ(status("number:scale=2", float_type, 10000.5F), FF_ERR_WIDTH);
  EXPECT_EQ(status("number:scale=any", double_type, 0.1 + 0.2), FF_ERR_WIDTH);
  EXPECT_EQ(status("number:scale=any,min=-90,max=90", float_type, 1.2345F), FF_OK);
  EXPECT_EQ(status("number:scale=any,min=-90,max=90", float_type, 1.23456F), FF_ERR_WIDTH);
  EXPECT_EQ(status("card:keep_first=1", double_type, 378282246310005.0), FF_OK);
  EXPECT_EQ(status("card:keep_first=1", double_type, 4111111111111111.0), FF_ERR_WIDTH);
  EXPECT_EQ(status("digits:keep_first=1", double_type, 123.5), FF_ERR_FORMAT);
  EXPECT_EQ(status("number", double_type, std::numeric_limits<double>::infinity()), FF_ERR_FORMAT);
  EXPECT_EQ(status(date_spec, {FF_TYPE_DATE, 8, 0, 0}, std::numeric_limits<i64>::min()),
            FF_ERR_FORMAT);
}

TEST(TypedValues, SpelledAsTextAreNumbersAsInJson) {
  const TestCipher amounts("number:scale=2,decimal_comma");
  const std::string token = TestCipher("number:scale=2").encrypt("1200");
  for (const char* text : {"1200", "1200.000", "1.2E+3", "12e2", "120000e-2", "0.012e5"}) {
    EXPECT_EQ(convert_both_ways(amounts, false, {numeral_type, text}), token);
  }
  for (const char* text : {"", "$5", "1,200", "05", ".5", "5.", "1e", " 5", "NaN"}) {
    EXPECT_EQ(status_of(amounts, {numeral_type, text}), FF_ERR_FORMAT) << text;
  }
  EXPECT_EQ(status_of(amounts, {numeral_type, "1e99999999999999999999"}), FF_ERR_LIMIT);
  const TestCipher ids("int:0..99");
  EXPECT_EQ(convert_both_ways(ids, false, {numeral_type, "42.00"}), ids.encrypt("42"));
}

TEST(TypedValues, ThatEqualAPlaceholderPass) {
  const auto passes = [](const std::string& spec, const char* placeholder, const OneValue& value) {
    return token_of(cipher_with(spec, {placeholder}), value) == value.bytes;
  };
  const OneValue end_of_time{micros_type, raw(last_day * micros_in_a_day)};
  EXPECT_TRUE(passes(time_spec, "9999-12-31 00:00:00", end_of_time));
  EXPECT_TRUE(passes(time_spec, "9999-12-31", end_of_time));
  EXPECT_TRUE(passes(date_spec, "9999-12-31 00:00:00", end_of_time));
  EXPECT_TRUE(passes(time_spec, "1970-01-01 02:00:00+02", {micros_type, raw(i64{0})}));
  EXPECT_TRUE(
      passes(date_spec + std::string(",layout=%d/%m/%Y"), "01/01/1970", {date_type, raw(0)}));
  EXPECT_TRUE(passes("number:scale=2", "0", {{FF_TYPE_DECIMAL, 8, 2, 6}, raw(i64{0})}));
  EXPECT_TRUE(passes("number:scale=2,decimal_comma", "1,5", {numeral_type, "1.500"}));
  EXPECT_TRUE(passes("int:1..999", "-9999.0", {double_type, raw(-9999.0)}));
  EXPECT_TRUE(passes("int:1..999", "1e300", {double_type, raw(1e300)}));
  EXPECT_TRUE(passes(date_spec, "10000-01-01", {date_type, raw(2932897)}));
  EXPECT_EQ(status_of(cipher_with(date_spec, {"10000-01-01"}), {date_type, raw(2932898)}),
            FF_ERR_FORMAT);
  EXPECT_TRUE(passes("number", "NaN", {numeral_type, "NaN"}));
  // The format cannot read these, so they reserve nothing, and their values are others' tokens.
  EXPECT_FALSE(passes("int:0..999", "0.0", {int64_type, raw(i64{0})}));
  EXPECT_FALSE(
      passes(date_spec + std::string(",layout=%d/%m/%Y"), "1970-01-01", {date_type, raw(0)}));
}

TEST(TypedValues, AvoidThePlaceholdersThatTheirTextAvoids) {
  const TestCipher cipher =
      cipher_with("date:1970-01-01..1970-01-09,layout=%d/%m/%Y", {"03/01/1970", "1970-01-05"});
  for (int day = 0; day < 9; ++day) {
    const auto text = [](int of) { return "0" + std::to_string(of + 1) + "/01/1970"; };
    EXPECT_EQ(text(cipher.encrypt_value(date_type, day)), cipher.encrypt(text(day)));
  }
}

TEST(TypedValues, DoNotPassForTheRankOfACodeThatIsAPlaceholder) {
  const TestCipher codes = cipher_with("code:2", {"A7", "0"});
  EXPECT_THROW(convert_both_ways(codes, false, {int64_type, raw(i64{7})}, nullptr, &text_type),
               ffperm::Error);
  EXPECT_EQ(convert_both_ways(codes, false, {int64_type, raw(i64{0})}, nullptr, &text_type), "0");
  EXPECT_EQ(
      convert_both_ways(codes, true, {text_type, codes.encrypt("42") + " "}, nullptr, &int64_type),
      raw(i64{42}));
}

TEST(ResultTypes, AreWideEnough) {
  const auto result = [](const char* from, const char* to, const ff_type& type) {
    const TestCipher old(from != nullptr ? from : to), fresh(to != nullptr ? to : from);
    const ff_type found = ffperm::result_type(from != nullptr ? old.get() : nullptr,
                                              to != nullptr ? fresh.get() : nullptr, type);
    return std::array{found.id, found.width, found.scale, found.precision};
  };
  using Fields = std::array<u32, 4>;
  constexpr ff_type byte{FF_TYPE_UINT, 1, 0, 0};
  EXPECT_EQ(result(nullptr, "int:0..255", byte), (Fields{FF_TYPE_UINT, 1}));
  EXPECT_EQ(result(nullptr, "int:0..256", byte), (Fields{FF_TYPE_UINT, 8}));
  EXPECT_EQ(result(nullptr, "int:-1..9", byte), (Fields{FF_TYPE_INT, 8}));
  EXPECT_EQ(result(nullptr, "int:0..10^20", byte), (Fields{FF_TYPE_INT, 0}));
  EXPECT_EQ(result(nullptr, "number", byte), (Fields{FF_TYPE_UINT, 8}));
  EXPECT_EQ(result(nullptr, "code:8", byte), (Fields{FF_TYPE_TEXT, 0}));
  EXPECT_EQ(result("code:8", nullptr, text_type), (Fields{FF_TYPE_INT, 8}));
  EXPECT_EQ(result("int:0..9", "number:scale=1", byte), (Fields{FF_TYPE_TEXT, 0}));
  EXPECT_EQ(result(date_spec, "text", date_type), (Fields{FF_TYPE_TEXT, 0}));
  EXPECT_EQ(result(nullptr, "number:scale=2", {FF_TYPE_DECIMAL, 4, 1, 1}),
            (Fields{FF_TYPE_DECIMAL, 16, 2, 3}));
  EXPECT_EQ(result(nullptr, "number:scale=any,min=0,max=500", {FF_TYPE_DECIMAL, 0, 4, 5}),
            (Fields{FF_TYPE_DECIMAL, 0, 4, 7}));
  EXPECT_EQ(result(nullptr, "number:scale=2", {FF_TYPE_DECIMAL, 0, 2, 20}),
            (Fields{FF_TYPE_DECIMAL, 0, 2, 20}));
  EXPECT_EQ(result(nullptr, "int:0..10^15", double_type), (Fields{FF_TYPE_FLOAT, 8}));
  EXPECT_THROW(result(date_spec, "text", micros_type), ffperm::Error);
}

TEST(ResultTypes, ThatCannotHoldEveryTokenAreRefusedEvenWithNoRows) {
  const std::vector<std::pair<const char*, ff_type>> misfits = {
      {"int:0..32768", {FF_TYPE_INT, 2, 0, 0}},
      {"int:0..10^16", double_type},
      {"int:0..10^7", float_type},
      {"number:scale=15", double_type},
      {"number:scale=5,min=-90,max=90", float_type},
      {"number:scale=2", int64_type},
      {"number:scale=2", {FF_TYPE_DECIMAL, 16, 2, 2}},
      {"card", int64_type},
      {"code:8", int64_type},
      {"text", numeral_type},
      {time_spec, date_type},
      {date_spec, {FF_TYPE_INSTANT, 8, 6, 0}},
      {"date:1677-09-21..2000-01-01", {FF_TYPE_TIMESTAMP, 8, 9, 0}},
      {"date:2000-01-01..2262-04-11", {FF_TYPE_TIMESTAMP, 8, 9, 0}},
      {"ip", {FF_TYPE_UUID, 16, 0, 0}},
      {"mac", {FF_TYPE_IP, 0, 0, 0}},
  };
  for (const auto& [spec, type] : misfits) {
    const TestCipher cipher(spec);
    ff_conversion conversion = FF_CONVERSION_INIT;
    conversion.to = cipher.get();
    const ff_column none{type, nullptr, 0, nullptr, 0, nullptr};
    ff_column* out = nullptr;
    EXPECT_EQ(ff_convert_column(&conversion, &none, &out, nullptr, nullptr), FF_ERR_TYPE) << spec;
  }
}

TEST(TypedTweaks, HaveTheseTexts) {
  const auto texts = [](const ff_type& type, const Texts& rows) {
    const TypedColumn column(type, rows);
    const ff_column view = column.view();
    ff_strings* out = nullptr;
    ffperm::detail::check(ff_column_texts(&view, &out, nullptr));
    return take_rows(out);
  };
  EXPECT_EQ(texts(double_type, {raw(7.0), raw(-0.25), raw(1e14), raw(1e15), raw(0.1 + 0.2)}),
            (Texts{"7", "-0.25", "100000000000000", "", "0.30000000000000004"}));
  EXPECT_EQ(texts({FF_TYPE_DECIMAL, 4, 2, 6}, {raw(750), raw(-5), raw(0)}),
            (Texts{"7.50", "-0.05", "0.00"}));
  EXPECT_EQ(
      texts({FF_TYPE_DECIMAL, 32, 0, 76}, {std::string(31, '\0') + '\x80'}),
      Texts{"-57896044618658097711785492504343953926634992332820282019728792003956564819968"});
  EXPECT_EQ(texts(date_type, {raw(-719163), raw(-719162), raw(2932896), raw(2932897)}),
            (Texts{"", "0001-01-01", "9999-12-31", ""}));
  EXPECT_EQ(texts(micros_type, {raw(i64{0}), raw(i64{-750'000}), raw(i64{1})}),
            (Texts{"1970-01-01 00:00:00", "1969-12-31 23:59:59.25", "1970-01-01 00:00:00.000001"}));
}

}  // namespace
}  // namespace ff::test
