#include "ranking/regex/language.hpp"

#include <array>

#include "key/key.hpp"
#include "ranking/regex/graph.hpp"
#include "support/utf8.hpp"

namespace ff::regex {
namespace {

// Any graph, laid out for ranking in T.
template <class T>
class Table final : public Language {
 public:
  explicit Table(const Graph& graph) : Language(graph.back().digest) {
    std::vector<Link> links;
    for (const Node& node : graph) {
      links.push_back({static_cast<u32>(edges_.size()), static_cast<u32>(node.arcs.size())});
      counts_.emplace_back(narrow<T>(node.count - 1));
      Big before;
      for (const auto& [first, last, target] : node.arcs) {
        edges_.push_back({narrow<T>(before), first, last - first, target, links[target]});
        before += graph[target].count * (last - first + 1);
      }
    }
    start_ = links.back();
  }

  [[nodiscard]] bool read(std::string_view value, Rank& last, Rank& rank) const override {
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

  char* write(const Rank& rank, char* out) const override {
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

  [[nodiscard]] size_t weight() const override {
    const size_t heap = Word<T> ? 0 : byte_length_vartime(counts_.back().last()) + 64;  // of a T
    return edges_.size() * (sizeof(Edge) + heap) + counts_.size() * (sizeof(Modulus<T>) + 2 * heap);
  }

 private:
  // Where a node's edges lie.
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
};

// The usual case, several times faster: ASCII, at most 2^64 matches, and the symbols of each place
// do not depend on those before. A match is then a numeral in mixed radix.
class Numerals final : public Language {
 public:
  static bool suit(const Graph& graph, size_t length) {
    const auto is_ascii = [](const Node& node) { return node.arcs.back().last < 0x80; };
    return graph.size() == length + 1 && graph.back().count <= u128{1} << 64 &&
           std::all_of(graph.begin() + 1, graph.end(), is_ascii);
  }

  explicit Numerals(const Graph& graph)
      : Language(graph.back().digest), last_(narrow<u64>(graph.back().count - 1)), count_(last_) {
    for (size_t node = graph.size() - 1; node > 0; --node) {
      Place& place = places_.emplace_back();
      place.digits.fill(no_digit);
      for (const Arc& arc : graph[node].arcs) {
        for (char32_t symbol = arc.first; symbol <= arc.last; ++symbol) {
          place.digits[symbol] = static_cast<u8>(place.radix);
          place.symbols[place.radix++] = static_cast<char>(symbol);
        }
      }
    }
  }

  [[nodiscard]] bool read(std::string_view value, Rank& last, Rank& rank) const override {
    if (value.size() != places_.size()) return false;
    u64 sum = 0;
    u64 faults = 0;
    for (size_t i = 0; i < value.size(); ++i) {
      const u64 digit = places_[i].digits[static_cast<u8>(value[i])];
      faults |= digit;
      sum = sum * places_[i].radix + digit;
    }
    last.set(last_);
    rank.set(sum);
    return faults < no_digit;
  }

  // fraction / 2^64 lies in [rank / N, (rank + 1) / N), so its digits in the mixed radix start with
  // the rank's, and each takes one multiplication.
  char* write(const Rank& rank, char* out) const override {
    u64 fraction = count_.divide({rank.as<u64>(), last_}).quotient;
    for (const Place& place : places_) {
      const DoubleWord<u64> shifted = multiply(fraction, place.radix);
      *out++ = place.symbols[shifted.upper];
      fraction = shifted.lower;
    }
    return out;
  }

  [[nodiscard]] size_t weight() const override { return places_.size() * sizeof(Place); }

 private:
  static constexpr u8 no_digit = 0x80;

  struct Place {
    u64 radix = 0;
    std::array<u8, 256> digits{};
    std::array<char, 128> symbols{};
  };

  u64 last_;
  Divisor<u64> count_;
  std::vector<Place> places_;
};

}  // namespace

std::unique_ptr<const Language> Language::of(const Automaton& automaton, size_t length) {
  const Graph graph = graph_of(automaton, length);
  if (Numerals::suit(graph, length)) return std::make_unique<Numerals>(graph);
  return with_value_type(graph.back().count,
                         [&]<class T>(std::type_identity<T>) -> std::unique_ptr<const Language> {
                           return std::make_unique<Table<T>>(graph);
                         });
}

}  // namespace ff::regex
