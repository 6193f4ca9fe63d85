// `number`: an amount in units of its last decimal, ranked among those with the same sign and the
// same count of integer digits, or among all within the bounds. With scale=any, its peers also have
// its count of significant decimals, so their last digit is not 0.
#include <optional>
#include <vector>

#include "ranking/amount.hpp"
#include "ranking/digit_strings.hpp"
#include "ranking/options.hpp"
#include "ranking/signed.hpp"
#include "ranking/spaces.hpp"

namespace ff {
namespace {

constexpr u32 max_scale = 100;

// `min` or `max`.
struct Bound {
  explicit Bound(Scanner& spec) : start(spec.offset()), negative(spec.take("-")) {
    whole = take_spec_numeral(spec);
    if (spec.take(".")) {
      if (!is_digit(spec.peek())) spec.refuse("expected a digit");
      for (; is_digit(spec.peek()); spec.skip(1)) decimals += spec.rest().front();
      decimals.resize(decimals.find_last_not_of('0') + 1);
    }
    if (text() == "-0") spec.refuse_at(start, "zero has no sign");
    if (whole.size() > max_scale || decimals.size() > max_scale) {
      spec.refuse_at(start, "a bound has at most 100 digits on each side of the point");
    }
  }

  [[nodiscard]] std::string text() const {
    return (negative ? "-" : "") + whole + (decimals.empty() ? "" : ".") + decimals;
  }

  // The bound times 10^scale, rounded up or down to an integer.
  [[nodiscard]] Signed units(size_t scale, bool up) const {
    std::string digits = whole + decimals;
    digits.resize(whole.size() + scale, '0');
    Rank magnitude;
    read_decimal(digits, magnitude);
    if (decimals.size() > scale && up != negative) magnitude.multiply_add(1, 1);
    return {negative && magnitude != 0, magnitude};
  }

  size_t start;  // in the spec
  bool negative;
  std::string whole;
  std::string decimals;  // with no trailing zero
};

struct NumberSpec {
  explicit NumberSpec(Scanner& spec) {
    const auto take_scale = [this](Scanner& rest) {
      any_scale = rest.take("any");
      if (!any_scale) scale = take_spec_number(rest, max_scale, "the scale is at most 100");
    };
    take_options(spec, ":", "number takes scale=S or scale=any, min=A, max=B and decimal_comma",
                 {{"scale=", take_scale},
                  {"min=", [this](Scanner& rest) { min.emplace(rest); }},
                  {"max=", [this](Scanner& rest) { max.emplace(rest); }},
                  flag_option("decimal_comma", comma)});
    if (!min && !max) return;
    if (!min || !max) spec.refuse("number takes min and max together");
    for (const Bound* bound : {&*min, &*max}) {
      if (any_scale || bound->decimals.size() <= scale) continue;
      spec.refuse_at(bound->start, "the bound has more decimals than S in number:scale=S");
    }
    if (!(min->units(max_scale, true) + -max->units(max_scale, true)).negative) {
      spec.refuse_at(max->start, "max must be above min");
    }
  }

  u32 scale = 0;
  bool any_scale = false;
  bool comma = false;
  std::optional<Bound> min;
  std::optional<Bound> max;
};

// What numbers with and without bounds share. Layout::length is the decimals that are encrypted.
class Number : public Format {
 public:
  explicit Number(NumberSpec spec) : spec_(std::move(spec)) {}

  // Without decimal_comma, so that an amount has one token however it is written.
  [[nodiscard]] std::string parameters() const override {
    std::string options = spec_.any_scale ? "scale=any" : "";
    append_count(options, "scale=", spec_.scale);
    if (spec_.min) append_text(options, "min=", spec_.min->text());
    if (spec_.max) append_text(options, "max=", spec_.max->text());
    return options;
  }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::decimal;
    traits.scale = spec_.scale;
    traits.any_scale = spec_.any_scale;
    if (spec_.min) traits.lowest = spec_.min->text();
    if (spec_.max) traits.highest = spec_.max->text();
    const std::string options = parameters();
    if (spec_.comma) traits.typed_spec = "number:" + (options.empty() ? "scale=0" : options);
    return traits;
  }

 protected:
  [[nodiscard]] Amount parse(std::string_view value) const {
    return parse_amount(value, spec_.comma, spec_.any_scale ? nowhere : spec_.scale);
  }

