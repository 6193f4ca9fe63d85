#include "support/utf8.hpp"

#include <algorithm>
#include <array>

#include "support/error.hpp"

namespace ff {
namespace {

// The least code point that takes this many bytes.
constexpr std::array<char32_t, 5> least_of_size = {0, 0, 0x80, 0x800, 0x10000};

}  // namespace

void refuse_utf8(std::string_view text, size_t offset) {
  const auto starts_character = [](char byte) { return (byte & 0xC0) != 0x80; };
  const auto position = std::ranges::count_if(text.substr(0, offset), starts_character);
  throw Error(Cause::utf8, nullptr, static_cast<size_t>(position));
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
