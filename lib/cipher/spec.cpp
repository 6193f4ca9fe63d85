#include "cipher/spec.hpp"

#include <algorithm>
#include <array>

namespace ff {
namespace {

constexpr auto known_formats = std::to_array<KnownFormat>({
    {"alphabet", make_alphabet, "alphabet:ACGT", "GATTACAGATTACA",
     "strings over your own characters"},
    {"card", make_card, "card:keep_last=4", "4111 1111 1111 1111",
     "numbers that pass the Luhn check"},
    {"code", make_code, "code:8,max=10^9", "42", "integers, as short public IDs"},
    {"date", make_date, "date:1900-01-01..2099-12-31", "1984-06-15", "dates in a range"},
    {"digits", make_digits, "digits:keep_first=2", "90210", "decimal digits among separators"},
    {"email", make_email, "email", "mia.holt@example.com", "e-mail addresses"},
    {"iban", make_iban, "iban", "DE89 3704 0044 0532 0130 00", "bank accounts"},
    {"int", make_int, "int:1..10^9", "42", "integers in a range"},
    {"ip", make_ip, "ip", "10.1.2.3", "IP addresses, within their block"},
    {"ipv4", make_ipv4, "ipv4", "192.0.2.1", "IPv4 addresses, to any other"},
    {"ipv6", make_ipv6, "ipv6", "2001:db8::1", "IPv6 addresses, to any other"},
    {"mac", make_mac, "mac:keep_first=3", "00:00:5e:00:53:01", "MAC addresses"},
    {"number", make_number, "number:scale=2", "$1,114.50", "amounts and numeric IDs"},
    {"phone", make_phone, "phone", "+44 7700 900124", "telephone numbers"},
    {"prose", make_prose, "prose", "Seen by Dr Holt on 5 March.",
     "notes of any length, up to 1 MiB"},
    {"regex", make_regex, "regex:[A-Z]{3}[0-9]{6}", "ABC123456", "the matches of a pattern"},
    {"ssn", make_ssn, "ssn:keep_last=4", "078-05-1120", "US social security numbers"},
    {"text", make_text, "text", "Ada Byron", "names, addresses and other free text"},
    {"timestamp", make_timestamp, "timestamp:2000-01-01..2049-12-31", "2024-03-05 14:30:00",
     "instants in a range"},
    {"uuid", make_uuid, "uuid", "f81d4fae-7dec-41d0-a765-00a0c91e6bf6", "UUIDs"},
});

static_assert(known_formats.size() <= max_formats);

// A reason has static storage, so the list is put together at compile time.
constexpr auto unknown_format = [] {
  std::array<char, 256> text{};
  char* end = text.data();
  std::string_view before = "unknown format; the known ones are ";
  for (const KnownFormat& known : known_formats) {
    end = std::ranges::copy(known.name, std::ranges::copy(before, end).out).out;
    before = ", ";
  }
  return text;
}();

}  // namespace

NamedFormat parse_spec(std::string_view spec) {
  check_utf8(spec);
  Scanner scanner(spec, Cause::spec);
  const auto known =
      std::ranges::find(known_formats, spec.substr(0, spec.find(':')), &KnownFormat::name);
  if (known == known_formats.end()) scanner.refuse(unknown_format.data());
  scanner.skip(known->name.size());
  NamedFormat result{known->name, known->make(scanner)};
  scanner.expect_end("the format takes no such parameter");
  return result;
}

std::span<const KnownFormat> all_formats() { return known_formats; }

}  // namespace ff
