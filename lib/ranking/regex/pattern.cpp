#include "ranking/regex/pattern.hpp"

#include <algorithm>

#include "ranking/format.hpp"
#include "support/utf8.hpp"

namespace ff::regex {
namespace {

using Kind = Pattern::Kind;

constexpr size_t max_pattern_length = 16384;
constexpr size_t max_nesting = 64;
constexpr Range surrogates = {0xD800, 0xDFFF};

// The characters that pass a test, among printable ASCII. A class that does not list its members
// means no others: else most tokens would be control characters and unassigned code points.
template <class Test>
Symbols printable(const Test& test) {
  Symbols symbols;
  for (char32_t symbol = ' '; symbol <= '~'; ++symbol) {
    if (test(symbol)) symbols.push_back({symbol, symbol});
  }
  return symbols;
}

Symbols complement(const Symbols& symbols) {
  return printable([&](char32_t symbol) {
    return std::ranges::none_of(symbols,
                                [&](Range in) { return in.first <= symbol && symbol <= in.last; });
  });
}

Pattern one_of(Symbols ranges) {
  std::ranges::sort(ranges, {}, &Range::first);
  Symbols merged;
  for (Range range : ranges) {
    if (!merged.empty() && range.first <= merged.back().last + 1) {
      if (range.last <= merged.back().last) continue;
      range.first = merged.back().first;
      merged.pop_back();
    }
    if (range.first < surrogates.first && range.last > surrogates.last) {
      merged.push_back({range.first, surrogates.first - 1});
      range.first = surrogates.last + 1;
    }
    merged.push_back(range);
  }
  return {Kind::symbol, std::move(merged)};
}

class Parser {
 public:
  explicit Parser(Scanner& spec) : spec_(spec) {}

  Pattern choice(size_t depth) {
    Pattern all{Kind::choice};
    do {
      all.parts.push_back(sequence(depth));
    } while (spec_.take("|"));
    return all;
  }

 private:
  // The whole value must match, so an anchor at either end says nothing new.
  Pattern sequence(size_t depth) {
    Pattern all{Kind::sequence};
    if (depth == 0) spec_.take("^");
    while (!spec_.done() && spec_.peek() != '|' && spec_.peek() != ')') {
      if (depth == 0 && (spec_.rest() == "$" || spec_.rest().starts_with("$|"))) {
        spec_.skip(1);
      } else {
        all.parts.push_back(repeated(atom(depth)));
      }
    }
    return all;
  }

  Pattern atom(size_t depth) {
    const size_t start = spec_.offset();
    if (spec_.take("(")) return group(start, depth + 1);
    if (spec_.take("[")) return bracketed(start);
    if (spec_.take(".")) return one_of(complement({}));
    if (next_is_one_of("*+?{")) spec_.refuse("there is nothing to repeat");
    if (next_is_one_of("^$")) spec_.refuse("an anchor can stand only at an end of the pattern");
    if (std::optional<Symbols> named = shorthand()) return one_of(std::move(*named));
    const char32_t symbol = literal();
    return one_of({{symbol, symbol}});
  }

  Pattern group(size_t start, size_t depth) {
    if (depth > max_nesting) {
      throw Error(Cause::limit, "groups nest beyond the limit of 64", spec_.position_of(start));
    }
    if (!spec_.take("?:") && spec_.peek() == '?') {
      spec_.refuse("the only groups are (...) and (?:...)");
    }
    Pattern inner = choice(depth);
    if (!spec_.take(")")) spec_.refuse_at(start, "the group is not closed");
    return inner;
  }

  Pattern bracketed(size_t start) {
    const bool negated = spec_.take("^");
    Symbols symbols;
    do {
      if (spec_.done()) spec_.refuse_at(start, "the class is not closed");
      std::ranges::copy(member(), std::back_inserter(symbols));
    } while (!spec_.take("]"));
    if (negated) symbols = complement(symbols);
    if (symbols.empty()) spec_.refuse_at(start, "the class leaves no printable ASCII character");
    return one_of(std::move(symbols));
  }

