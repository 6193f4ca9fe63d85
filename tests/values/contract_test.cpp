// The calls on typed values refuse bad arguments, and then write nothing.
#include "helpers/contract.hpp"
#include "values/columns.hpp"

namespace ff::test {
namespace {

class ValueContract : public ContractTest {
 protected:
  ff_status encrypt(const ff_value* given, size_t capacity = 8, const ff_value* tweak = nullptr) {
    return ff_encrypt_value(cipher.get(), given, 1, tweak, nullptr, out.bytes, capacity, nullptr,
                            nullptr);
  }
  ff_status convert(const ff_conversion& how, const ff_column& values) {
    ff_column* result = nullptr;
    const ff_status status = ff_convert_column(&how, &values, &result, out.bytes, &error);
    EXPECT_EQ(result, nullptr);
    return status;
  }

  const TestCipher cipher{"int:0..99"};
  const std::array<i64, 3> numbers{5, 100, 7};
  const ff_value value{int64_type, numbers.data(), 8};
  const ff_column column{int64_type, numbers.data(), sizeof numbers, nullptr, 3, nullptr};
};

TEST_F(ValueContract, OneValue) {
  EXPECT_TRUE(refused(encrypt(nullptr), FF_ERR_NULL));
  EXPECT_TRUE(refused(encrypt(&value, 7), FF_ERR_CAPACITY));
  for (const ff_type& type :
       {ff_type{12, 8, 0, 0}, ff_type{FF_TYPE_INT, 4, 0, 0}, ff_type{FF_TYPE_INT, 8, 1, 0},
        ff_type{FF_TYPE_TEXT, 8, 0, 0}, ff_type{FF_TYPE_DECIMAL, 8, 0, 19},
        ff_type{FF_TYPE_DECIMAL, 8, 0, 0}, ff_type{FF_TYPE_TIMESTAMP, 8, 10, 0}}) {
    const ff_value odd{type, numbers.data(), 8};
    EXPECT_TRUE(refused(encrypt(&odd), FF_ERR_ARGUMENT));
    EXPECT_TRUE(refused(encrypt(&value, 8, &odd), FF_ERR_ARGUMENT));
  }
  const ff_value text{text_type, "5", 1};
  EXPECT_TRUE(refused(encrypt(&text), FF_ERR_NULL));  // its result needs `out_len`
  const std::string long_text(FF_MAX_TWEAK_BYTES + 1, 't');
  const ff_value long_tweak{text_type, long_text.data(), long_text.size()};
  EXPECT_TRUE(refused(encrypt(&value, 8, &long_tweak), FF_ERR_TWEAK_LENGTH));
  const TestCipher tweaked("int:0..99", 0, as_bytes("t"));
  EXPECT_EQ(status_of(tweaked, {text_type, "5"}), FF_OK);
  EXPECT_TRUE(refused(
      ff_decrypt_value(tweaked.get(), &value, 1, &text, nullptr, out.bytes, 8, nullptr, nullptr),
      FF_ERR_TWEAK_CONFLICT));
}

TEST_F(ValueContract, Columns) {
  ff_conversion how = FF_CONVERSION_INIT;
  EXPECT_TRUE(refused_with(convert(how, column), FF_ERR_NULL));
  how.to = cipher.get();
  EXPECT_TRUE(refused_with(convert(how, column), FF_ERR_FORMAT, 1, 0));
  ff_column other = column;
  other.size -= 1;
  EXPECT_TRUE(refused_with(convert(how, other), FF_ERR_ARGUMENT));
  other.count = 2;
  how.to_tweaks = &other;
  EXPECT_TRUE(refused_with(convert(how, column), FF_ERR_COUNT));
  how.to_tweaks = nullptr;
  how.from_tweaks = &column;
  EXPECT_TRUE(refused_with(convert(how, column), FF_ERR_NULL));
  how.from_tweaks = nullptr;
  how.lenient = 2;
  EXPECT_TRUE(refused_with(convert(how, column), FF_ERR_OPTIONS));
  ff_column_free(nullptr);
}

TEST_F(ValueContract, DomainsAndDistances) {
  const TestCipher dates("date:1970-01-01..1970-01-31,layout=%d/%m/%Y");
  const OneValue x{date_type, raw(4)}, y{date_type, raw(dates.encrypt_value(date_type, 4))};
  const ff_value start = x.view(), end = y.view(), text{text_type, "05/01/1970", 10};
  u8 number = 0;
  int found = 0;
  EXPECT_EQ(ff_value_domain_size(dates.get(), &start, &number, 1, nullptr), FF_OK);
  EXPECT_EQ(number, 31);
  EXPECT_EQ(ff_value_distance(dates.get(), &start, &end, &number, 1, &found, nullptr), FF_OK);
  EXPECT_TRUE(found == 1 && number == 1);
  EXPECT_TRUE(
      refused(ff_value_domain_size(dates.get(), &value, out.bytes, 1, nullptr), FF_ERR_TYPE));
  EXPECT_TRUE(
      refused(ff_value_distance(dates.get(), &start, &text, out.bytes, 1, &out.found, nullptr),
              FF_ERR_TYPE));
}

}  // namespace
}  // namespace ff::test
