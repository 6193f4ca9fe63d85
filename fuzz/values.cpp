// Any bytes as typed values, cells, tweaks and secret files. The calls for one value and for a
// column must agree, and a token must decrypt to a value with that token.
#include "ffperm.hpp"
#include "helpers/result_cache.hpp"
#include "input.hpp"

namespace ff::fuzz {
namespace {

constexpr auto specs = std::to_array<std::string_view>({
    "int:-100..100",
    "int:0..10^30",
    "number",
    "number:scale=2,decimal_comma",
    "number:scale=any",
    "number:scale=any,min=-90,max=90.5",
    "card:keep_first=1",
    "code:4,max=9999",
    "date:0001-01-01..9999-12-31,layout=%d/%m/%Y",
    "date:1677-09-22..2262-04-10,keep_year",
    "timestamp:1900-01-01..2099-12-31",
    "uuid",
    "ip",
    "text",
    "alphabet:ab ",
    "regex:[a ]{2,3}",
});

ff_type pick_type(Input& input) {
  const auto id = static_cast<u32>(input.up_to(FF_TYPE_MAC));
  switch (id) {
    case FF_TYPE_INT:
    case FF_TYPE_UINT:
      return {id, input.pick<u32>({8, 4, 2, 1, 0}), 0, 0};
    case FF_TYPE_DECIMAL:
      return input.pick<ff_type>(
          {{id, 0, 0, 0}, {id, 4, 2, 9}, {id, 8, 0, 18}, {id, 16, 6, 38}, {id, 32, 30, 76}});
    case FF_TYPE_FLOAT:
    case FF_TYPE_DATE:
      return {id, input.pick<u32>({4, 8}), 0, 0};
    case FF_TYPE_TIMESTAMP:
    case FF_TYPE_INSTANT:
      return {id, 8, input.pick<u32>({0, 3, 6, 9}), 0};
    default:
      return {id, id == FF_TYPE_UUID ? 16U : 0U, 0, 0};
  }
}

// Small numbers are the likely ones, so the upper bytes are zero unless the input says more.
std::string pick_bytes(Input& input, const ff_type& type) {
  std::string bytes = input.text(type.width == 0 ? 48 : type.width);
  if (type.width != 0) bytes.resize(type.width);
  return bytes;
}

struct Row {
  ff_type type;
  std::string bytes;

