#include "cipher/placeholders.hpp"

#include <algorithm>

namespace ff {

Placeholders::Placeholders(const Format& format, Strings texts) : format_(format) {
  if (texts.count > max_placeholders) throw Error(Cause::limit, "there are over 256 placeholders");
  for (size_t row = 0; row < texts.count; ++row) {
    const std::string_view text = as_text(texts[row]);
    for_row(row, [&] {
      check_length(text);
      check_utf8(text);
    });
    texts_.emplace_back(text);
    if (format.piecewise() != nullptr) continue;  // its tokens are compared as text
    add_if_readable(format, text);
    if (&format.tokens() != &format) add_if_readable(format.tokens(), text);
  }
}

void Placeholders::add_if_readable(const Format& side, std::string_view text) {
  Layout layout;
  Rank rank;
  try {
    read_value(side, text, layout, rank);
  } catch (const Error& error) {
    if (!is_about_the_value(error)) throw;
    return;  // it is outside the format, so no token can equal it
  }
  reserved_.push_back(
      {std::move(rank), layout.last, format_.visible(layout), side.is_extended_spelling(text)});
}

bool Placeholders::contains(std::string_view text) const {
  return std::ranges::find(texts_, text) != texts_.end();
}

bool Placeholders::is_reserved(std::string_view model, const Layout& layout,
                               const Rank& rank) const {
  return std::ranges::any_of(reserved_, [&](const Reserved& other) {
    return other.rank == rank && other.last == layout.last &&
           other.visible == format_.visible(layout) &&
           (!other.is_extended_spelling || format_.is_extended_spelling(model));
  });
}

}  // namespace ff
