#include "ranking/addresses.hpp"

#include <algorithm>
#include <charconv>
#include <utility>

namespace ff {
namespace {

constexpr size_t group_count = 8;

u32 take_group(Scanner& text) {
  if (hex_value(text.peek()) == not_hex) text.refuse("expected a hexadecimal digit");
  u32 group = 0;
  for (int count = 0; hex_value(text.peek()) != not_hex; ++count, text.skip(1)) {
    if (count == 4) text.refuse("a group has more than four digits");
    group = group << 4 | hex_value(text.peek());
  }
  return group;
}

}  // namespace

u32 take_ipv4(Scanner& text) {
  u32 address = 0;
  for (int part = 0; part < 4; ++part) {
    if (part > 0) text.expect(".", "expected a dot: an IPv4 address has four parts");
    address = address << 8 | text.take_number(255, "a part of an IPv4 address is above 255");
  }
  return address;
}

char* put_ipv4(u32 address, char* out) {
  for (int shift = 24; shift >= 0; shift -= 8) {
    out = std::to_chars(out, out + 3, address >> shift & 0xFF).ptr;
    if (shift > 0) *out++ = '.';
  }
  return out;
}

u128 take_ipv6(Scanner& text) {
  u128 before = 0;  // the groups before "::", in their final place
  u128 address = 0;
  size_t groups = 0;
  bool gap = false;
  const auto count = [&](size_t start, size_t more) {
    groups += more;
    if (groups > group_count) text.refuse_at(start, "the address has more than eight groups");
  };
  for (bool first = true; first || !text.done(); first = false) {
    if (const size_t start = text.offset(); text.take("::")) {
      if (std::exchange(gap, true)) text.refuse_at(start, "the address has a second ::");
      count(start, 1);  // it stands for at least one
      if (!first) before = std::exchange(address, 0) << 16 * (group_count + 1 - groups);
      if (text.done()) break;
    } else if (!first) {
      text.expect(":", "expected a colon or a hexadecimal digit");
    }
    const size_t start = text.offset();
    if (text.rest().find('.') < text.rest().find(':')) {
      count(start, 2);
      address = address << 32 | take_ipv4(text);
      break;
    }
    count(start, 1);
    address = address << 16 | take_group(text);
  }
  if (!gap && groups < group_count) text.refuse("the address has fewer than eight groups");
  return before | address;
}

char* put_ipv6(u128 address, char* out) {
  if (is_mapped_ipv4(address)) {
    return put_ipv4(static_cast<u32>(address),
                    std::ranges::copy(std::string_view("::ffff:"), out).out);
  }
  const auto group = [&](size_t i) {
    return static_cast<u16>(address >> 16 * (group_count - 1 - i));
  };
  size_t gap_end = 0;
  size_t gap_size = 1;  // one group of zeros is not shortened
  for (size_t i = 0, zeros = 0; i < group_count; ++i) {
    zeros = group(i) == 0 ? zeros + 1 : 0;
    if (zeros <= gap_size) continue;
    gap_end = i + 1;
    gap_size = zeros;
  }
  for (size_t i = 0; i < group_count; ++i) {
    if (i + gap_size == gap_end) {
      out = std::fill_n(out, 2, ':');
      i = gap_end - 1;
      continue;
    }
    if (i != 0 && i != gap_end) *out++ = ':';
    out = std::to_chars(out, out + 4, group(i), 16).ptr;
  }
  return out;
}

}  // namespace ff
