// From a spec to its format, and the checks that all formats share.
#include <algorithm>
#include <array>

#include "formats/format.hpp"
#include "key/key.hpp"
#include "support/utf8.hpp"

namespace ff {
namespace {

struct Known {
  std::string_view name;
  FormatMaker* make;
};

constexpr auto known_formats = std::to_array<Known>({
    {"alphabet", make_alphabet},
    {"card", make_card},
    {"date", make_date},
    {"digits", make_digits},
    {"int", make_int},
    {"ipv4", make_ipv4},
    {"ipv6", make_ipv6},
    {"regex", make_regex},
    {"text", make_text},
    {"uuid", make_uuid},
});

// A reason has static storage, so the list is put together at compile time.
constexpr auto unknown_format = [] {
  std::array<char, 256> text{};
  char* end = text.data();
  std::string_view before = "unknown format; the known ones are ";
  for (const Known& known : known_formats) {
    end = std::ranges::copy(known.name, std::ranges::copy(before, end).out).out;
    before = ", ";
  }
  return text;
}();

}  // namespace

NamedFormat parse_spec(std::string_view spec) {
  check_utf8(spec);
  Scanner scanner(spec, Cause::spec);
  const auto known = std::ranges::find(known_formats, spec.substr(0, spec.find(':')), &Known::name);
  if (known == known_formats.end()) scanner.refuse(unknown_format.data());
  scanner.skip(known->name.size());
  NamedFormat result{known->name, known->make(scanner)};
  scanner.expect_end("the format takes no such parameter");
  return result;
}

void check_last(const Number& last) {
  if (last.bit_length() > max_domain_bits) {
    throw Error(Cause::domain_too_large, "the domain is above the limit of 2^4096 values");
  }
}

void check_utf8(std::string_view text) {
  for (Utf8Reader reader(text); !reader.done();) reader.next();
}

void check_length(std::string_view value) {
  if (value.size() > max_value_bytes || count_characters(value) > max_value_length) {
    throw Error(Cause::limit, "the value is over the limit of 4,096 characters");
  }
}

}  // namespace ff
