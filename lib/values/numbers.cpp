#include "values/numbers.hpp"

#include <charconv>
#include <cmath>

namespace ff {
namespace {

// A 256-bit integer, least significant word first, as Arrow lays out its widest decimal.
using Words = std::array<u64, 4>;

void negate(Words& words) {
  bool carry = true;
  for (u64& word : words) {
    word = ~word + (carry ? 1 : 0);
    carry = carry && word == 0;
  }
}

void append_digits(std::string_view digits, Words& words) {
  for (const char digit : digits) {
    u128 carry = static_cast<u128>(digit - '0');
    for (u64& word : words) {
      carry += u128{word} * 10;
      word = low(carry);
      carry >>= 64;
    }
  }
}

u64 with_digits(u64 word, std::string_view digits) {
  for (const char digit : digits) word = word * 10 + static_cast<u64>(digit - '0');
  return word;
}

// Requires room for 78 digits.
char* write_digits(Words words, char* out) {
  constexpr size_t group = 19;  // the digits that a word always holds
  constexpr u64 group_range = 10'000'000'000'000'000'000U;
  std::array<u64, 4> groups{};
  size_t count = 0;
  while ((words[1] | words[2] | words[3]) != 0) {
    u64 rest = 0;
    for (size_t i = words.size(); i-- > 0;) {
      const u128 part = join(rest, words[i]);
      words[i] = low(part / group_range);
      rest = low(part % group_range);
    }
    groups[count++] = rest;
  }
  out = std::to_chars(out, out + group + 1, words[0]).ptr;
  for (; count-- > 0; out += group) {
    for (size_t i = group; i-- > 0; groups[count] /= 10) {
      out[i] = static_cast<char>('0' + groups[count] % 10);
    }
  }
  return out;
}

// The digits with the point `scale` places from their end, which may lie beyond either end.
std::string_view with_point(bool negative, std::string_view digits, i64 scale, TextRoom& room) {
  digits.remove_prefix(std::min(digits.find_first_not_of('0'), digits.size()));
  const auto decimals = static_cast<size_t>(std::max<i64>(scale, 0));
  const auto zeros = digits.empty() ? 0 : static_cast<size_t>(std::max<i64>(-scale, 0));
  const size_t whole = digits.size() - std::min(decimals, digits.size());
  if (std::max<size_t>(whole + zeros, 1) + decimals + 2 > room.size()) {
    throw Error(Cause::limit, "the number is over the limit of 4,096 characters");
  }
  char* out = room.data();
  if (negative && !digits.empty()) *out++ = '-';
  out = std::fill_n(std::copy_n(digits.data(), whole, out), whole == 0 ? 1 : zeros, '0');
  if (decimals > 0) {
    *out++ = '.';
    out = std::fill_n(out, decimals - (digits.size() - whole), '0');
    out = std::ranges::copy(digits.substr(whole), out).out;
  }
  return {room.data(), out};
}

std::string_view decimal_numeral(const Value& number, TextRoom& room) {
  const bool negative = (number.bytes.back() & 0x80) != 0;
  Words words;
  words.fill(negative ? ~u64{0} : 0);
  std::memcpy(words.data(), number.bytes.data(), number.bytes.size());
  if (negative) negate(words);
  std::array<char, 96> digits;
  return with_point(negative, {digits.data(), write_digits(words, digits.data())},
                    number.type.scale, room);
}

template <class Float>
std::string_view float_numeral(Float number, TextRoom& room) {
  if (std::isnan(number)) return "nan";
  if (std::isinf(number)) return number < 0 ? "-inf" : "inf";
  std::array<char, 32> text;
  const char* const end =
      std::to_chars(text.data(), text.data() + text.size(), number, std::chars_format::scientific)
          .ptr;
  return plain_numeral({text.data(), end}, room).value_or("");
}

// Both operands of the division are exact, so its result is the float nearest to the number.
template <class Float>
bool store_float(const Numeral& number, u32 most_digits, char* out) {
  const std::string_view decimals = number.significant_decimals();
  if (number.whole.size() + decimals.size() > most_digits + 1) return false;
  const u64 units = with_digits(with_digits(0, number.whole), decimals);
  if (units > static_cast<u64>(power_of_ten(most_digits))) return false;
  const auto divisor =
      static_cast<Float>((number.negative ? -1 : 1) * power_of_ten(decimals.size()));
  const Float value = static_cast<Float>(units) / divisor;
  std::memcpy(out, &value, sizeof value);
  return true;
}

bool store_integer(const Numeral& number, const Type& type, char* out) {
  constexpr std::string_view largest = "18446744073709551615";
  const std::string_view digits = number.whole;
  if (!number.significant_decimals().empty() || digits.size() > largest.size() ||
      (digits.size() == largest.size() && digits > largest)) {
    return false;
  }
  const u64 magnitude = with_digits(0, digits);
  const u64 all_bits = ~u64{0} >> (64 - 8 * type.width);
  u64 most = number.negative ? 0 : all_bits;
  if (type.id == TypeId::signed_integer) most = all_bits / 2 + (number.negative ? 1 : 0);
  if (magnitude > most) return false;
  store_word(number.negative ? -magnitude : magnitude, type.width, out);
  return true;
}

bool store_decimal(const Numeral& number, const Type& type, char* out) {
  const std::string_view whole = number.whole == "0" ? "" : number.whole;
  const std::string_view decimals = number.significant_decimals();
  const size_t digits = whole.size() + type.scale;
  if (decimals.size() > type.scale || digits > type.precision) return false;
  Words words{};
  if (digits <= max_precision(8)) {
    words[0] = with_digits(with_digits(0, whole), decimals);
    for (size_t i = decimals.size(); i < type.scale; ++i) words[0] *= 10;
  } else {
    append_digits(whole, words);
    append_digits(decimals, words);
    for (size_t i = decimals.size(); i < type.scale; ++i) append_digits("0", words);
  }
  if (number.negative) negate(words);
  std::memcpy(out, words.data(), type.width);
  return true;
}

std::string_view take_decimal_digits(std::string_view& text) {
  size_t size = 0;
  while (size < text.size() && is_digit(static_cast<u8>(text[size]))) ++size;
  const std::string_view digits(text.data(), size);
  text.remove_prefix(size);
  return digits;
}

bool take_mark(std::string_view& text, char mark) {
  if (!text.starts_with(mark)) return false;
  text.remove_prefix(1);
  return true;
}

std::optional<Numeral> take_numeral(std::string_view& text) {
  Numeral number;
  number.negative = take_mark(text, '-');
  number.whole = take_decimal_digits(text);
  if (number.whole.empty() || (number.whole.size() > 1 && number.whole[0] == '0')) return {};
  if (take_mark(text, '.')) {
    number.decimals = take_decimal_digits(text);
    if (number.decimals.empty()) return {};
  }
  return number;
}

}  // namespace

std::optional<Numeral> Numeral::parse(std::string_view text) {
  const std::optional<Numeral> number = take_numeral(text);
  return text.empty() ? number : std::nullopt;
}

std::optional<std::string_view> plain_numeral(std::string_view text, TextRoom& room) {
  std::string_view rest = text;
  const std::optional<Numeral> number = take_numeral(rest);
  if (!number) return {};
  if (rest.empty() && !(number->negative && number->whole == "0")) return text;
  i64 exponent = 0;
  if (take_mark(rest, 'e') || take_mark(rest, 'E')) {
    const bool downward = !take_mark(rest, '+') && take_mark(rest, '-');
    const std::string_view digits = take_decimal_digits(rest);
    if (digits.empty()) return {};
    constexpr i64 beyond_any_room = i64{1} << 40;
    for (const char digit : digits) {
      exponent = std::min(exponent * 10 + (digit - '0'), beyond_any_room);
    }
    if (downward) exponent = -exponent;
  }
  if (!rest.empty()) return {};
  const std::string digits = std::string(number->whole).append(number->decimals);
  return with_point(number->negative, digits, std::ssize(number->decimals) - exponent, room);
}

std::string_view without_trailing_zeros(std::string_view numeral) {
  if (numeral.find('.') == std::string_view::npos) return numeral;
  numeral = numeral.substr(0, numeral.find_last_not_of('0') + 1);
  return numeral.substr(0, numeral.size() - (numeral.ends_with('.') ? 1 : 0));
}

std::string_view numeral_of(const Value& number, TextRoom& room) {
  const Type& type = number.type;
  if (type.id == TypeId::decimal) return decimal_numeral(number, room);
  if (type.id == TypeId::floating) {
    return type.width == 4 ? float_numeral(load<float>(number.bytes), room)
                           : float_numeral(load<double>(number.bytes), room);
  }
  const i64 word = load_signed(number.bytes);
  const bool negative = word < 0 && type.id == TypeId::signed_integer;
  const u64 all_bits = ~u64{0} >> (64 - 8 * type.width);
  const u64 magnitude = negative ? -static_cast<u64>(word) : static_cast<u64>(word) & all_bits;
  room[0] = '-';
  return {
      room.data(),
      std::to_chars(room.data() + (negative ? 1 : 0), room.data() + room.size(), magnitude).ptr};
}

bool is_nan(const Value& value) {
  if (value.type.id != TypeId::floating) return false;
  return value.type.width == 4 ? std::isnan(load<float>(value.bytes))
                               : std::isnan(load<double>(value.bytes));
}

u32 safe_digits(const Type& type) {
  if (type.id == TypeId::floating) return type.width == 4 ? 6 : 15;
  if (type.width == 8) return type.id == TypeId::signed_integer ? 18 : 19;
  return type.width == 4 ? 9 : 2 * type.width;
}

bool store_number(const Numeral& number, const Type& type, char* out) {
  if (type.id == TypeId::decimal) return store_decimal(number, type, out);
  if (type.id != TypeId::floating) return store_integer(number, type, out);
  return type.width == 4 ? store_float<float>(number, safe_digits(type), out)
                         : store_float<double>(number, safe_digits(type), out);
}

}  // namespace ff
