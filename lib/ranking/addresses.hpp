// IP addresses as text and as numbers.
#pragma once

#include "ranking/scanner.hpp"

namespace ff {

// A dotted quad. Some programs read a leading zero as octal, so it is refused.
u32 take_ipv4(Scanner& text);
char* put_ipv4(u32 address, char* out);

// Takes any spelling of RFC 4291, section 2.2, up to the end of the text.
u128 take_ipv6(Scanner& text);
// The one spelling of RFC 5952, with a dotted quad for an IPv4-mapped address alone.
char* put_ipv6(u128 address, char* out);

// Whether an IPv6 address is in ::ffff:0:0/96, and so stands for the IPv4 address in its low bits.
inline bool is_mapped_ipv4(u128 address) { return address >> 32 == 0xFFFF; }

}  // namespace ff