  [[nodiscard]] ff_value value() const { return {type, bytes.data(), bytes.size()}; }
};

// The same cipher, with and without tables and cached results.
struct Ciphers {
  ffperm::Cipher plain;
  ffperm::Cipher caching;
};

// A column that repeats the row must give `expected` in each, when it is cached and when it is
// found.
void check_repeats(const ff_cipher* cipher, ff_conversion conversion, const Row& row,
                   const std::string& expected) {
  constexpr size_t count = 32;
  (conversion.from != nullptr ? conversion.from : conversion.to) = cipher;
  const TextColumn rows(Texts(count, row.bytes));
  const ff_column values{row.type, rows.data.data(), rows.data.size(), rows.offsets.data(),
                         count,    nullptr};
  const TextColumn all(Texts(count, expected));
  for (int call = 0; call < 2; ++call) {
    std::array<u8, count> outcomes{};
    ff_column* column = nullptr;
    REQUIRE(ff_convert_column(&conversion, &values, &column, outcomes.data(), nullptr) == FF_OK);
    REQUIRE(std::ranges::equal(std::span(static_cast<const char*>(column->data), column->size),
                               all.data));
    REQUIRE(outcomes[0] != FF_ROW_CONVERTED || cached_bytes(cipher) > 0);
    ff_column_free(column);
  }
}

// The result of one value, if it has one, which must also be that of a column.
std::optional<Row> convert_row(const Ciphers& ciphers, bool decrypts, const Row& row,
                               const Row* tweak, const ff_type& result) {
  const ff_cipher* const cipher = ciphers.plain.get();
  const ff_value value = row.value(), row_tweak = tweak != nullptr ? tweak->value() : ff_value{};
  std::string out(2 * size_t{FF_MAX_VALUE_BYTES}, '\0');
  size_t size = 0;
  const ff_status status = (decrypts ? ff_decrypt_value : ff_encrypt_value)(
      cipher, &value, 1, tweak != nullptr ? &row_tweak : nullptr, &result, out.data(), out.size(),
      &size, nullptr);
  out.resize(size);

  const std::array<i64, 2> ends{0, static_cast<i64>(value.len)};
  const std::array<i64, 2> tweak_ends{0, static_cast<i64>(row_tweak.len)};
  const ff_column values{row.type, value.data, value.len, ends.data(), 1, nullptr};
  const ff_column tweaks{row_tweak.type, row_tweak.data, row_tweak.len, tweak_ends.data(), 1,
                         nullptr};
  ff_conversion conversion = FF_CONVERSION_INIT;
  (decrypts ? conversion.from : conversion.to) = cipher;
  if (tweak != nullptr) (decrypts ? conversion.from_tweaks : conversion.to_tweaks) = &tweaks;
  conversion.result_type = &result;
  try {
    const auto column = ffperm::convert_column(conversion, values).values;
    if (column->nulls[0] != 0) return {};  // one value has no way to be a null
    REQUIRE(status == FF_OK &&
            std::string_view(static_cast<const char*>(column->data), column->size) == out);
    check_repeats(ciphers.caching.get(), conversion, row, out);
    return Row{result, out};
  } catch (const ffperm::Error& error) {
    REQUIRE(error.status() == status);
    return {};
  }
}

void check_secret_file(Bytes text) {
  ByteString secret(FF_SECRET_BYTES, 0xA5);
  ff_error error{};
  if (ff_secret_parse(secret.data(), secret.size(), reinterpret_cast<const char*>(text.data()),
                      text.size(), nullptr, 0, &error) != FF_OK) {
    REQUIRE(secret == ByteString(FF_SECRET_BYTES, 0xA5));
    REQUIRE(std::string_view(error.reason).starts_with("the secret file "));
  }
}

void check_value(Input& input) {
  const std::string_view spec = specs[input.up_to(specs.size() - 1)];
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.cells = input.up_to(1);
  Row row{pick_type(input), ""};
  row.bytes = pick_bytes(input, row.type);
  Row tweak{pick_type(input), ""};
  tweak.bytes = pick_bytes(input, tweak.type);
  const Row* const given = tweak.bytes.empty() ? nullptr : &tweak;
  const TextColumn missing(input.done() ? Texts() : Texts{input.text(32)});
  const ff_strings placeholders = missing.view();
  options.missing = &placeholders;
  try {
    const auto make = [&](size_t no_tables) {
      options.no_tables = no_tables;
      return ffperm::Cipher(ByteString(FF_SECRET_BYTES), spec, options);
    };
    const Ciphers ciphers{make(1), make(0)};
    const ff_type type = ffperm::result_type(nullptr, ciphers.plain.get(), row.type);
    const std::optional<Row> token = convert_row(ciphers, false, row, given, type);
    if (!token) return;
    const auto back = convert_row(ciphers, true, *token, given, type);
    REQUIRE(back.has_value());
    const auto again = convert_row(ciphers, false, *back, given, type);
    REQUIRE(again.has_value());
    // Text may come back in another spelling, and so may a float's zero.
    if (type.width == 0) return;
    REQUIRE(again->bytes == token->bytes);
    if (std::memcmp(&type, &row.type, sizeof type) == 0 && type.id != FF_TYPE_FLOAT) {
      REQUIRE(back->bytes == row.bytes);
    }
  } catch (const ffperm::Error& error) {
    const ff_status status = error.status();
    REQUIRE(status == FF_ERR_TYPE || status == FF_ERR_ARGUMENT || status == FF_ERR_UTF8);
  }
}

}  // namespace
}  // namespace ff::fuzz

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ff::fuzz::Input input(data, size);
  ff::fuzz::check_secret_file(input.rest());
  ff::fuzz::on_one_backend(size, [&] { ff::fuzz::check_value(input); });
  return 0;
}
