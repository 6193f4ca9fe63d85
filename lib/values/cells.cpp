#include "values/cells.hpp"

#include <array>

#include "ranking/scanner.hpp"

namespace ff {
namespace {

// U+0085, U+00A0, U+1680, U+2000 to U+200A, U+2028, U+2029, U+202F, U+205F and U+3000.
constexpr std::array<std::string_view, 19> wide_spaces = {
    "\xc2\x85",     "\xc2\xa0",     "\xe1\x9a\x80", "\xe2\x80\x80", "\xe2\x80\x81",
    "\xe2\x80\x82", "\xe2\x80\x83", "\xe2\x80\x84", "\xe2\x80\x85", "\xe2\x80\x86",
    "\xe2\x80\x87", "\xe2\x80\x88", "\xe2\x80\x89", "\xe2\x80\x8a", "\xe2\x80\xa8",
    "\xe2\x80\xa9", "\xe2\x80\xaf", "\xe2\x81\x9f", "\xe3\x80\x80"};

// The bytes of the space at one end of the text, or 0 if there is none.
template <bool Front>
size_t space_at_end(std::string_view text) {
  if (text.empty()) return 0;
  const auto byte = static_cast<u8>(Front ? text.front() : text.back());
  if (byte < 0x80) return (byte >= 0x1c && byte <= ' ') || (byte >= '\t' && byte <= '\r') ? 1 : 0;
  for (const std::string_view space : wide_spaces) {
    if (Front ? text.starts_with(space) : text.ends_with(space)) return space.size();
  }
  return 0;
}

size_t skip_digits(Scanner& text) {
  size_t count = 0;
  for (; is_digit(text.peek()); text.skip(1)) ++count;
  return count;
}

}  // namespace

std::string_view trim_white_space(std::string_view text) {
  while (const size_t size = space_at_end<true>(text)) text.remove_prefix(size);
  while (const size_t size = space_at_end<false>(text)) text.remove_suffix(size);
  return text;
}

bool is_in_scientific_notation(std::string_view text) {
  Scanner scanner(text, Cause::format);
  if (!scanner.take("-")) scanner.take("+");
  if (skip_digits(scanner) != 1) return false;
  if ((scanner.take(".") || scanner.take(",")) && skip_digits(scanner) == 0) return false;
  return scanner.take_in_any_case("e+") && skip_digits(scanner) > 0 && scanner.done();
}

}  // namespace ff