  // Sets Layout::length, and shows it in the tweak where the spec does not fix it.
  void set_scale(const Amount& amount, Layout& layout) const {
    layout.length = spec_.any_scale ? amount.significant_decimals() : spec_.scale;
    if (spec_.any_scale) layout.kept.append(".").append(std::to_string(layout.length));
  }

  // Whether the last digit of every peer is from 1 to 9.
  [[nodiscard]] bool ends_above_zero(size_t scale) const { return spec_.any_scale && scale > 0; }

  // Puts the integer digits and `scale` decimals in `room`, which must be large enough.
  static void gather(const Amount& amount, size_t scale, DigitRoom& room) {
    char* end = room.data();
    for (const char byte : amount.whole) {
      if (is_digit(static_cast<u8>(byte))) *end++ = byte;
    }
    for (size_t i = 0; i < scale; ++i)
      *end++ = i < amount.decimals.size() ? amount.decimals[i] : '0';
  }

  // Throws if the result is too long. `before` is its bytes up to the last integer digit.
  void check_room(const Amount& model, size_t scale, size_t before) const {
    const size_t written = spec_.any_scale ? model.decimals.size() : scale;
    if (before + (written == 0 ? 0 : written + 1) + model.suffix.size() > max_value_length) {
      throw Error(Cause::limit, "the result would be over the limit of 4,096 bytes");
    }
  }

  // Writes what follows the integer digits.
  char* put_decimals(const Amount& model, std::string_view decimals, char* out) const {
    const size_t written = spec_.any_scale ? model.decimals.size() : decimals.size();
    if (written > 0) *out++ = spec_.comma ? ',' : '.';
    out = std::fill_n(std::ranges::copy(decimals, out).out, written - decimals.size(), '0');
    return std::ranges::copy(model.suffix, out).out;
  }

 private:
  NumberSpec spec_;
};

// Grouping, signs and currencies stay as they are written.
class UnboundedNumber : public Number {
 public:
  using Number::Number;

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    const Amount amount = parse(value);
    if (amount.negative) layout.kept += '-';
    set_scale(amount, layout);
    const bool last_digit_is_nonzero = ends_above_zero(layout.length);
    const size_t size = amount.whole_digits + layout.length - (last_digit_is_nonzero ? 1 : 0);
    if (amount.whole_digits == 1) {
      set_nines(size, layout.last);
    } else {
      set_first_digits(9, size, layout.last);  // which refuses what would outgrow the room
    }
    DigitRoom room;
    gather(amount, layout.length, room);
    if (amount.whole_digits > 1) --room[0];  // 1 to 9 count as 0 to 8
    read_decimal({room.data(), size}, rank);
    if (last_digit_is_nonzero) {
      append_digit(static_cast<u64>(room[size] - '1'), 9, layout, rank);
    } else if (amount.negative && amount.whole_digits == 1) {
      if (rank == 0) throw Error(Cause::format, "zero has no sign", 0);
      rank = rank - 1;
      layout.last = layout.last - 1;
    }
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    const Amount amount = parse(model);
    DigitRoom room;
    size_t size = amount.whole_digits + layout.length;
    if (ends_above_zero(layout.length)) {
      room[--size] = static_cast<char>('1' + rank.divide_by(9));
    } else if (amount.negative && amount.whole_digits == 1) {
      rank.multiply_add(1, 1);
    }
    write_decimal(rank, std::span(room).first(size));
    if (amount.whole_digits > 1) ++room[0];
    check_room(amount, layout.length, amount.prefix.size() + amount.whole.size());
    const char* next = room.data();
    out = std::ranges::copy(amount.prefix, out).out;
    for (const char old : amount.whole) *out++ = is_digit(static_cast<u8>(old)) ? *next++ : old;
    return put_decimals(amount, {next, layout.length}, out);
  }
};

// Rewrites from * q + r as to * q + r, where 0 <= r < from.
Signed change_radix(Signed number, u64 from, u64 to) {
  const u64 rest = number.magnitude.divide_by(from);
  // Below zero, -(from * q + rest) is from * -(q + 1) + (from - rest).
  number.magnitude.multiply_add(to, number.negative && rest > 0 ? to + rest - from : rest);
  number.negative = number.negative && number.magnitude != 0;
  return number;
}

