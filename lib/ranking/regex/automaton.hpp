// A pattern's deterministic automaton.
#pragma once

#include "ranking/regex/pattern.hpp"

namespace ff::regex {

struct Transition {
  Range symbols;
  u32 target;
};

struct State {
  bool accepting = false;
  std::vector<Transition> transitions;  // in order
};

// It starts in state 0, and every state can reach one that accepts.
using Automaton = std::vector<State>;

// Throws Cause::limit, early, for a pattern that would take too much time or memory.
Automaton compile(const Pattern& pattern);

// Throws, with the position, unless the whole value matches.
void check_match(const Automaton& automaton, std::string_view value);

}  // namespace ff::regex
