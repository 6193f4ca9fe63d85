// Thompson's construction, and then the subset construction.
#include "ranking/regex/automaton.hpp"

#include <algorithm>
#include <functional>
#include <map>
#include <utility>

#include "ranking/regex/budget.hpp"
#include "support/utf8.hpp"

namespace ff::regex {
namespace {

using Index = u16;
constexpr size_t max_parts = 50000;  // each adds at most one Index

// The item whose range holds the symbol, or null. The ranges are in order and apart.
template <class Item, class RangeOf>
const Item* holding(const std::vector<Item>& items, char32_t symbol, const RangeOf& range_of) {
  const auto item = std::ranges::lower_bound(
      items, symbol, {}, [&](const Item& at) { return std::invoke(range_of, at).last; });
  return item != items.end() && std::invoke(range_of, *item).first <= symbol ? &*item : nullptr;
}

// Reads one of `symbols` and goes to `next`, or, with none, goes to both `next` and `other`.
struct NfaNode {
  const Symbols* symbols;
  Index next;
  Index other;
};

constexpr Index accept = 0;

class Nfa {
 public:
  explicit Nfa(const Pattern& pattern) : start_(build(pattern, accept)) {}

  [[nodiscard]] Index start() const { return start_; }
  [[nodiscard]] const std::vector<NfaNode>& nodes() const { return nodes_; }

 private:
  Index add(const NfaNode& node) {
    nodes_.push_back(node);
    return static_cast<Index>(nodes_.size() - 1);
  }
  Index fork(Index next, Index other) {
    parts_.spend(1);
    return add({nullptr, next, other});
  }

  // The node from which to match the pattern and then go on to `next`.
  Index build(const Pattern& pattern, Index next) {
    parts_.spend(1);
    switch (pattern.kind) {
      case Pattern::Kind::symbol:
        return add({&pattern.symbols, next, next});
      case Pattern::Kind::sequence:
        for (size_t i = pattern.parts.size(); i-- > 0;) next = build(pattern.parts[i], next);
        return next;
      case Pattern::Kind::choice: {
        Index any = build(pattern.parts[0], next);
        for (size_t i = 1; i < pattern.parts.size(); ++i) {
          any = fork(build(pattern.parts[i], next), any);
        }
        return any;
      }
      case Pattern::Kind::repeat:
        break;
    }
    const Pattern& part = pattern.parts[0];
    Index start = next;
    if (pattern.most) {
      for (u32 i = pattern.least; i < *pattern.most; ++i) start = fork(build(part, start), next);
    } else {
      start = fork(next, next);
      const Index body = build(part, start);
      nodes_[start].other = body;
    }
    for (u32 i = 0; i < pattern.least; ++i) start = build(part, start);
    return start;
  }

  Budget parts_{max_parts,
                "the pattern is over the limit of 50,000 parts with its repeats written out"};
  std::vector<NfaNode> nodes_{{nullptr, accept, accept}};
  Index start_;
};

class Determiniser {
 public:
  explicit Determiniser(const Nfa& nfa) : nodes_(nfa.nodes()), visited_(nodes_.size()) {
    state_of({nfa.start()});
  }

  Automaton run() {
    Automaton automaton;
    while (automaton.size() < subsets_.size())
      automaton.push_back(expand(*subsets_[automaton.size()]));
    return automaton;
  }

 private:
  using Subset = std::vector<Index>;  // in order; `accept` and nodes that read a symbol

  // The state of all that the pending nodes reach without reading.
  u32 state_of(std::vector<Index> pending) {
    Subset subset;
    ++visit_;
    while (!pending.empty()) {
      const Index index = pending.back();
      pending.pop_back();
      work_.spend(1);
      if (std::exchange(visited_[index], visit_) == visit_) continue;
      const NfaNode& node = nodes_[index];
      if (index == accept || node.symbols != nullptr) {
        subset.push_back(index);
      } else {
        pending.insert(pending.end(), {node.next, node.other});
      }
    }
    std::ranges::sort(subset);
    const auto [entry, is_new] = states_.emplace(std::move(subset), subsets_.size());
    if (is_new) {
      state_count_.spend(1);
      subsets_.push_back(&entry->first);
    }
    return entry->second;
  }

  State expand(std::span<const Index> subset) {
    State state;
    state.accepting = subset.front() == accept;
    if (state.accepting) subset = subset.subspan(1);

    std::vector<char32_t> cuts;  // between two neighbours, all symbols lead to the same nodes
    for (const Index index : subset) {
      work_.spend(2 * nodes_[index].symbols->size());
      for (const Range range : *nodes_[index].symbols) {
        cuts.insert(cuts.end(), {range.first, range.last + 1});
      }
    }
    std::ranges::sort(cuts);
    cuts.erase(std::unique(cuts.begin(), cuts.end()), cuts.end());

    for (size_t i = 0; i + 1 < cuts.size(); ++i) {
      work_.spend(subset.size());
      std::vector<Index> reached;
      for (const Index index : subset) {
        const NfaNode& node = nodes_[index];
        if (holding(*node.symbols, cuts[i], std::identity()) != nullptr)
          reached.push_back(node.next);
      }
      if (reached.empty()) continue;
      state.transitions.push_back({{cuts[i], cuts[i + 1] - 1}, state_of(std::move(reached))});
    }
    return state;
  }

  const std::vector<NfaNode>& nodes_;
  std::vector<u32> visited_;
  u32 visit_ = 0;
  std::map<Subset, u32> states_;
  std::vector<const Subset*> subsets_;  // by state
  Budget state_count_{10000, "the pattern is over the limit of 10,000 DFA states"};
  Budget work_{4000000, "the pattern is over the limit of 4,000,000 steps to build its DFA"};
};

}  // namespace

Automaton compile(const Pattern& pattern) {
  const Nfa nfa(pattern);
  return Determiniser(nfa).run();
}

void check_match(const Automaton& automaton, std::string_view value) {
  const State* state = &automaton.front();
  Utf8Reader reader(value);
  while (!reader.done()) {
    const Transition* const step = holding(state->transitions, reader.next(), &Transition::symbols);
    if (step == nullptr) {
      throw Error(Cause::format, "a character does not match the pattern", reader.position() - 1);
    }
    state = &automaton[step->target];
  }
  if (!state->accepting) {
    throw Error(Cause::format, "the value ends before it matches the pattern", reader.position());
  }
}

}  // namespace ff::regex
