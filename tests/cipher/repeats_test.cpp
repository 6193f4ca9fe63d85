// Columns that repeat give what they do with no cache, and only they fill it.
#include <thread>

#include "helpers/backends.hpp"
#include "helpers/result_cache.hpp"
#include "values/columns.hpp"

namespace ff::test {
namespace {

FF_BACKEND_SUITE(Repeats);

TestCipher uncached(std::string_view spec, ff_cipher_options options = FF_CIPHER_OPTIONS_INIT) {
  options.no_tables = 1;
  return {spec, options};
}

Texts numbers(size_t count, u64 first = 4'000'000'000'000'000) {
  Texts values;
  for (size_t i = 0; i < count; ++i) values.push_back(std::to_string(first + 10'001 * i));
  return values;
}

// Runs call(cipher) twice with a cache and once without. The second time computes nothing.
template <class Call>
void expect_cached(const TestCipher& cipher, const TestCipher& plain, const Call& call) {
  const auto expected = call(plain);
  const size_t before = cached_bytes(cipher.get());
  EXPECT_EQ(call(cipher), expected);
  const size_t after = cached_bytes(cipher.get());
  EXPECT_GT(after, before);
  EXPECT_EQ(call(cipher), expected);
  EXPECT_EQ(cached_bytes(cipher.get()), after);
  EXPECT_EQ(cached_bytes(plain.get()), 0U);
}

TEST_P(Repeats, GiveTheSameTokensInEachKindOfFormat) {
  const std::pair<const char*, Texts> cases[] = {
      {"card:keep_first=6,keep_last=4",
       {"4111111111111111", "4111 1111 1111 1111", "5555555555554444"}},
      {"text", {"Al", "José Smith-Jones", "محمد", std::string(70, 'x')}},
      {"prose", {"Call Ann on Monday.", std::string(300, 'y')}},
      {"int:-5..10^30", {"-5", "7", "123456789012345678901234567"}},
      {"code:8,max=10^9", {"0", "17", "999999999"}},
      {"date:1900-01-01..2099-12-31,shift=30", {"2000-02-29", "1950-06-01"}},
      {"ip", {"192.0.2.1", "2001:db8::1"}}};
  for (const auto& [spec, values] : cases) {
    SCOPED_TRACE(spec);
    const TestCipher cipher(spec), plain = uncached(spec);
    const Texts column = repeated(values, 48);
    const Texts tokens = plain.batch(ff_cipher_encrypt_batch, column);
    expect_cached(cipher, plain, [&](const TestCipher& each) {
      return each.batch(ff_cipher_encrypt_batch, column);
    });
    expect_cached(cipher, plain, [&](const TestCipher& each) {
      return each.batch(ff_cipher_decrypt_batch, tokens);
    });
  }
}

TEST_P(Repeats, AreKeptApartByDirectionStepAndTweak) {
  const TestCipher cipher("digits"), plain = uncached("digits");
  const Texts column = repeated({"12345678", "012345678"}, 48);
  const auto expect = [&]<class M>(auto call, const std::vector<M>& m, const Texts& tweaks = {}) {
    expect_cached(cipher, plain,
                  [&](const TestCipher& each) { return each.batch(call, column, m, tweaks); });
  };
  for (const i64 m : {i64{1}, i64{-1}, i64{0}, i64{9}, min_i64}) {
    expect(ff_cipher_encrypt_batch, std::vector{m});
    expect(ff_cipher_decrypt_batch, std::vector{m});
  }
  std::vector<i64> each_m(48);
  for (size_t row = 0; row < each_m.size(); ++row) each_m[row] = static_cast<i64>(row % 3);
  expect(ff_cipher_encrypt_batch, each_m);
  // Neither the tweak nor a large m may run into what follows it.
  expect(ff_cipher_encrypt_batch, std::vector<i64>{1}, repeated({"", "0", "a"}, 48));
  const ByteString large(10, 'a');
  expect(ff_cipher_encrypt_wide, std::vector<ff_int>{{large.data(), 10, 0}}, Texts(48, ""));
  expect(ff_cipher_encrypt_wide, std::vector<ff_int>{{large.data(), 9, 0}}, Texts(48, "a"));
  expect(ff_cipher_encrypt_wide, std::vector<ff_int>{{large.data(), 9, 1}}, Texts(48, "a"));
  const ByteString other(9, 'b');
  expect(ff_cipher_encrypt_wide, std::vector<ff_int>{{other.data(), 9, 1}}, Texts(48, "a"));
}

// The results and outcomes of a lenient call.
std::pair<Texts, ByteString> convert(const TestCipher& cipher, const TypedColumn& column) {
  ff_conversion conversion = FF_CONVERSION_INIT;
  conversion.to = cipher.get();
  conversion.lenient = 1;
  const ff_column values = column.view();
  ByteString outcomes(values.count);
  ff_column* results = nullptr;
  EXPECT_EQ(ff_convert_column(&conversion, &values, &results, outcomes.data(), nullptr), FF_OK);
  const Texts rows = rows_of(*results);
  ff_column_free(results);
  return {rows, outcomes};
}

TEST_P(Repeats, AreKeptApartByType) {
  const auto expect = [](const char* spec, const std::vector<OneValue>& values) {
    const TestCipher cipher(spec), plain = uncached(spec);
    for (const OneValue& value : values) {
      const TypedColumn column(value.type, Texts(32, value.bytes));
      expect_cached(cipher, plain, [&](const TestCipher& each) { return convert(each, column); });
    }
  };
  // The same eight bytes as text and as an integer, and then that text as a typed number.
  expect("int:0..9000000000000000000",
         {{text_type, "12345678"}, {int64_type, "12345678"}, {numeral_type, "12345678"}});
  expect("number:scale=2,decimal_comma", {{text_type, "1234567"}, {numeral_type, "1234567"}});
}

TEST_P(Repeats, KeepNullsPaddingPlaceholdersAndRefusals) {
  const TextColumn missing({"N/A", "00000000"});
  const ff_strings placeholders = missing.view();
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.missing = &placeholders;
  options.cells = 1;
  const TestCipher cipher("digits", options), plain = uncached("digits", options);
  ByteString nulls(140);
  for (size_t row = 0; row < nulls.size(); row += 5) nulls[row] = 1;
  const Texts values =
      repeated({"12345678", " 12345678 ", "N/A", "", "00000000", "12x", "87654321"}, 140);
  const TypedColumn column(text_type, values, nulls);
  expect_cached(cipher, plain, [&](const TestCipher& each) { return convert(each, column); });
  EXPECT_EQ(std::ranges::count(convert(cipher, column).second, FF_ROW_REFUSED), 16);
  try {
    cipher.batch(ff_cipher_encrypt_batch, values);
    FAIL();
  } catch (const ffperm::Error& error) {
    EXPECT_EQ(error.index(), 5U);
    EXPECT_EQ(error.position(), 2U);
  }
}

TEST(ResultCaching, StartsWhenRepeatsDoAndOutlivesTheCall) {
  const TestCipher cipher("digits:keep_last=4"), plain = uncached("digits:keep_last=4");
  const Texts distinct = numbers(10'000);
  cipher.batch(ff_cipher_encrypt_batch, distinct);
  EXPECT_EQ(cached_bytes(cipher.get()), 0U);
  const Texts few = numbers(300, 5'000'000'000'000'000);
  const Texts column = repeated(few, 20'000);
  EXPECT_EQ(cipher.batch(ff_cipher_encrypt_batch, column),
            repeated(plain.batch(ff_cipher_encrypt_batch, few), 20'000));
  EXPECT_EQ(cached_bytes(cipher.get()), 48 * few.size());  // each was computed once
}

TEST(ResultCaching, SeesTheShortRunsOfASortedColumn) {
  const TestCipher cipher("digits:keep_last=4");
  Texts column;
  for (const std::string& value : numbers(500)) column.insert(column.end(), 2, value);
  cipher.batch(ff_cipher_encrypt_batch, column);
  EXPECT_EQ(cached_bytes(cipher.get()), 48U * 500);
}

TEST(ResultCaching, LeavesOutSingleValuesAndShortColumns) {
  const TestCipher cipher("digits:keep_last=4");
  const Texts column(15, "4111111111111111");
  for (int i = 0; i < 50; ++i) {
    EXPECT_EQ(cipher.batch(ff_cipher_encrypt_batch, column)[0], cipher.encrypt(column[0]));
  }
  EXPECT_EQ(cached_bytes(cipher.get()), 0U);
}

TEST(ResultCaching, LeavesOutRowsThatALookUpTableServes) {
  const TestCipher cipher("int:0..9999");
  Texts values;
  for (size_t i = 0; i < 10'000; ++i) values.push_back(std::to_string(i));
  cipher.batch(ff_cipher_encrypt_batch, values);
  cipher.batch(ff_cipher_encrypt_batch, repeated({"1", "2"}, 1000));
  EXPECT_EQ(cached_bytes(cipher.get()), 0U);
}

TEST(ResultCaching, ComputesRowsThatAreTooLongToKeep) {
  const TestCipher cipher("digits"), plain = uncached("digits");
  const Texts column(32, "12345678"), tweaks = repeated({std::string(65'536, 't'), "t"}, 32);
  expect_cached(cipher, plain, [&](const TestCipher& each) {
    return each.batch(ff_cipher_encrypt_batch, column, {1}, tweaks);
  });
  EXPECT_LT(cached_bytes(cipher.get()), 100U);
}

// The cache grows twice on the way.
TEST(ResultCaching, ServesManyThreads) {
  const TestCipher cipher("digits", 2);
  const Texts values = numbers(12'000);
  const Texts tokens = uncached("digits").batch(ff_cipher_encrypt_batch, values);
  std::vector<std::jthread> threads(3);
  for (u64 seed = 0; auto& thread : threads) {
    thread = std::jthread([&, random = Random(++seed)]() mutable {
      for (size_t first = 0; first < values.size(); first += 1000) {
        Texts column, expected;
        while (column.size() < 3000) {
          const size_t i = first + random.below(1000);
          column.insert(column.end(), 3, values[i]);
          expected.insert(expected.end(), 3, tokens[i]);
        }
        EXPECT_EQ(cipher.batch(ff_cipher_encrypt_batch, column), expected);
      }
    });
  }
  threads.clear();
  EXPECT_GT(cached_bytes(cipher.get()), 48U * 2000);
}

TEST(ResultCacheTable, ComparesKeysInFullAndBoundsCollisions) {
  ResultCache::Table table(1 << 16);
  const Texts texts = numbers(100);
  for (const std::string& text : texts) table.add({"context", text, 7}, text);
  size_t found = 0;
  for (const std::string& text : texts) {
    const auto result = table.find({"context", text, 7});
    EXPECT_EQ(result.value_or(text), text);
    found += result ? 1U : 0U;
    EXPECT_FALSE(table.find({"contexu", text, 7}));
  }
  EXPECT_EQ(found, 16U);
}

}  // namespace
}  // namespace ff::test
