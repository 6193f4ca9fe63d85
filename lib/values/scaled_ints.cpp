#include "values/scaled_ints.hpp"

#include <cmath>

#include "values/times.hpp"

namespace ff {
namespace {

bool is_time(Kind kind) { return kind == Kind::date || kind == Kind::timestamp; }

Type scaled_type(u32 scale) {
  return scale == 0 ? Type{TypeId::signed_integer, 8} : Type{TypeId::decimal, 8, scale, 18};
}

std::optional<i64> scaled_bound(std::string_view bound, const Traits& traits) {
  if (is_time(traits.kind)) return ff::epoch_units_of(bound);
  const std::optional<Numeral> number = Numeral::parse(bound);
  std::array<char, 8> bytes{};
  if (!number || !store_number(*number, scaled_type(traits.scale), bytes.data())) return {};
  return load<i64>({bytes.data(), bytes.size()});
}

// Null if the number needs more than 64 bits with a sign.
std::optional<i64> narrow_number(const Value& number) {
  const std::string_view bytes = number.bytes;
  const i64 word = load_signed(bytes.substr(0, 8));
  if (number.type.id == TypeId::unsigned_integer && word < 0) {
    if (bytes.size() == 8) return {};
    return word + (i64{1} << (8 * bytes.size()));
  }
  for (size_t at = 8; at < bytes.size(); at += 8) {
    if (load<i64>(bytes.substr(at)) != word >> 63) return {};
  }
  return word;
}

}  // namespace

ScaledIntFormat::ScaledIntFormat(const Format& typed, const Traits& traits)
    : kind_(traits.kind), scale_(traits.scale), is_bounded_(!traits.lowest.empty()) {
  if (traits.any_scale || scale_ >= max_precision(8) || &typed.tokens() != &typed) return;
  const i64 one = power_of_ten(scale_);
  unit_ = static_cast<double>(one);
  if (is_bounded_) {
    const auto lowest = scaled_bound(traits.lowest, traits);
    const auto highest = scaled_bound(traits.highest, traits);
    if (lowest && highest) add_if_in_order(typed, *lowest, *highest);
  } else if (kind_ == Kind::decimal) {  // a layout for each sign and each number of digits
    for (i64 low = 0, step = one; step <= power_of_ten(17); low = step *= 10) {
      add_if_in_order(typed, low, 10 * step - 1);
      add_if_in_order(typed, 1 - 10 * step, -std::max<i64>(low, 1));
    }
    std::ranges::sort(ranges_, {}, &Range::lowest);
  }
}

void ScaledIntFormat::add_if_in_order(const Format& typed, i64 lowest, i64 highest) {
  const auto read_scaled = [&](i64 scaled, Layout& layout) {
    const std::string_view bytes(reinterpret_cast<const char*>(&scaled), sizeof scaled);
    const Type time{kind_ == Kind::date ? TypeId::date : TypeId::timestamp, 8};
    TextRoom room;
    Rank rank;
    read_value(typed,
               is_time(kind_) ? iso_text_of({time, bytes}, kind_, room)
                              : numeral_of({scaled_type(scale_), bytes}, room),
               layout, rank);
    return rank;
  };
  Layout layout, other;
  const Rank first = read_scaled(lowest, layout), last = read_scaled(highest, other);
  const u64 span = static_cast<u64>(highest) - static_cast<u64>(lowest);
  if (layout != other || layout.last != span) return;
  if ((first == 0 && last == span) || (first == span && last == 0)) {
    ranges_.push_back({lowest, highest, first != 0, std::move(layout)});
  }
}

const ScaledIntFormat::Range* ScaledIntFormat::find(i64 scaled) const {
  const auto range = std::ranges::lower_bound(ranges_, scaled, {}, &Range::highest);
  return range != ranges_.end() && range->lowest <= scaled ? &*range : nullptr;
}

bool ScaledIntFormat::serves(const Type& type, const Type& result) const {
  if (ranges_.empty() || type.width == 0 || result.width == 0) return false;
  if (type.is_time()) return true;
  if (type.id == TypeId::floating) return type.width == 8 && result == type;
  if (type.id == TypeId::decimal) return type.scale == scale_ && result == type;
  // With no bounds, a scaled integer has up to 18 digits, and its token has the same sign.
  return result.is_integer() && (is_bounded_ || result == Type{type.id, 8});
}

std::optional<i64> ScaledIntFormat::to_scaled_int(const Value& value) const {
  std::optional<i64> scaled;
  if (value.type.is_time()) {
    scaled = whole_units_of(value, kind_);
  } else if (value.type.id == TypeId::floating) {
    // No two numbers of up to 15 digits give the same double, so this is its shortest spelling.
    const auto number = load<double>(value.bytes);
    const double units = std::rint(number * unit_);
    if (std::abs(units) < 1e15 && units / unit_ == number) scaled = static_cast<i64>(units);
  } else {
    scaled = narrow_number(value);
  }
  const Range* const range = scaled ? find(*scaled) : nullptr;
  if (range == nullptr) return {};
  // Arrow does not make sure that a decimal keeps to its precision.
  if (value.type.precision != 0 && value.type.precision < max_precision(8)) {
    const i64 limit = power_of_ten(value.type.precision);
    if (range->lowest <= -limit || range->highest >= limit) return {};
  }
  return scaled;
}

void ScaledIntFormat::store(i64 scaled, const Value& old, const Type& result, char* out) const {
  if (result.is_time()) return store_time(scaled, kind_, old, out);
  auto word = static_cast<u64>(scaled);
  if (result.id == TypeId::floating) word = std::bit_cast<u64>(static_cast<double>(scaled) / unit_);
  store_word(word, std::min(result.width, 8U), out);
  for (size_t at = 8; at < result.width; at += 8)
    store_word(static_cast<u64>(scaled >> 63), 8, out + at);
}

void ScaledIntFormat::read(std::string_view value, Layout& layout, Rank& rank) const {
  const Range& range = *find(load<i64>(value));
  const auto scaled = load<u64>(value);
  layout.last.set(range.layout.last.low_word());
  layout.length = range.layout.length;
  if (!range.layout.kept.empty()) layout.kept = range.layout.kept;
  rank.set(range.descends ? static_cast<u64>(range.highest) - scaled
                          : scaled - static_cast<u64>(range.lowest));
}

char* ScaledIntFormat::write(std::string_view model, const Layout& /*layout*/, Rank& rank,
                             char* out) const {
  const Range& range = *find(load<i64>(model));
  store_word(range.descends ? static_cast<u64>(range.highest) - rank.low_word()
                            : static_cast<u64>(range.lowest) + rank.low_word(),
             8, out);
  return out + 8;
}

}  // namespace ff
