#include "support/utf8.hpp"

#include <array>
#include <bit>

#include "support/error.hpp"

namespace ff {
namespace {

// The least code point that takes this many bytes.
constexpr std::array<char32_t, 5> least_of_size = {0, 0, 0x80, 0x800, 0x10000};

}  // namespace

char32_t Utf8Reader::next_multibyte() {
  const auto lead = static_cast<u8>(rest_.front());
  const auto size = static_cast<size_t>(std::countl_one(lead));
  if (size < 2 || size > 4 || size > rest_.size()) throw Error(Cause::utf8, nullptr, position_);
  char32_t symbol = lead & (0x7FU >> size);
  for (const u8 byte : as_bytes(rest_.substr(1, size - 1))) {
    if (byte >> 6 != 2) throw Error(Cause::utf8, nullptr, position_);
    symbol = symbol << 6 | (byte & 0x3FU);
  }
  if (symbol < least_of_size[size] || symbol > 0x10FFFF || (symbol >= 0xD800 && symbol <= 0xDFFF)) {
    throw Error(Cause::utf8, nullptr, position_);
  }
  rest_.remove_prefix(size);
  return symbol;
}

void append_utf8(char32_t symbol, Buffer<char>& out) {
  size_t size = 1;
  while (size < 4 && symbol >= least_of_size[size + 1]) ++size;
  // The first of several bytes starts with as many one bits as there are bytes.
  const u32 marker = size == 1 ? 0 : 0xFF00U >> size;
  out.push_back(static_cast<char>(marker | symbol >> (6 * (size - 1))));
  for (size_t i = size - 1; i-- > 0;) {
    out.push_back(static_cast<char>(0x80 | (symbol >> (6 * i) & 0x3F)));
  }
}

}  // namespace ff
