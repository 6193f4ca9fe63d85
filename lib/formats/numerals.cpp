#include "formats/numerals.hpp"

namespace ff {

void set_many_nines(size_t count, Number& last) {
  last.set(power_minus_one<Big>(10, count));
  check_last(last);
}

void BareDigits::gather() {
  // Every character before a fault is one byte, so the room is enough and `at` is the position.
  const Bytes value = as_bytes(value_);
  size_t count = 0;
  for (size_t at = 0; at < value.size(); ++at) {
    if (is_digit(value[at])) {
      room_[count++] = static_cast<char>(value[at]);
    } else if (!is_separator(value[at])) {
      throw Error(Cause::format, "expected a digit, a space or ASCII punctuation", at);
    }
  }
  digits_ = {room_.data(), count};
}

char* BareDigits::scatter(const char* digits, char* out) const {
  for (const char symbol : value_) *out++ = is_digit(static_cast<u8>(symbol)) ? *digits++ : symbol;
  return out;
}

}  // namespace ff