// The sign and the count of digits change, so a value must be spelled in the one way that its token
// can give back: with no grouping, and no sign but a minus in front.
class BoundedNumber : public Number {
 public:
  BoundedNumber(const NumberSpec& spec, Bound min, Bound max)
      : Number(spec), min_(std::move(min)), max_(std::move(max)) {
    const size_t usual = spec.any_scale ? 20 : spec.scale;
    for (size_t scale = 0; scale <= usual; ++scale) ranges_.push_back(range_of(scale));
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    const Amount amount = parse(value);
    require_plain(value, amount);
    if (amount.whole_digits > width()) throw Error(Cause::format, outside, 0);
    set_scale(amount, layout);
    DigitRoom room;
    gather(amount, layout.length, room);
    Signed units{amount.negative, 0};
    read_decimal({room.data(), amount.whole_digits + layout.length}, units.magnitude);
    if (units.negative && units.magnitude == 0) throw Error(Cause::format, "zero has no sign", 0);
    const Range range = range_of(layout.length);
    Signed above = position_of(units, layout.length) + -range.first;
    if (above.negative || above.magnitude >= range.size) throw Error(Cause::format, outside, 0);
    layout.last = range.size - 1;
    check_last(layout.last);
    rank = std::move(above.magnitude);
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    const Amount amount = parse(model);
    Signed units = Signed{false, std::move(rank)} + range_of(layout.length).first;
    if (ends_above_zero(layout.length)) units = change_radix(units, 9, 10) + Signed{false, 1};
    DigitRoom room;  // N is at most 2^4096, which leaves under 1,400 decimals
    write_decimal(units.magnitude, std::span(room).first(width() + layout.length));
    std::string_view whole(room.data(), width());
    whole.remove_prefix(std::min(whole.find_first_not_of('0'), width() - 1));
    const std::string_view prefix = amount.prefix.substr(amount.negative ? 1 : 0);
    check_room(amount, layout.length, (units.negative ? 1 : 0) + prefix.size() + whole.size());
    if (units.negative) *out++ = '-';
    out = std::ranges::copy(whole, std::ranges::copy(prefix, out).out).out;
    return put_decimals(amount, {&room[width()], layout.length}, out);
  }

 private:
  static constexpr const char* outside = "the number is outside the format's range";

  // The peers of one scale, as positions.
  struct Range {
    Signed first;
    Rank size;
  };

  static void require_plain(std::string_view value, const Amount& amount) {
    const Scanner text(value, Cause::format);
    if (amount.has_sign && (value[0] != '-' || value[1] == ' ' || value[1] == '\t')) {
      text.refuse("with min and max, the only sign is a minus directly in front");
    }
    if (amount.whole.size() != amount.whole_digits) {
      text.refuse_at(amount.prefix.size() + amount.whole.find_first_not_of("0123456789"),
                     "with min and max, a token cannot keep the grouping of digits");
    }
  }

  // The most integer digits of any peer.
  [[nodiscard]] size_t width() const { return std::max(min_.whole.size(), max_.whole.size()); }

  // Numbers the units consecutively. Where multiples of 10 are left out, 10q + r + 1 is at 9q + r,
  // so such a multiple has the position of the next integer.
  [[nodiscard]] Signed position_of(const Signed& units, size_t scale) const {
    return ends_above_zero(scale) ? change_radix(units + Signed{true, 1}, 10, 9) : units;
  }

  [[nodiscard]] Range range_of(size_t scale) const {
    if (scale < ranges_.size()) return ranges_[scale];
    const Signed first = position_of(min_.units(scale, true), scale);
    const Signed end = position_of(max_.units(scale, false) + Signed{false, 1}, scale);
    return {first, (end + -first).magnitude};
  }

  Bound min_;
  Bound max_;
  std::vector<Range> ranges_;  // of the usual scales
};

}  // namespace

std::unique_ptr<Format> make_number(Scanner& spec) {
  const NumberSpec options(spec);
  if (!options.min || !options.max) return std::make_unique<AmongSpaces<UnboundedNumber>>(options);
  return std::make_unique<AmongSpaces<BoundedNumber>>(options, *options.min, *options.max);
}

}  // namespace ff
