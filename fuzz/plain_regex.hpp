// A parsed pattern's meaning, taken straight from its tree, as an oracle for the automaton and the
// ranking. Both functions give up on a pattern that takes too many steps.
#pragma once

#include <optional>

#include "helpers/values.hpp"
#include "ranking/regex/pattern.hpp"
#include "support/utf8.hpp"

namespace ff::fuzz {

class PlainRegex {
 public:
  explicit PlainRegex(regex::Pattern pattern) : pattern_(std::move(pattern)) {}

  // The value is valid UTF-8.
  std::optional<bool> matches(std::string_view value) {
    text_.clear();
    for (Utf8Reader reader(value); !reader.done();) text_.push_back(reader.next());
    if (text_.size() >= 64) return std::nullopt;
    steps_ = 0;
    const bool found = (ends(pattern_, 1) >> text_.size() & 1) != 0;
    return steps_ < most_steps ? std::optional(found) : std::nullopt;
  }

  std::optional<std::string> sample(test::Random& random) {
    Buffer<char> text;
    steps_ = 0;
    append_sample(pattern_, random, text);
    if (steps_ >= most_steps) return std::nullopt;
    return std::string(text.begin(), text.end());
  }

 private:
  using Kind = regex::Pattern::Kind;
  static constexpr size_t most_steps = 2000;

  // Bit i stands for the place before character i.
  u64 ends(const regex::Pattern& pattern, u64 starts) {
    if (starts == 0 || ++steps_ >= most_steps) return 0;
    u64 found = 0;
    switch (pattern.kind) {
      case Kind::symbol:
        for (size_t i = 0; i < text_.size(); ++i) {
          for (const regex::Range range : pattern.symbols) {
            if (range.first <= text_[i] && text_[i] <= range.last) found |= (starts >> i & 1) << i;
          }
        }
        return found << 1;
      case Kind::sequence:
        for (const regex::Pattern& part : pattern.parts) starts = ends(part, starts);
        return starts;
      case Kind::choice:
        for (const regex::Pattern& part : pattern.parts) found |= ends(part, starts);
        return found;
      case Kind::repeat:
        for (u32 count = 0; starts != 0 && count <= pattern.most.value_or(count); ++count) {
          if (count >= pattern.least) found |= starts;
          starts = ends(pattern.parts[0], starts) & ~found;
        }
    }
    return found;
  }

  void append_sample(const regex::Pattern& pattern, test::Random& random, Buffer<char>& text) {
    if (++steps_ >= most_steps) return;
    if (pattern.kind == Kind::symbol) {
      const regex::Range range = pattern.symbols[random.below(pattern.symbols.size())];
      append_utf8(range.first + char32_t(random.below(range.last - range.first + 1)), text);
    } else if (pattern.kind == Kind::sequence) {
      for (const regex::Pattern& part : pattern.parts) append_sample(part, random, text);
    } else if (pattern.kind == Kind::choice) {
      append_sample(pattern.parts[random.below(pattern.parts.size())], random, text);
    } else {
      const u64 spare = pattern.most.value_or(pattern.least + 8) - pattern.least;
      for (u64 count = pattern.least + random.below(spare + 1); count > 0; --count) {
        append_sample(pattern.parts[0], random, text);
      }
    }
  }

  regex::Pattern pattern_;
  std::u32string text_;
  size_t steps_ = 0;
};

}  // namespace ff::fuzz
