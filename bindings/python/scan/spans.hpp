// Pieces of UTF-8 text, and what the readers and writers of tables do with many at once.
//
// Only module.cpp knows Python, so the rest runs without the GIL, and under the fuzzers.
#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace ffperm::scan {

using Offsets = std::vector<int64_t>;

// Piece i is text[starts[i], ends[i]). Requires that each lies within the text.
struct Spans {
  std::string_view text;
  std::span<const int64_t> starts;
  std::span<const int64_t> ends;

  [[nodiscard]] size_t size() const { return starts.size(); }
  std::string_view operator[](size_t i) const {
    return {text.data() + starts[i], static_cast<size_t>(ends[i] - starts[i])};
  }
};

// Strings one after another, as in ff_strings. Append to `text`, then end the row.
struct Packed {
  std::string text;
  Offsets offsets{0};

  void end_row() { offsets.push_back(static_cast<int64_t>(text.size())); }
  [[nodiscard]] Spans spans() const {
    return {text, {offsets.data(), offsets.size() - 1}, {offsets.data() + 1, offsets.size() - 1}};
  }
};

// The piece without the white space around it, as Python's str.strip defines that.
std::string_view stripped(std::string_view piece);

// Row i is piece i of each part in turn. Requires at least one part, and parts of one size.
Packed join(std::span<const Spans> parts);

// 1 for each piece that equals one of `wanted`. Only ASCII letters have their case ignored.
std::vector<uint8_t> among(const Spans& pieces, const Spans& wanted, bool ignore_case);

// A text, indexed so that many phrases can be looked up in it.
class PhraseIndex {
 public:
  explicit PhraseIndex(std::string_view text);

  // 1 for each piece that occurs as whole words, whatever the case of its ASCII letters.
  [[nodiscard]] std::vector<uint8_t> contains(const Spans& pieces) const;

 private:
  [[nodiscard]] std::string_view suffix(size_t start) const {
    return std::string_view(lower_text_).substr(start);
  }

  std::string lower_text_;
  std::vector<size_t> word_starts_;  // sorted by the suffix that starts there
};

// Each of `places`, which come in the order of the text, gives way to the same piece of `texts`.
struct Edits {
  Spans places;
  Spans texts;
};

// The text after all the edits. One that starts inside an earlier one only removes its own place.
// Of two that start together, the one in the earlier list is the earlier.
std::string splice(std::string_view text, std::span<const Edits> lists);

}  // namespace ffperm::scan
