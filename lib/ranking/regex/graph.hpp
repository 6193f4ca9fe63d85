// The smallest automaton of the matches of one length, with their count and their digest.
#pragma once

#include <string>

#include "ranking/regex/automaton.hpp"
#include "support/big.hpp"

namespace ff::regex {

// A run of docs/specification.md: neighbouring symbols that lead to one node.
struct Arc {
  char32_t first;
  char32_t last;
  u32 target;

  auto operator<=>(const Arc&) const = default;
};

// The set of strings that can complete a match from here, called its endings. All have one length.
struct Node {
  std::vector<Arc> arcs;  // in order
  Big count;
  std::string digest;
};

// A node comes after those that it leads to: the empty ending first, and the start last.
using Graph = std::vector<Node>;

// Requires that the pattern has a match of this length. Throws if there are over 2^4096, or if the
// graph would exceed its limits.
Graph graph_of(const Automaton& automaton, size_t length);

}  // namespace ff::regex
