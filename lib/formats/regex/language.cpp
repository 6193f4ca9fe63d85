#include "formats/regex/language.hpp"

#include <map>
#include <utility>

#include "formats/digest.hpp"
#include "formats/format.hpp"
#include "formats/regex/budget.hpp"
#include "key/key.hpp"
#include "support/utf8.hpp"

namespace ff::regex {
namespace {

// The smallest automaton of the matches of one length. A node stands for a set of endings, all of
// one length, and comes after the nodes that it leads to: the empty ending first, the start last.
class Graph {
 public:
  struct Arc {
    char32_t first;
    char32_t last;
    u32 target;

    auto operator<=>(const Arc&) const = default;
  };
  struct Node {
    std::vector<Arc> arcs;
    Big count;
    std::string digest;
  };

  Graph(const Automaton& automaton, size_t length) {
    const std::vector<std::vector<u32>> layers = reachable(automaton, length);
    std::vector<u32> node_of(automaton.size(), dead);  // for the states of the layer below
    for (const u32 state : layers.back()) node_of[state] = automaton[state].accepting ? 0 : dead;
    append_digest({}, nodes_.emplace_back(Node{{}, 1, {}}).digest);
    for (size_t depth = length; depth-- > 0;) {
      std::map<std::vector<Arc>, u32> known;
      std::vector<u32> nodes;
      for (const u32 state : layers[depth]) {
        const auto [entry, is_new] = known.emplace(arcs_of(automaton[state], node_of), dead);
        if (is_new && !entry->first.empty()) entry->second = add(entry->first);
        nodes.push_back(entry->second);
      }
      for (size_t i = 0; i < nodes.size(); ++i) node_of[layers[depth][i]] = nodes[i];
    }
  }

  [[nodiscard]] const std::vector<Node>& nodes() const { return nodes_; }

 private:
  static constexpr u32 dead = ~u32{0};

  // The states after 0, 1, ..., length characters.
  static std::vector<std::vector<u32>> reachable(const Automaton& automaton, size_t length) {
    Budget steps(2000000,
                 "counting the matches of this length is over the limit of 2,000,000 steps");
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

  static std::vector<Arc> arcs_of(const State& state, const std::vector<u32>& node_of) {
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

  u32 add(const std::vector<Arc>& arcs) {
    arc_count_.spend(arcs.size());
    Node node{arcs, 0, {}};
    std::vector<u8> message;
    for (const auto& [first, last, target] : arcs) {
      node.count += nodes_[target].count * (last - first + 1);
      message.resize(message.size() + sizeof(u64));
      to_bytes(u64{first} << 32 | last, std::span(message).last(sizeof(u64)));
      std::ranges::copy(as_bytes(nodes_[target].digest), std::back_inserter(message));
    }
    check_last(Number(node.count - 1));  // the start has at least as many
    append_digest(message, node.digest);
    nodes_.push_back(std::move(node));
    return static_cast<u32>(nodes_.size() - 1);
  }

  std::vector<Node> nodes_;
  Budget arc_count_{32768, "the matches of this length are over the limit of 32,768 transitions"};
};

// The graph laid out for ranking in T.
template <class T>
class Table final : public Language {
 public:
  explicit Table(const Graph& graph) : digest_(graph.nodes().back().digest) {
    std::vector<Link> links;
    for (const Graph::Node& node : graph.nodes()) {
      links.push_back({static_cast<u32>(edges_.size()), static_cast<u32>(node.arcs.size())});
      counts_.emplace_back(narrow<T>(node.count - 1));
      Big before;
      for (const auto& [first, last, target] : node.arcs) {
        edges_.push_back({narrow<T>(before), first, last - first, target, links[target]});
        before += graph.nodes()[target].count * (last - first + 1);
      }
    }
    start_ = links.back();
  }

  [[nodiscard]] bool read(std::string_view value, Number& last, Number& rank) const override {
    T sum = 0;
    Utf8Reader reader(value);
    for (Link link = start_; link.count != 0;) {
      const char32_t symbol = reader.next();
      const Edge& edge = search(link, [&](const Edge& at) { return at.first <= symbol; });
      const u32 offset = symbol - edge.first;
      if (offset > edge.last_offset) return false;
      sum += edge.before + (counts_[edge.target].last() + 1) * offset;
      link = edge.next;
    }
    last.set(counts_.back().last());
    rank.set(std::move(sum));
    return reader.done();
  }

  char* write(const Number& rank, char* out) const override {
    T rest = rank.as<T>();
    for (Link link = start_; link.count != 0;) {
      const Edge& edge = search(link, [&](const Edge& at) { return at.before <= rest; });
      Division<T> step = counts_[edge.target].divide(rest - edge.before);
      rest = std::move(step.remainder);
      link = edge.next;
      if constexpr (Word<T>) {
        out = put_character(edge.first + static_cast<u32>(step.quotient), out);
      } else {
        out = put_character(edge.first + static_cast<u32>(narrow<u64>(step.quotient)), out);
      }
    }
    return out;
  }

  [[nodiscard]] const std::string& digest() const override { return digest_; }
  [[nodiscard]] size_t weight() const override {
    const size_t heap = Word<T> ? 0 : byte_length_vartime(counts_.back().last()) + 64;  // of a T
    return edges_.size() * (sizeof(Edge) + heap) + counts_.size() * (sizeof(Modulus<T>) + 2 * heap);
  }

 private:
  // A node's edges.
  struct Link {
    u32 first;
    u32 count;
  };
  struct Edge {
    T before;  // the node's endings that start with a lesser symbol
    char32_t first;
    u32 last_offset;
    u32 target;
    Link next;
  };

  // The last edge that is reached, or else the first. Which one is unpredictable, so no branch.
  template <class Reached>
  [[nodiscard]] const Edge& search(Link link, const Reached& reached) const {
    const Edge* edge = &edges_[link.first];
    for (size_t count = link.count; count > 1;) {
      const size_t half = count / 2;
      edge += half & opaque(-u64{reached(edge[half])});
      count -= half;
    }
    return *edge;
  }

  std::vector<Edge> edges_;
  std::vector<Modulus<T>> counts_;  // by node
  Link start_{};
  std::string digest_;
};

}  // namespace

std::unique_ptr<const Language> Language::of(const Automaton& automaton, size_t length) {
  const Graph graph(automaton, length);
  return with_value_type(graph.nodes().back().count,
                         [&]<class T>(std::type_identity<T>) -> std::unique_ptr<const Language> {
                           return std::make_unique<Table<T>>(graph);
                         });
}

}  // namespace ff::regex
