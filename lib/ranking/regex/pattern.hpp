// The syntax of `regex`: the part of Python's that describes a regular language.
#pragma once

#include <optional>
#include <vector>

#include "ranking/scanner.hpp"

namespace ff::regex {

struct Range {
  char32_t first;
  char32_t last;
};

// A set of characters, as ranges that are in order, apart from each other, and without surrogates.
using Symbols = std::vector<Range>;

struct Pattern {
  enum class Kind { symbol, sequence, choice, repeat };

  Kind kind;
  Symbols symbols{};             // of a symbol; never empty
  std::vector<Pattern> parts{};  // a repeat has one
  u32 least = 0;                 // of a repeat
  std::optional<u32> most{};
};

// Takes the rest of the spec as a pattern. Requires that it is valid UTF-8.
Pattern parse(Scanner& spec);

}  // namespace ff::regex
