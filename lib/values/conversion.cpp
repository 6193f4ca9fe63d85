// One value through a Conversion. columns.cpp does the same for many at once.
#include "values/conversion.hpp"

#include "values/cells.hpp"
#include "values/times.hpp"

namespace ff {
namespace {

bool has_point(std::string_view numeral) { return numeral.find('.') != std::string_view::npos; }

std::string_view convert_cell(const Pass& pass, const Cell& cell, const Step& m, size_t row,
                              ResultRoom& room) {
  TextRoom tweak_room;
  std::optional<Bytes> tweak;
  if (pass.tweaks != nullptr) tweak = as_bytes(pass.tweak(row, tweak_room));
  const std::span<char> out = room.at_least(
      cell.before.size() + std::max(cell.value.size(), max_value_bytes) + cell.after.size());
  const std::span<char> place = out.subspan(cell.before.size());
  size_t size = 0;
  try {
    size = pass.cipher->cipher().iterate(pass.direction, cell.value,
                                         pass.direction == Direction::encrypt ? m : -m, place,
                                         tweak, pass.typed);
  } catch (Error& error) {
    if (error.position != nowhere) error.position += count_characters(cell.before);
    throw;
  }
  if (!cell.is_padded()) return {out.data(), size};
  return {out.data(), pass.cipher->write(cell, {place.data(), size}, out.data())};
}

}  // namespace

std::string_view Pass::tweak(size_t row, TextRoom& room) const {
  if (tweaks->count() == 1) row = 0;
  if (tweaks->is_null(row)) throw Error(Cause::format, "its tweak is empty");
  return cipher->tweak((*tweaks)[row], room);
}

Conversion::Conversion(const CellCipher* from, const Column* from_tweaks, const CellCipher* to,
                       const Column* to_tweaks, const Type& type, const Type& result)
    : ends_(from, to),
      type_(type),
      result_(result),
      passes_{{{from, Direction::decrypt, from_tweaks, !type.is_text()},
               {to, Direction::encrypt, to_tweaks, !(from != nullptr ? result : type).is_text()}}} {
  check_types(ends_, type, result);
  for (const Pass& pass : passes_) {
    if (pass.tweaks == nullptr) continue;
    if (pass.cipher == nullptr) throw Error(Cause::null);
    if (pass.cipher->has_tweak() && pass.tweaks->count() > 0) throw Error(Cause::tweak_conflict);
  }
}

std::string_view Conversion::text_of(const Value& value, TextRoom& room) const {
  const std::string_view text = text_of_value(value, ends_.reads, room);
  // Under `digits`, the token of 12.5 may be 17.0, which would come back as 17. A number that is
  // spelled as text is refused only then, in `store`.
  const bool encrypts_digits = ends_.reads == Kind::digits && passes_[0].cipher == nullptr;
  if (encrypts_digits && type_.is_number() && type_.width != 0 && has_point(text)) {
    throw Error(Cause::format, "the value is not an integer");
  }
  if (type_.is_time() && has_long_year(text) && !ends_.reader.read(text, true).is_missing) {
    refuse_year();
  }
  return text;
}

std::string_view Conversion::convert(std::string_view bytes, const Step& m, size_t row,
                                     Scratch& scratch) const {
  const Value value{type_, bytes};
  if (is_nan(value) && result_ == type_) return bytes;
  const std::string_view old_text = text_of(value, scratch.text);
  std::string_view text = old_text;
  bool is_missing = false;
  for (size_t i = 0; i < passes_.size(); ++i) {
    const Pass& pass = passes_[i];
    if (pass.cipher == nullptr) continue;
    const Cell cell = pass.cipher->read(text, pass.typed);
    is_missing = cell.is_missing;
    if (!is_missing) text = convert_cell(pass, cell, m, row, scratch.results[i]);
  }
  return store(text, is_missing, value, old_text, scratch.stored.data());
}

std::string_view Conversion::store(std::string_view text, bool is_missing, const Value& old,
                                   std::string_view old_text, char* out) const {
  if (is_missing && result_ == type_ && text == old_text) return old.bytes;
  if (result_.is_time()) {
    store_time(epoch_units_of(text), ends_.writes, old, out);
  } else if (result_.id == TypeId::uuid) {
    store_uuid(text, out);
  } else if (result_.is_number()) {
    if (type_.is_text()) text = trim_white_space(text);  // a number cannot keep its padding
    if (text.empty()) throw Error(Cause::format, "the cell is blank, and a number cannot be");
    const std::optional<Numeral> number = Numeral::parse(text);
    if (ends_.writes == Kind::digits && passes_[1].cipher != nullptr && !is_missing &&
        has_point(text) && text.ends_with('0')) {
      throw Error(Cause::format, "the value is not an integer, and its token would lose a last 0");
    }
    if (number && !is_missing) check_digits(ends_, *number, result_);
    if (!number || (result_.width != 0 && !store_number(*number, result_, out))) {
      const bool is_word = result_ == Type{TypeId::unsigned_integer, 8};
      throw Error(Cause::width, is_word ? "a result may not fit uint64: use strings or decimals"
                                        : "its result does not fit the type");
    }
  }
  return result_.width == 0 ? text : std::string_view(out, result_.width);
}

}  // namespace ff
