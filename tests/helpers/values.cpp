#include "helpers/values.hpp"

#include <numeric>
#include <ostream>

#include "support/utf8.hpp"

namespace ff {

std::ostream& operator<<(std::ostream& out, const Big& value) {
  std::string digits;
  Big rest = value;
  do {
    digits.push_back(static_cast<char>('0' + rest.divide_by(10)));
  } while (rest != 0);
  std::ranges::reverse(digits);
  return out << digits;
}

std::ostream& operator<<(std::ostream& out, const ShapeRun& run) {
  return out << run.count << " of length " << run.length;
}

}  // namespace ff

namespace ff::test {

ByteString from_hex(std::string_view hex) {
  ByteString bytes;
  for (; !hex.empty(); hex.remove_prefix(2)) {
    bytes.push_back(static_cast<u8>(std::stoul(std::string(hex.substr(0, 2)), nullptr, 16)));
  }
  return bytes;
}

ByteString copy_of(Bytes bytes) { return {bytes.begin(), bytes.end()}; }

Big from_decimal(std::string_view digits) {
  Big value;
  for (const char digit : digits) value.multiply_add(10, static_cast<u64>(digit - '0'));
  return value;
}

std::string code_points(char32_t first, u32 count) {
  Buffer<char> text;
  for (u32 i = 0; i < count; ++i) append_utf8(first + i, text);
  return std::string(as_text(text));
}

ByteString packed(const Bigs& values, size_t width) {
  ByteString bytes(values.size() * width);
  for (size_t i = 0; i < values.size(); ++i) {
    to_bytes(values[i], std::span(bytes).subspan(i * width, width));
  }
  return bytes;
}

Bigs unpacked(Bytes bytes, size_t width) {
  Bigs values;
  for (; !bytes.empty(); bytes = bytes.subspan(width)) values.emplace_back(bytes.first(width));
  return values;
}

Words narrowed(const Bigs& values) {
  Words words;
  for (const Big& value : values) words.push_back(narrow<u64>(value));
  return words;
}

Bigs widened(const Words& values) { return {values.begin(), values.end()}; }

Words all_below(size_t n) {
  Words values(n);
  std::iota(values.begin(), values.end(), u64{0});
  return values;
}

Integer::Integer(i64 value)
    : Integer(value < 0 ? 0 - static_cast<u64>(value) : static_cast<u64>(value), value < 0) {}

Integer::Integer(const Big& magnitude, bool negative)
    : bytes_(packed({magnitude}, byte_length_vartime(magnitude))), negative_(negative) {}

Big Integer::modulo(const Big& length) const {
  const Big rest = Big(bytes_) % length;
  return negative_ ? (length - rest) % length : rest;
}

i64 Random::step() {
  const u64 bits = word();
  const u64 magnitude = bits >> (1 + below(63));
  return static_cast<i64>(bits % 2 == 0 ? magnitude : ~magnitude);
}

Big Random::big_below(const Big& bound) {
  return Big(bytes(byte_length_vartime(bound) + 8)) % bound;
}

ByteString Random::bytes(size_t size) {
  ByteString result(size);
  for (u8& byte : result) byte = static_cast<u8>(word());
  return result;
}

std::string Random::text(size_t size) {
  const ByteString result = bytes(size);
  return {result.begin(), result.end()};
}

std::vector<u16> Random::digits(u32 radix, size_t length) {
  std::vector<u16> result(length);
  for (u16& digit : result) digit = static_cast<u16>(below(radix));
  return result;
}

Bigs Random::values(const Big& n, size_t count) {
  Bigs result = {n - 1, 0};
  while (result.size() < count) result.push_back(big_below(n));
  result.resize(count);
  return result;
}

Texts take_rows(ff_strings* strings) {
  Texts rows;
  for (size_t i = 0; strings != nullptr && i < strings->count; ++i) {
    rows.emplace_back(strings->data + strings->offsets[i], strings->data + strings->offsets[i + 1]);
  }
  ff_strings_free(strings);
  return rows;
}

}  // namespace ff::test
