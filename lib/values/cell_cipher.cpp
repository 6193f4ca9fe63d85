#include "values/cell_cipher.hpp"

#include "values/cells.hpp"
#include "values/times.hpp"

namespace ff {
namespace {

// Rounds away from zero.
i128 whole_number(const Numeral& number) {
  constexpr i128 far = i128{1} << 100;
  i128 magnitude = 0;
  for (const char digit : number.whole) magnitude = std::min(magnitude * 10 + (digit - '0'), far);
  if (!number.significant_decimals().empty()) ++magnitude;
  return number.negative ? -magnitude : magnitude;
}

}  // namespace

CellCipher::CellCipher(const Backend& backend, const Secret& secret, std::string_view spec,
                       const Cipher::Settings& settings, bool cells)
    : cipher_(backend, secret, spec, settings),
      traits_(cipher_.format().traits()),
      scaled_ints_(cipher_.reader(Direction::encrypt, true), traits_),
      token_kind_(cipher_.format().tokens().traits().kind),
      cells_(cells),
      has_tweak_(!settings.tweak.empty()) {
  const auto lowest = Numeral::parse(traits_.lowest);
  const auto highest = Numeral::parse(traits_.highest);
  if (lowest && highest) {
    bounds_ = {whole_number(*lowest), whole_number(*highest)};
    bound_digits_ = std::max(lowest->whole.size(), highest->whole.size());
  } else if (!traits_.lowest.empty()) {
    bounds_ = {epoch_units_of(traits_.lowest), epoch_units_of(traits_.highest)};
  }
  if (traits_.kind == Kind::text) return;  // no typed value suits it
  TextRoom room;
  for (const std::string& placeholder : cipher_.placeholders().texts()) {
    const std::string_view text = canonical_text(placeholder, traits_.kind, room);
    canonical_.emplace_back(text);
    if (!accepts(text, true)) outside_.emplace_back(text);
    if (const auto number = Numeral::parse(text)) {
      const i128 whole = whole_number(*number);
      placeholder_bounds_ = placeholder_bounds_.joined({whole, whole});
    }
  }
}

bool CellCipher::try_read(std::string_view text, bool typed, Layout& layout, Rank& rank) const {
  try {
    read_value(cipher_.reader(Direction::encrypt, typed), text, layout, rank);
    return true;
  } catch (const Error& error) {
    if (!is_about_the_value(error)) throw;
    return false;
  }
}

bool CellCipher::accepts(std::string_view text, bool typed) const {
  Layout layout;
  Rank rank;
  return try_read(text, typed, layout, rank);
}

// A value within the format may pass only if no token can equal it, that is, if its rank is
// reserved.
bool CellCipher::equals_a_placeholder(std::string_view typed_text) const {
  const Placeholders& placeholders = cipher_.placeholders();
  // What passes among codes becomes text, and so must be a placeholder as text to come back.
  if (token_kind_ != traits_.kind) return placeholders.contains(typed_text);
  const bool is_decimal = traits_.kind == Kind::decimal;
  const std::string_view canonical = is_decimal ? without_trailing_zeros(typed_text) : typed_text;
  if (std::ranges::find(outside_, canonical) != outside_.end()) return true;
  if (!placeholders.reserves_any()) return false;
  // Among digits, a sign or a point is a separator, so -1.00 has the rank of 100.
  if (traits_.kind == Kind::digits &&
      std::ranges::find(canonical_, canonical) == canonical_.end()) {
    return false;
  }
  Layout layout;
  Rank rank;
  return try_read(typed_text, true, layout, rank) &&
         placeholders.is_reserved(typed_text, layout, rank);
}

Cell CellCipher::read(std::string_view text, bool typed) const {
  Cell cell;
  cell.value = text;
  if (cells_) {
    const std::string_view bare = trim_white_space(text);
    if (bare.size() != text.size() && !(traits_.has_own_characters && accepts(text, typed))) {
      const auto start = static_cast<size_t>(bare.data() - text.data());
      cell = {text.substr(0, start), bare, text.substr(start + bare.size())};
    }
    cell.is_missing = cell.value.empty();
  }
  if (!cell.is_missing && has_placeholders()) {
    cell.is_missing =
        typed ? equals_a_placeholder(cell.value) : cipher_.placeholders().contains(cell.value);
  }
  return cell;
}

char* CellCipher::write(const Cell& cell, std::string_view token, char* out) const {
  char* const place = std::ranges::copy(cell.before, out).out;
  if (place != token.data()) std::ranges::copy(token, place);
  char* const end = std::ranges::copy(cell.after, place + token.size()).out;
  if (traits_.has_own_characters && cell.is_padded()) {
    const std::string_view padded(out, end);
    if (accepts(padded, false) || trim_white_space(padded) != token) {
      throw Error(Cause::format,
                  "it has spaces around it and this format allows spaces, so its result would be "
                  "ambiguous");
    }
  }
  return end;
}

std::string_view CellCipher::tweak(const Value& given, TextRoom& room) const {
  std::string_view text = text_of_tweak(given, room);
  if (cells_ && given.type.id != TypeId::binary) {
    text = trim_white_space(text);
    if (is_in_scientific_notation(text)) {
      throw Error(Cause::format,
                  "its tweak is damaged: it was saved in scientific notation, which loses digits. "
                  "Export it again as text");
    }
  }
  if (cells_ && text.empty()) throw Error(Cause::format, "its tweak is empty");
  if (text.size() > max_tweak_bytes) throw Error(Cause::tweak_length);
  return text;
}

}  // namespace ff
