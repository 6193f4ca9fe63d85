#include "ranking/regex/graph.hpp"

#include <map>
#include <utility>

#include "ranking/digest.hpp"
#include "ranking/format.hpp"
#include "ranking/regex/budget.hpp"

namespace ff::regex {
namespace {

constexpr u32 dead = ~u32{0};  // in place of a node with no endings

// The states after 0, 1, ..., length characters.
std::vector<std::vector<u32>> reachable(const Automaton& automaton, size_t length) {
  Budget steps(2000000, "counting the matches of this length is over the limit of 2,000,000 steps");
  std::vector<std::vector<u32>> layers(length + 1);
  std::vector<size_t> latest(automaton.size(), 0);
  layers[0] = {0};
  for (size_t depth = 1; depth <= length; ++depth) {
    for (const u32 state : layers[depth - 1]) {
      steps.spend(automaton[state].transitions.size());
      for (const Transition& step : automaton[state].transitions) {
        if (std::exchange(latest[step.target], depth) != depth)
          layers[depth].push_back(step.target);
      }
    }
  }
  return layers;
}

std::vector<Arc> arcs_of(const State& state, const std::vector<u32>& node_of) {
  std::vector<Arc> arcs;
  for (const auto& [symbols, next] : state.transitions) {
    const u32 target = node_of[next];
    if (target == dead) continue;
    if (!arcs.empty() && arcs.back().target == target && arcs.back().last + 1 == symbols.first) {
      arcs.back().last = symbols.last;
    } else {
      arcs.push_back({symbols.first, symbols.last, target});
    }
  }
  return arcs;
}

// Adds a node with these arcs, and gives its index. One with no arcs stands for the end of a match.
u32 add_node(const std::vector<Arc>& arcs, Graph& graph) {
  Node node{arcs, arcs.empty() ? 1U : 0U, {}};
  std::vector<u8> message;
  for (const auto& [first, last, target] : arcs) {
    node.count += graph[target].count * (last - first + 1);
    message.resize(message.size() + sizeof(u64));
    to_bytes(u64{first} << 32 | last, std::span(message).last(sizeof(u64)));
    std::ranges::copy(as_bytes(graph[target].digest), std::back_inserter(message));
  }
  check_last(Rank(node.count - 1));  // the start has at least as many
  append_digest(message, node.digest);
  graph.push_back(std::move(node));
  return static_cast<u32>(graph.size() - 1);
}

}  // namespace

Graph graph_of(const Automaton& automaton, size_t length) {
  const std::vector<std::vector<u32>> layers = reachable(automaton, length);
  Budget arc_count(32768, "the matches of this length are over the limit of 32,768 transitions");
  Graph graph;
  const u32 end = add_node({}, graph);
  std::vector<u32> node_of(automaton.size());  // for the states of the layer below
  for (const u32 state : layers.back()) node_of[state] = automaton[state].accepting ? end : dead;
  for (size_t depth = length; depth-- > 0;) {
    std::map<std::vector<Arc>, u32> known;  // states with equal arcs share a node
    std::vector<u32> nodes;
    for (const u32 state : layers[depth]) {
      const auto [entry, is_new] = known.try_emplace(arcs_of(automaton[state], node_of), dead);
      if (is_new && !entry->first.empty()) {
        arc_count.spend(entry->first.size());
        entry->second = add_node(entry->first, graph);
      }
      nodes.push_back(entry->second);
    }
    for (size_t i = 0; i < nodes.size(); ++i) node_of[layers[depth][i]] = nodes[i];
  }
  return graph;
}

}  // namespace ff::regex
