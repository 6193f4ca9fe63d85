#include "values/typed_text.hpp"

#include "values/times.hpp"

namespace ff {
namespace {

// Where the two digits of each byte stand in a UUID's text.
constexpr std::array<u8, 16> uuid_places = {0,  2,  4,  6,  9,  11, 14, 16,
                                            19, 21, 24, 26, 28, 30, 32, 34};

std::string_view uuid_text(std::string_view bytes, TextRoom& room) {
  static constexpr auto pairs = [] {
    constexpr std::string_view digits = "0123456789abcdef";
    std::array<std::array<char, 2>, 256> all{};
    for (size_t byte = 0; byte < all.size(); ++byte)
      all[byte] = {digits[byte >> 4], digits[byte & 15]};
    return all;
  }();
  constexpr size_t size = 36;
  std::fill_n(room.begin(), size, '-');
  for (size_t i = 0; i < uuid_places.size(); ++i) {
    std::memcpy(&room[uuid_places[i]], pairs[static_cast<u8>(bytes[i])].data(), 2);
  }
  return {room.data(), size};
}

// The name of a number that has no numeral, however a host spells it, or else nothing.
std::string_view special_number(std::string_view text) {
  Scanner scanner(text, Cause::format);
  const bool negative = !scanner.take("+") && scanner.take("-");
  if (scanner.take_in_any_case("nan")) return scanner.done() ? "nan" : "";
  if (!scanner.take_in_any_case("infinity") && !scanner.take_in_any_case("inf")) return {};
  if (!scanner.done()) return {};
  return negative ? "-inf" : "inf";
}

std::string_view number_text(const Value& number, TextRoom& room) {
  if (number.type.width != 0) return numeral_of(number, room);
  if (number.type.is_integer() && number.bytes.find_first_of(".eE") != std::string_view::npos) {
    throw Error(Cause::format, "the value is not an integer");
  }
  if (const auto numeral = plain_numeral(number.bytes, room)) return *numeral;
  const std::string_view name = special_number(number.bytes);
  if (name.empty()) throw Error(Cause::format, "the value is not a number");
  return name;
}

std::string_view time_text(const Value& time, Kind resolution, TextRoom& room) {
  const std::string_view text = iso_text_of(time, resolution, room);
  if (text.empty()) refuse_year();
  return text;
}

// As PostgreSQL, DuckDB and Spark write it: with a space, and a fraction only as far as it goes.
std::string_view timestamp_tweak(const Value& time, TextRoom& room) {
  size_t size = time_text(time, Kind::timestamp, room).size();
  room[10] = ' ';
  i64 unit = units_in(Kind::timestamp, time.type);
  i64 fraction = (load<i64>(time.bytes) % unit + unit) % unit;
  if (fraction != 0) room[size++] = '.';
  for (; fraction != 0; fraction %= unit) {
    unit /= 10;
    room[size++] = static_cast<char>('0' + fraction / unit);
  }
  return {room.data(), size};
}

}  // namespace

std::string_view text_of_value(const Value& value, Kind kind, TextRoom& room) {
  const Type& type = value.type;
  if (type.is_time()) return time_text(value, kind, room);
  if (type.id == TypeId::uuid) return uuid_text(value.bytes, room);
  if (!type.is_number()) return value.bytes;
  const std::string_view numeral = number_text(value, room);
  return kind == Kind::decimal || type.is_integer() ? numeral : without_trailing_zeros(numeral);
}

std::string_view text_of_tweak(const Value& tweak, TextRoom& room) {
  const Type& type = tweak.type;
  if (type.is_time()) {
    const std::string_view day = time_text(tweak, Kind::date, room);
    if (has_long_year(day)) refuse_year();
    return type.id == TypeId::date ? day : timestamp_tweak(tweak, room);
  }
  if (is_nan(tweak)) throw Error(Cause::format, "its tweak is empty");
  const std::string_view text = text_of_value(tweak, Kind::decimal, room);
  if (type.id != TypeId::floating) return text;
  const std::optional<Numeral> number = Numeral::parse(text);
  if (number && number->decimals.empty() && number->whole.size() > safe_digits(type)) {
    throw Error(Cause::format, "its tweak is a float that may have lost digits");
  }
  return text;
}

std::string_view canonical_text(std::string_view text, Kind kind, TextRoom& room) {
  if (kind == Kind::date || kind == Kind::timestamp) {
    const std::optional<i64> seconds = parse_time(text);
    if (!seconds) return text;
    const std::string_view bytes(reinterpret_cast<const char*>(&*seconds), sizeof *seconds);
    return iso_text_of({{TypeId::timestamp, 8}, bytes}, kind, room);
  }
  if (const std::string_view name = special_number(text); !name.empty()) return name;
  try {
    const auto numeral = plain_numeral(text, room);
    return numeral ? without_trailing_zeros(*numeral) : text;
  } catch (const Error&) {
    return text;  // it is too long to be any value's
  }
}

void store_uuid(std::string_view text, char* out) {
  // Four digits at once. A letter has bit 6 set, and its low four bits count from 1 for a.
  for (size_t byte = 0; byte < uuid_places.size(); byte += 2) {
    const auto text4 = load<u32>({text.data() + uuid_places[byte], 4});
    const u32 digits = (text4 & 0x0F0F0F0F) + 9 * (text4 >> 6 & 0x01010101);
    const u32 pairs = digits << 4 | digits >> 8;
    out[byte] = static_cast<char>(pairs);
    out[byte + 1] = static_cast<char>(pairs >> 16);
  }
}

}  // namespace ff
