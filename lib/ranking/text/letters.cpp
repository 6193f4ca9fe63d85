#include "ranking/text/letters.hpp"

#include "key/key.hpp"
#include "ranking/text/ascii.hpp"
#include "ranking/text/place.hpp"

namespace ff::text {
namespace {

char* read_places(std::string_view text, Hidden hidden, bool ignore_case, Layout& layout,
                  Rank& rank, char* out) {
  MixedRadix numeral(layout, rank);
  for_each_place(
      text, 0, text.size(), ignore_case, [&](const Place& place) { place.refuse_unknown(text); },
      [&](const auto& place) {
        const bool is_hidden = place.start() >= hidden.start && place.start() < hidden.end;
        out = place.put_visible(is_hidden, out);
        if (is_hidden) numeral.append(place.digit(), place.radix());
      });
  numeral.finish();
  return out;
}

// A place with more than one choice. `class_index` is 0 if its neighbours may limit them.
struct VariablePlace {
  u32 start;
  u16 radix;
  u16 class_index;
};

void write_choices(DigitReader digits, std::span<const VariablePlace> places,
                   std::string_view model, bool ignore_case, char* out) {
  for (const VariablePlace& place : places) {
    const u32 choice = digits.next(place.radix);
    char32_t code = place.class_index != 0 ? member(tables.classes[place.class_index], choice) : 0;
    if (code == 0 || (ignore_case && is_sigma(code))) [[unlikely]] {
      code = Place(model, place.start, ignore_case).choice(model, choice);
    }
    put_character(code, out + place.start);
  }
}

void write_places(std::string_view model, Hidden hidden, bool ignore_case, Rank& rank, char* out) {
  // The places are gathered into chunks as by MixedRadix.
  struct Chunk {
    const VariablePlace* start;
    u64 radix;
  };
  // NOLINTBEGIN(*-member-init): written before they are read
  std::array<VariablePlace, max_domain_bits + 1> places;  // each at least doubles N
  std::array<Chunk, max_domain_bits / MixedRadix::full_bits> full_chunks;
  // NOLINTEND(*-member-init)
  size_t full_count = 0;
  VariablePlace* end = places.data();
  Chunk chunk{end, 1};
  for_each_place(
      model, hidden.start, hidden.end, ignore_case, [](const Place&) {},
      [&](const auto& place) {
        if (chunk.radix >= MixedRadix::full) {
          full_chunks[full_count++] = std::exchange(chunk, {end, 1});
        }
        chunk.radix *= place.radix();
        *end = {static_cast<u32>(place.start()), static_cast<u16>(place.radix()),
                place.unrestricted_class_index()};
        end += place.radix() > 1 ? 1 : 0;
      });

  for (const VariablePlace* stop = end;; chunk = full_chunks[--full_count]) {
    // The first chunk is all that is left of the rank.
    const u64 numeral = full_count > 0 ? rank.divide_by(chunk.radix) : rank.low_word();
    write_choices({numeral, chunk.radix}, {chunk.start, stop}, model, ignore_case, out);
    if (full_count == 0) return;
    stop = chunk.start;
  }
}

}  // namespace

Hidden hidden_part(std::string_view text, const Keep& keep) {
  Hidden hidden{0, text.size()};
  if (!keep.any()) return hidden;
  for (u32 left = keep.first; left > 0 && hidden.start < hidden.end;) {
    if (!stays_at(text, hidden.start)) --left;
    do {
      ++hidden.start;
    } while (hidden.start < hidden.end && is_continuation(text[hidden.start]));
  }
  for (u32 left = keep.last; left > 0 && hidden.start < hidden.end;) {
    hidden.end = start_before(text, hidden.end);
    if (!stays_at(text, hidden.end)) --left;
  }
  return hidden;
}

void read_letters(std::string_view text, Hidden hidden, bool ignore_case, Layout& layout,
                  Rank& rank) {
  // NOLINTNEXTLINE(*-member-init): written before it is read
  std::array<char, max_value_bytes + visible_slack> visible;
  char* end = nullptr;
  if (is_ascii(text)) end = read_ascii(text, hidden, ignore_case, layout, rank, visible.data());
  // This also names the character that read_ascii refused.
  if (end == nullptr) end = read_places(text, hidden, ignore_case, layout, rank, visible.data());
  layout.kept.append(visible.data(), static_cast<size_t>(end - visible.data()));
}

char* write_letters(std::string_view model, Hidden hidden, bool ignore_case, Rank& rank,
                    char* out) {
  model.copy(out, model.size());
  if (is_ascii(model)) {
    write_ascii(model, hidden, rank, out);
  } else {
    write_places(model, hidden, ignore_case, rank, out);
  }
  return out + model.size();
}

void write_hidden(std::string_view model, Hidden hidden, Rank& rank, char* out) {
  // The byte after the part counts too, since a mark there limits the last letter's choices.
  const Bytes part = as_bytes(model.substr(hidden.start, hidden.end + 1 - hidden.start));
  if (std::ranges::all_of(part, is_known_ascii)) {
    write_ascii(model, hidden, rank, out);
  } else {
    write_places(model, hidden, false, rank, out);
  }
}

}  // namespace ff::text
