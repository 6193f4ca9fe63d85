#include "spans.hpp"

#include <algorithm>
#include <array>
#include <bitset>
#include <unordered_set>

namespace ffperm::scan {
namespace {

// U+0085, U+00A0, U+1680, U+2000 to U+200A, U+2028, U+2029, U+202F, U+205F and U+3000.
constexpr std::array<std::string_view, 19> wide_spaces = {
    "\xc2\x85",     "\xc2\xa0",     "\xe1\x9a\x80", "\xe2\x80\x80", "\xe2\x80\x81",
    "\xe2\x80\x82", "\xe2\x80\x83", "\xe2\x80\x84", "\xe2\x80\x85", "\xe2\x80\x86",
    "\xe2\x80\x87", "\xe2\x80\x88", "\xe2\x80\x89", "\xe2\x80\x8a", "\xe2\x80\xa8",
    "\xe2\x80\xa9", "\xe2\x80\xaf", "\xe2\x81\x9f", "\xe3\x80\x80"};

// The bytes of the space at one end of a piece that is not empty, or 0 if there is none.
size_t space_at_end(std::string_view piece, bool front) {
  const auto byte = static_cast<unsigned char>(front ? piece.front() : piece.back());
  if (byte < 0x80) return (byte >= 0x1c && byte <= ' ') || (byte >= '\t' && byte <= '\r') ? 1 : 0;
  for (const std::string_view space : wide_spaces) {
    if (front ? piece.starts_with(space) : piece.ends_with(space)) return space.size();
  }
  return 0;
}

char lower(char c) { return c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c; }

void assign_lower(std::string& out, std::string_view piece) {
  out.resize(piece.size());
  std::ranges::transform(piece, out.begin(), lower);
}

bool is_word_byte(char c) { return (c >= '0' && c <= '9') || (c >= 'a' && c <= 'z'); }

// Whether a word of lower-case text may start or end before text[at].
bool is_word_edge(std::string_view text, size_t at) {
  return at == 0 || at == text.size() || !is_word_byte(text[at - 1]) || !is_word_byte(text[at]);
}

// A cheap summary of a piece. Most pieces are ruled out because no wanted one has theirs.
constexpr size_t sketches = 1 << 14;
size_t sketch_of(std::string_view piece) {
  if (piece.empty()) return 0;
  return (piece.size() << 8 | static_cast<unsigned char>(lower(piece.front()))) % sketches;
}

}  // namespace

std::string_view stripped(std::string_view piece) {
  const auto is_visible_ascii = [](char byte) { return byte > ' ' && byte <= '~'; };
  if (piece.empty() || (is_visible_ascii(piece.front()) && is_visible_ascii(piece.back()))) {
    return piece;
  }
  for (const bool front : {true, false}) {
    while (!piece.empty()) {
      const size_t size = space_at_end(piece, front);
      if (size == 0) break;
      piece = piece.substr(front ? size : 0, piece.size() - size);
    }
  }
  return piece;
}

Packed join(std::span<const Spans> parts) {
  const size_t rows = parts.front().size();
  Packed out;
  out.offsets.resize(rows + 1);
  for (size_t row = 0; row < rows; ++row) {
    out.offsets[row + 1] = out.offsets[row];
    for (const Spans& part : parts) out.offsets[row + 1] += part.ends[row] - part.starts[row];
  }
  out.text.resize(static_cast<size_t>(out.offsets.back()));
  char* next = out.text.data();
  for (size_t row = 0; row < rows; ++row) {
    for (const Spans& part : parts) next = std::ranges::copy(part[row], next).out;
  }
  return out;
}

std::vector<uint8_t> among(const Spans& pieces, const Spans& wanted, bool ignore_case) {
  std::string key;
  const auto key_of = [&](std::string_view piece) -> const std::string& {
    if (!ignore_case) return key.assign(piece);
    assign_lower(key, piece);
    return key;
  };
  std::unordered_set<std::string> keys;
  std::bitset<sketches> possible;
  for (size_t i = 0; i < wanted.size(); ++i) {
    keys.insert(key_of(wanted[i]));
    possible.set(sketch_of(wanted[i]));
  }
  std::vector<uint8_t> found(pieces.size());
  for (size_t i = 0; i < pieces.size(); ++i) {
    found[i] = possible[sketch_of(pieces[i])] && keys.contains(key_of(pieces[i])) ? 1 : 0;
  }
  return found;
}

PhraseIndex::PhraseIndex(std::string_view text) {
  assign_lower(lower_text_, text);
  for (size_t at = 0; at < text.size(); ++at) {
    if (is_word_edge(lower_text_, at)) word_starts_.push_back(at);
  }
  std::ranges::sort(word_starts_, {}, [this](size_t start) { return suffix(start); });
}

std::vector<uint8_t> PhraseIndex::contains(const Spans& pieces) const {
  std::vector<uint8_t> found(pieces.size());
  std::string piece;
  for (size_t i = 0; i < pieces.size(); ++i) {
    assign_lower(piece, pieces[i]);
    if (piece.empty()) continue;
    // In sorted order, the suffixes that start with the piece are neighbours.
    auto start = std::ranges::lower_bound(word_starts_, std::string_view(piece), {},
                                          [this](size_t at) { return suffix(at); });
    for (; start != word_starts_.end() && suffix(*start).starts_with(piece) && found[i] == 0;
         ++start) {
      found[i] = is_word_edge(suffix(*start), piece.size()) ? 1 : 0;
    }
  }
  return found;
}

std::string splice(std::string_view text, std::span<const Edits> lists) {
  constexpr int64_t exhausted = INT64_MAX;
  const auto start_of = [&](size_t list, size_t edit) {
    return edit < lists[list].places.size() ? lists[list].places.starts[edit] : exhausted;
  };
  std::vector<size_t> made(lists.size());
  Offsets next_starts(lists.size());
  for (size_t list = 0; list < lists.size(); ++list) next_starts[list] = start_of(list, 0);

  std::string out;
  out.reserve(text.size() + text.size() / 8);  // tokens are about as long as their values
  size_t copied = 0;
  for (;;) {
    const auto first = std::ranges::min_element(next_starts);
    if (first == next_starts.end() || *first == exhausted) break;
    const auto list = static_cast<size_t>(first - next_starts.begin());
    const size_t edit = made[list]++;
    if (const auto start = static_cast<size_t>(*first); start >= copied) {
      out.append(text, copied, start - copied).append(lists[list].texts[edit]);
    }
    copied = std::max(copied, static_cast<size_t>(lists[list].places.ends[edit]));
    *first = start_of(list, edit + 1);
  }
  return std::move(out.append(text, copied));
}

}  // namespace ffperm::scan
