#include "ranking/format.hpp"

#include "key/key.hpp"
#include "support/utf8.hpp"

namespace ff {

void check_last(const Rank& last) {
  if (last.bit_length() > max_domain_bits) {
    throw Error(Cause::domain_too_large, "the domain is above the limit of 2^4096 values");
  }
}

void PiecewiseFormat::read(std::string_view /*value*/, Layout& /*layout*/, Rank& /*rank*/) const {
  throw Error(Cause::argument, "a value in pieces has no single rank");
}

char* PiecewiseFormat::write(std::string_view /*model*/, const Layout& /*layout*/, Rank& /*rank*/,
                             char* /*out*/) const {
  throw Error(Cause::argument, "a value in pieces has no single rank");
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
