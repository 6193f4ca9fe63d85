#include "ranking/text/letters.hpp"

#include "ranking/text/ascii.hpp"
#include "ranking/text/place.hpp"

namespace ff::text {
namespace {

char* read_places(std::string_view text, Hidden hidden, bool ignore_case, Layout& layout,
                  Rank& rank, char* out) {
  MixedRadix numeral(layout, rank);
  for (size_t offset = 0; offset < text.size();) {
    const Place place(text, offset, ignore_case);
    if (place.is_unknown()) place.refuse_unknown(text);
    const bool is_hidden = offset >= hidden.start && offset < hidden.end;
    out = place.put_visible(is_hidden ? 0 : place.digit(), out);
    offset = place.end();
    if (is_hidden) numeral.append(place.digit(), place.radix());
  }
  numeral.finish();
  return out;
}

void write_places(std::string_view model, Hidden hidden, bool ignore_case, Rank& rank, char* out) {
  std::array<Place, 10> places;  // the last first; ten letters about fill a digit
  for (size_t offset = hidden.end; offset > hidden.start;) {
    size_t count = 0;
    u64 radix = 1;
    while (offset > hidden.start && count < places.size() && radix < MixedRadix::full) {
      offset = start_before(model, offset);
      const Place& place = *std::construct_at(&places[count], model, offset, ignore_case);
      radix *= place.radix();
      if (place.radix() > 1) ++count;
    }
    u64 rest = rank.divide_by(radix);
    for (const Place& place : std::span(places).first(count)) {
      const auto digit = static_cast<u32>(rest % place.radix());
      rest /= place.radix();
      put_character(place.choice(model, digit), out + place.start());
    }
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
  std::array<char, max_value_bytes> visible;  // NOLINT(*-member-init): written before it is read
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
