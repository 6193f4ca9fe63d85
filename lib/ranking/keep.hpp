// `keep_first` and `keep_last`: how many of the characters that a format would encrypt stay in
// clear at each end. The format puts those in Layout::kept, so that they enter the tweak.
#pragma once

#include <algorithm>

#include "ranking/format.hpp"
#include "ranking/options.hpp"

namespace ff {

struct Keep {
  [[nodiscard]] Option first_option() { return option("keep_first=", first); }
  [[nodiscard]] Option last_option() { return option("keep_last=", last); }

  // The start of Format::parameters.
  [[nodiscard]] std::string parameters() const {
    std::string text;
    append_count(text, "keep_first=", first);
    append_count(text, "keep_last=", last);
    return text;
  }

  [[nodiscard]] bool any() const { return first + last > 0; }

  // How many of `count` characters are encrypted. They start at the index `first`.
  [[nodiscard]] size_t hidden(size_t count) const {
    return count - std::min<size_t>(count, first + last);
  }

  // Whether the character at `index`, of `count`, stays in clear.
  [[nodiscard]] bool keeps(size_t index, size_t count) const {
    return index < first || index + last >= count;
  }

  // For characters of one byte each: appends the kept ones to `kept`, and returns the others.
  FF_INLINE std::string_view split(std::string_view symbols, std::string& kept) const {
    if (!any()) return symbols;
    const size_t start = std::min<size_t>(first, symbols.size());
    const size_t size = hidden(symbols.size());
    kept.append(symbols.substr(0, start)).append(symbols.substr(start + size));
    return symbols.substr(start, size);
  }

  // Undoes `split`: puts the end of `kept` back at both ends of `symbols`, and returns the room
  // between. Requires that `symbols` has at least first + last places.
  [[nodiscard]] FF_INLINE std::span<char> restore(std::string_view kept,
                                                  std::span<char> symbols) const {
    if (!any()) return symbols;
    kept.remove_prefix(kept.size() - first - last);
    kept.copy(symbols.data(), first);
    kept.copy(symbols.last(last).data(), last, first);
    return symbols.subspan(first, hidden(symbols.size()));
  }

  u32 first = 0;
  u32 last = 0;

 private:
  static Option option(std::string_view name, u32& count) {
    return count_option(name, count, max_value_length, "at most 4,096 characters can be kept");
  }
};

}  // namespace ff
