// `prose`: a long text, ranked as by `text` but in pieces of about equal weight, so that its time
// grows only with its length. Each piece's tweak has the layout of the whole.
#include <bit>

#include "ranking/digest.hpp"
#include "ranking/text/letters.hpp"
#include "ranking/text/place.hpp"

namespace ff {
namespace {

// Frozen. It is about a hundred letters, and keeps every piece narrow enough to run in lanes.
constexpr u64 piece_weight = 512;

// The control characters, the blocks that Unicode sets aside for emoji, and the tags in some flags.
bool stays_in_prose(char32_t code) {
  return code < 0x20 || (code >= 0x7F && code <= 0x9F) || (code >= 0x1F000 && code <= 0x1FAFF) ||
         (code >= 0x1FC00 && code <= 0x1FFFD) || (code >= 0xE0020 && code <= 0xE007F);
}

// The characters of a text that have a choice, and what the text leaves visible.
class Places {
 public:
  struct Choice {
    u32 start;  // bytes
    u32 end;
    u16 digit;
    u16 radix;

    [[nodiscard]] u64 weight() const { return static_cast<u64>(std::bit_width(radix - 1U)); }
  };

  explicit Places(std::string_view text) : visible(text.size() + text::visible_slack, '\0') {
    choices.reserve(text.size());
    char* out = visible.data();
    text::for_each_place(
        text, 0, text.size(), false,
        [&](const text::Place& place) {
          if (!stays_in_prose(place.code())) place.refuse_unknown(text);
        },
        [&](const auto& place) {
          out = place.put_visible(true, out);
          add(place.start(), place.end(), place.digit(), place.radix());
        });
    visible.resize(static_cast<size_t>(out - visible.data()));
  }

  std::string visible;
  std::vector<Choice> choices;
  u64 weight = 0;

 private:
  void add(size_t start, size_t end, u32 digit, u32 radix) {
    if (radix == 1) return;
    choices.push_back({static_cast<u32>(start), static_cast<u32>(end), static_cast<u16>(digit),
                       static_cast<u16>(radix)});
    weight += choices.back().weight();
  }
};

class Prose final : public PiecewiseFormat {
 public:
  [[nodiscard]] bool passes_lone_values() const override { return true; }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.wants_nfc = true;
    traits.max_bytes = max_prose_bytes;
    return traits;
  }

  [[nodiscard]] std::vector<Piece> cut(std::string_view value) const override {
    if (value.size() > max_prose_bytes) {
      throw Error(Cause::limit, "the value is over the limit of 1 MiB");
    }
    if (!is_ascii(value)) check_utf8(value);
    const Places places(value);
    std::string digest;
    append_digest(as_bytes(places.visible), digest);
    std::vector<Piece> pieces((places.weight + piece_weight - 1) / piece_weight);
    auto choice = places.choices.begin();
    u64 before = 0;  // the weight of the places so far
    for (u64 number = 0; number < pieces.size(); ++number) {
      Piece& piece = pieces[number];
      piece.start = choice->start;
      text::MixedRadix numeral(piece.layout, piece.rank);
      for (; pieces.size() * before < (number + 1) * places.weight; ++choice) {
        numeral.append(choice->digit, choice->radix);
        before += choice->weight();
        piece.end = choice->end;
      }
      numeral.finish();
      std::array<u8, 4> suffix{};
      to_bytes(number, suffix);
      piece.layout.kept.reserve(digest.size() + suffix.size());
      piece.layout.kept.append(digest).append(suffix.begin(), suffix.end());
    }
    return pieces;
  }

  void write_piece(std::string_view model, const Piece& piece, Rank rank,
                   char* out) const override {
    text::write_hidden(model, {piece.start, piece.end}, rank, out);
  }
};

}  // namespace

std::unique_ptr<Format> make_prose(Scanner& /*spec*/) { return std::make_unique<Prose>(); }

}  // namespace ff
