#include "values/result_type.hpp"

#include <limits>

#include "values/times.hpp"

namespace ff {
namespace {

const CellCipher& first_of(const CellCipher* preferred, const CellCipher* other) {
  if (preferred == nullptr && other == nullptr) throw Error(Cause::null);
  return preferred != nullptr ? *preferred : *other;
}

void require(bool holds, const char* remedy) {
  if (!holds) throw Error(Cause::type, remedy);
}

// Whether the results are of the type's kind, though it may be too narrow for them.
bool keeps_kind(const Ends& ends, const Type& type) {
  if (!type.is_number()) return ends.writes == ends.reads;
  const Traits& traits = ends.writer.traits();
  if (ends.writes == Kind::digits) {
    return ends.reads == Kind::digits && !traits.may_gain_leading_zero;
  }
  return (ends.writes == Kind::integer || ends.writes == Kind::decimal) &&
         (traits.scale == 0 || !type.is_integer());
}

bool holds(const Type& integer, const Interval& interval) {
  if (integer.width == 0) return true;
  const i128 count = i128{1} << (8 * integer.width);
  const i128 lowest = integer.id == TypeId::signed_integer ? -count / 2 : 0;
  return interval.lowest >= lowest && interval.highest < lowest + count;
}

Type wide_enough_integer(const Ends& ends, const Type& given) {
  const Type word{given.id, given.width == 0 ? 0U : 8U};
  if (!ends.writer.bounds()) return word;
  const Interval all = ends.writer.placeholder_bounds()
                           .joined(ends.writer.bounds().value_or(Interval()))
                           .joined(ends.reader.bounds().value_or(Interval()));
  for (const Type& type :
       {given, word, Type{TypeId::unsigned_integer, 8}, Type{TypeId::signed_integer, 8}}) {
    if (holds(type, all)) return type;
  }
  return {TypeId::signed_integer, 0};
}

// The digits before the point that a decimal needs at the least: 0.25 may become 6.93.
u32 whole_digits_for(const Ends& ends) {
  return static_cast<u32>(std::max<size_t>(ends.writer.bound_digits(), 1));
}

constexpr const char* too_few_digits =
    "the decimal type's precision or scale is too small for the tokens";

Type wide_enough_decimal(const Ends& ends, const Type& given) {
  if (given.precision == 0) return given;
  const u32 whole = given.precision - std::min(given.scale, given.precision);
  Type wider = given;
  wider.scale = std::max(given.scale, ends.writer.traits().scale);
  wider.precision = std::max(whole, whole_digits_for(ends)) + wider.scale;
  if (wider != given && given.width != 0) wider.width = std::max(given.width, 16U);
  require(wider.precision <= max_precision(wider.width), too_few_digits);
  return wider;
}

void check_float(const Ends& ends, const Type& result) {
  const char* const remedy =
      result.width == 4
          ? "a token may have over 6 digits, so use doubles, decimals, or a smaller range or scale"
          : "a token may have over 15 digits, so use decimals, integers (in pandas, Int64), or a "
            "smaller range or scale";
  const u32 scale = ends.writer.traits().scale;
  require(scale < safe_digits(result), remedy);
  const i64 limit = power_of_ten(safe_digits(result) - scale);
  const Interval bounds = ends.writer.bounds().value_or(Interval());
  require(bounds.lowest >= -limit && bounds.highest <= limit, remedy);
}

void check_number(const Ends& ends, const Type& type, const Type& result) {
  require((type.is_text() ? ends.writes == Kind::integer : type.is_number()) &&
              keeps_kind(ends, result),
          "the results cannot be stored in this numeric type, so use strings");
  if (result.id == TypeId::floating) {
    check_float(ends, result);
  } else if (result.is_integer()) {
    // Text has no type to keep, so there it is enough that each result fits.
    require(type.is_text() || holds(result, ends.writer.bounds().value_or(Interval())),
            "narrow the range, or use a wider integer or decimals");
  } else if (result.precision != 0) {
    require(result.scale >= ends.writer.traits().scale &&
                result.precision >= result.scale + whole_digits_for(ends),
            too_few_digits);
  }
}

void check_time(const Ends& ends, const Type& result) {
  const Interval bounds = ends.writer.bounds().value_or(Interval());
  const i64 units = units_in(ends.writes, result);
  // The least 64-bit number is NumPy's NaT.
  constexpr i64 most = std::numeric_limits<i64>::max();
  require(bounds.lowest * units >= -most && (bounds.highest + 1) * units <= most,
          "nanosecond timestamps cover only the years 1678 to 2261, so narrow the range or use "
          "microseconds");
}

}  // namespace

Ends::Ends(const CellCipher* from, const CellCipher* to)
    : reader(first_of(from, to)),
      writer(first_of(to, from)),
      reads(from != nullptr ? reader.token_kind() : reader.traits().kind),
      writes(to != nullptr ? writer.token_kind() : writer.traits().kind) {}

void check_value_type(const Ends& ends, const Type& type) {
  const Kind kind = ends.reads;
  const Traits& traits = ends.reader.traits();
  if (type.is_number()) {
    require(kind == Kind::integer || kind == Kind::decimal || kind == Kind::digits,
            "use strings, or the format int or number");
    require(!traits.may_gain_leading_zero,
            "a token may start with 0, so use strings, number, or card:keep_first=1");
    require(!type.is_integer() || traits.scale == 0, "use a scale of 0, or decimals");
  }
  if (type.id == TypeId::date) require(kind == Kind::date, "use the format date");
  if (type.id == TypeId::timestamp) {
    require(kind == Kind::date || kind == Kind::timestamp, "use the format date or timestamp");
  }
  // The date of an instant depends on the time zone.
  if (type.id == TypeId::instant) require(kind == Kind::timestamp, "use the format timestamp");
  if (type.id == TypeId::uuid) require(kind == Kind::uuid, "use the format uuid");
  if (type.id == TypeId::ip) require(kind == Kind::ip, "use the format ip");
  if (type.id == TypeId::mac) require(kind == Kind::mac, "use the format mac");
}

Type choose_result_type(const Ends& ends, const Type& type) {
  check_value_type(ends, type);
  Type result = type;
  if (type.is_text()) {
    const bool reads_codes = ends.reads != ends.reader.traits().kind;
    // A placeholder may be no integer.
    if (reads_codes && ends.writes == Kind::integer && !ends.writer.has_placeholders()) {
      result = wide_enough_integer(ends, {TypeId::signed_integer, 8});
    }
  } else if (!keeps_kind(ends, type)) {
    result = Type();
  } else if (type.is_integer()) {
    result = wide_enough_integer(ends, type);
  } else if (type.id == TypeId::decimal) {
    result = wide_enough_decimal(ends, type);
  }
  check_types(ends, type, result);
  return result;
}

void check_types(const Ends& ends, const Type& type, const Type& result) {
  check_value_type(ends, type);
  if (result.is_text()) {
    const bool has_clock = type.is_time() && type.id != TypeId::date;
    require(!has_clock || units_in(ends.reads, type) == 1,
            "a text result would lose the time of day or the fraction");
  } else if (result.is_number()) {
    check_number(ends, type, result);
  } else {
    require(result == type && keeps_kind(ends, type),
            "the results are of another kind, so use strings");
    if (result.is_time()) check_time(ends, result);
  }
}

void check_digits(const Ends& ends, const Numeral& token, const Type& result) {
  const Traits& traits = ends.writer.traits();
  const bool is_bounded = ends.writer.bounds().has_value();
  if (result.width == 0 || result.id == TypeId::decimal) return;
  if (is_bounded && (!traits.any_scale || token.significant_decimals().empty())) return;
  const size_t whole = is_bounded ? ends.writer.bound_digits() : token.whole.size();
  const size_t decimals = traits.any_scale ? token.significant_decimals().size() : traits.scale;
  if (whole + decimals <= safe_digits(result)) return;
  if (result.id != TypeId::floating) {
    throw Error(Cause::width,
                "a token of as many digits might not fit the type: use a wider one, strings, "
                "decimals or the format int");
  }
  throw Error(Cause::width, result.width == 4
                                ? "a token of over 6 digits might not survive as a float32: round "
                                  "the value, or use doubles, decimals or strings"
                                : "a token of over 15 digits might not survive as a float: round "
                                  "the value, or use decimals or strings");
}

}  // namespace ff