  Symbols member() {
    const size_t start = spec_.offset();
    if (spec_.peek() == '[') spec_.refuse("write \\[ in a class; POSIX classes are not known");
    std::optional<Symbols> named = shorthand();
    const char32_t first = named ? 0 : literal();
    if (spec_.rest() == "-" || spec_.rest().starts_with("-]") || !spec_.take("-")) {
      return named ? std::move(*named) : Symbols{{first, first}};
    }
    if (named || shorthand()) spec_.refuse_at(start, "a range needs a character at each end");
    const char32_t last = literal();
    if (last < first) spec_.refuse_at(start, "the range runs backwards");
    return {{first, last}};
  }

  std::optional<Symbols> shorthand() {
    const std::string_view next = spec_.rest();
    if (next.size() < 2 || next[0] != '\\') return std::nullopt;
    if (std::string_view("dswDSW").find(next[1]) == std::string_view::npos) return std::nullopt;
    spec_.skip(2);
    const int name = next[1] | 0x20;
    const Symbols symbols = printable([&](char32_t symbol) {
      if (name == 's') return symbol == ' ';
      return is_digit(symbol) || (name == 'w' && (is_ascii_letter(symbol) || symbol == '_'));
    });
    return name == next[1] ? symbols : complement(symbols);
  }

  char32_t literal() {
    const size_t start = spec_.offset();
    if (!spec_.take("\\")) return character();
    if (spec_.done()) spec_.refuse_at(start, "the pattern ends in a backslash");
    const char32_t symbol = character();
    if (!is_digit(symbol) && !is_ascii_letter(symbol)) return symbol;
    if (const size_t at = std::u32string_view(U"tnvfr").find(symbol); at != std::string::npos) {
      return static_cast<char32_t>('\t' + at);
    }
    const size_t size = std::u32string_view(U"xuU").find(symbol);
    if (size == std::string::npos) spec_.refuse_at(start, "the escape is not known");
    char32_t code = 0;
    for (size_t i = 0; i < size_t{2} << size; ++i, spec_.skip(1)) {
      if (hex_value(spec_.peek()) == not_hex) spec_.refuse("expected a hexadecimal digit");
      code = code << 4 | hex_value(spec_.peek());
    }
    if (code > 0x10FFFF || (code >= surrogates.first && code <= surrogates.last)) {
      spec_.refuse_at(start, "the escape is not a Unicode character");
    }
    return code;
  }

  char32_t character() {
    Utf8Reader reader(spec_.rest());
    const char32_t symbol = reader.next();
    spec_.skip(spec_.rest().size() - reader.rest().size());
    return symbol;
  }

  Pattern repeated(Pattern part) {
    Pattern repeat{Kind::repeat};
    if (spec_.take("+")) {
      repeat.least = 1;
    } else if (spec_.take("?")) {
      repeat.most = 1;
    } else if (spec_.peek() == '{') {
      counts(repeat);
    } else if (!spec_.take("*")) {
      return part;
    }
    spec_.take("?");  // a lazy repeat has the same full matches
    if (next_is_one_of("*+?{")) spec_.refuse("a repeat cannot follow a repeat");
    repeat.parts.push_back(std::move(part));
    return repeat;
  }

  void counts(Pattern& repeat) {
    const size_t start = spec_.offset();
    const auto count = [&]() -> std::optional<u32> {
      if (!is_digit(spec_.peek())) return std::nullopt;
      return spec_.take_number(max_value_length, "a count is over the limit of 4,096");
    };
    spec_.skip(1);
    const std::optional<u32> least = count();
    const bool comma = spec_.take(",");
    repeat.least = least.value_or(0);
    repeat.most = comma ? count() : least;
    if ((!least && !comma) || !spec_.take("}")) spec_.refuse("expected {N}, {N,}, {,M} or {N,M}");
    if (repeat.most && *repeat.most < repeat.least)
      spec_.refuse_at(start, "the counts run backwards");
  }

  [[nodiscard]] bool next_is_one_of(std::string_view marks) const {
    return marks.find(static_cast<char>(spec_.peek())) != std::string_view::npos;
  }

  Scanner& spec_;
};

}  // namespace

Pattern parse(Scanner& spec) {
  if (spec.done()) spec.refuse("the pattern is empty");
  if (count_characters(spec.rest()) > max_pattern_length) {
    throw Error(Cause::limit, "the pattern is over the limit of 16,384 characters",
                spec.offset() + max_pattern_length);
  }
  Pattern pattern = Parser(spec).choice(0);
  spec.expect_end("this ) closes no group");
  return pattern;
}

}  // namespace ff::regex
