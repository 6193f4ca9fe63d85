// Typed values through the C API, with each value as a string of its bytes. A refusal throws.
#pragma once

#include <gtest/gtest.h>

#include "helpers/test_cipher.hpp"

namespace ff::test {

inline constexpr ff_type text_type{FF_TYPE_TEXT, 0, 0, 0};
inline constexpr ff_type int64_type{FF_TYPE_INT, 8, 0, 0};
inline constexpr ff_type numeral_type{FF_TYPE_DECIMAL, 0, 0, 0};
inline constexpr ff_type double_type{FF_TYPE_FLOAT, 8, 0, 0};
inline constexpr ff_type date_type{FF_TYPE_DATE, 4, 0, 0};
inline constexpr ff_type micros_type{FF_TYPE_TIMESTAMP, 8, 6, 0};

template <class T>
std::string raw(T value) {
  return {reinterpret_cast<const char*>(&value), sizeof value};
}

inline TestCipher cipher_with(std::string_view spec, const Texts& missing, bool cells = false) {
  const TextColumn column(missing);
  const ff_strings placeholders = column.view();
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.missing = &placeholders;
  options.cells = cells ? 1 : 0;
  return {spec, options};
}

class TypedColumn {
 public:
  TypedColumn(const ff_type& type, const Texts& rows, ByteString nulls = {})
      : type_(type), rows_(rows), nulls_(std::move(nulls)) {}

  [[nodiscard]] ff_column view() const {
    const ff_strings rows = rows_.view();
    return {type_,        rows.data,  rows.size,
            rows.offsets, rows.count, nulls_.empty() ? nullptr : nulls_.data()};
  }

 private:
  ff_type type_;
  TextColumn rows_;
  ByteString nulls_;
};

inline Texts rows_of(const ff_column& column) {
  const auto* const data = static_cast<const char*>(column.data);
  const auto start = [&](size_t row) {
    return column.type.width != 0 ? row * column.type.width
                                  : static_cast<size_t>(column.offsets[row]);
  };
  Texts rows;
  for (size_t row = 0; row < column.count; ++row) {
    rows.emplace_back(data + start(row), data + start(row + 1));
  }
  return rows;
}

struct OneValue {
  ff_type type;
  std::string bytes;

  [[nodiscard]] ff_value view() const { return {type, bytes.data(), bytes.size()}; }
};

// One value by the call for one value. The call for a column must agree, also in how it refuses.
inline std::string convert_both_ways(const TestCipher& cipher, bool decrypts, const OneValue& value,
                                     const OneValue* tweak = nullptr,
                                     const ff_type* result = nullptr) {
  const ff_value given = value.view();
  const ff_value row_tweak = tweak != nullptr ? tweak->view() : ff_value{};
  std::string out(FF_MAX_VALUE_BYTES, '\0');
  size_t size = 0;
  ff_error error{};
  const ff_status status = (decrypts ? ff_decrypt_value : ff_encrypt_value)(
      cipher.get(), &given, 1, tweak != nullptr ? &row_tweak : nullptr, result, out.data(),
      out.size(), &size, &error);
  out.resize(size);

  const TypedColumn values(value.type, {value.bytes, value.bytes});
  const TypedColumn tweaks(row_tweak.type, Texts(2, tweak != nullptr ? tweak->bytes : ""));
  const ff_column each = tweaks.view();
  ff_conversion conversion = FF_CONVERSION_INIT;
  (decrypts ? conversion.from : conversion.to) = cipher.get();
  if (tweak != nullptr) (decrypts ? conversion.from_tweaks : conversion.to_tweaks) = &each;
  conversion.result_type = result;
  try {
    EXPECT_EQ(rows_of(*ffperm::convert_column(conversion, values.view()).values), Texts(2, out));
    EXPECT_EQ(status, FF_OK);
  } catch (const ffperm::Error& refusal) {
    EXPECT_EQ(refusal.status(), status);
    EXPECT_STREQ(refusal.what(), error.reason);
    throw;
  }
  return out;
}

// The token, which must decrypt to the value.
inline std::string token_of(const TestCipher& cipher, const OneValue& value,
                            const OneValue* tweak = nullptr) {
  std::string token = convert_both_ways(cipher, false, value, tweak);
  EXPECT_EQ(convert_both_ways(cipher, true, {value.type, token}, tweak), value.bytes);
  return token;
}

inline ff_status status_of(const TestCipher& cipher, const OneValue& value,
                           const OneValue* tweak = nullptr) {
  try {
    convert_both_ways(cipher, false, value, tweak);
    return FF_OK;
  } catch (const ffperm::Error& refusal) {
    return refusal.status();
  }
}

}  // namespace ff::test
