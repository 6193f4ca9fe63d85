#include "ranking/digit_strings.hpp"

#include <bit>

#include "ranking/text/classes.hpp"
#include "support/utf8.hpp"

namespace ff {
namespace {

// The eight characters from `at` on, with zeros in place of those past the end.
FF_INLINE u64 eight_from(std::string_view text, size_t at) {
  const size_t left = text.size() - at;
  if (left >= 8) return load_eight(&text[at]);
  u64 word = eight_zeros;
  if (at > 0) return load_eight(&text[text.size() - 8]) >> (64 - 8 * left) | word << (8 * left);
  for (size_t i = left; i-- > 0;) word = word << 8 | static_cast<u8>(text[i]);
  return word;
}

// A mask of the bytes below the first that non_digits marked. marks & -marks is the lowest mark,
// which is the top bit of its byte. The shift moves it to the bottom bit, and 1 less is all below.
FF_INLINE u64 before_first(u64 marks) { return ((marks & -marks) >> 7) - 1; }

// As gather_digits, a character at a time. It takes the separators beyond ASCII, and names faults.
std::string_view gather_any_digits(std::string_view value, DigitRoom& room) {
  size_t count = 0;
  for (Scanner text(value, Cause::format); !text.done();) {
    const u8 byte = text.peek();
    if (is_digit(byte)) room[count++] = static_cast<char>(byte);
    if (is_digit(byte) || is_separator(byte)) {
      text.skip(1);
    } else if (take_unicode_separator(text) == 0) {
      text.refuse("expected a digit, a space or ASCII punctuation");
    }
  }
  return {room.data(), count};
}

}  // namespace

char take_unicode_separator(Scanner& text) {
  if (text.peek() < 0x80) return 0;
  Utf8Reader reader(text.rest());
  const char32_t code = reader.next();
  char plain = text::look_up(code, false).kind->stand_in;
  if (code == 0x2000 || code == 0x2001) plain = ' ';  // the table leaves out what NFC replaces
  if (code == 0x2212) plain = '-';                    // the minus sign
  if (plain != ' ' && plain != '-') return 0;
  text.skip(text.rest().size() - reader.rest().size());
  return plain;
}

void set_many_nines(size_t count, Rank& last) {
  last.set(power_minus_one<Big>(10, count));
  check_last(last);
}

// Every character before a fault is one byte, so the room is enough.
std::string_view gather_digits(std::string_view value, DigitRoom& room) {
  size_t separators = 0;
  for (size_t at = 0; at < value.size(); at += 8) {
    char* const out = &room[at - separators];
    u64 word = eight_from(value, at);
    unsigned dropped = 0;  // bits
    for (u64 marks = non_digits(word); marks != 0; marks &= marks - 1, dropped += 8) {
      const size_t place = at + static_cast<size_t>(std::countr_zero(marks)) / 8;
      if (!is_separator(static_cast<u8>(value[place]))) return gather_any_digits(value, room);
      word = select(before_first(marks) >> dropped, word, word >> 8);
      ++separators;
    }
    std::memcpy(out, &word, sizeof word);
  }
  return {room.data(), value.size() - separators};
}

// It copies whole words, so it requires seven bytes of room after the digits and after the output.
char* scatter_digits(const char* digits, std::string_view model, char* out) {
  for (size_t at = 0; at < model.size(); at += 8) {
    const u64 shape = eight_from(model, at);
    if ((shape & 0x8080808080808080) != 0) {  // in non_digits, such a byte may mark the next too
      for (; at < model.size(); ++at)
        out[at] = is_digit(static_cast<u8>(model[at])) ? *digits++ : model[at];
      break;
    }
    u64 word = load_eight(digits);
    digits += 8;
    for (u64 marks = non_digits(shape); marks != 0; marks &= marks - 1, --digits) {
      const u64 before = before_first(marks);
      word = select(before, word, select(before << 8 | 0xFF, shape, word << 8));
    }
    std::memcpy(out + at, &word, sizeof word);
  }
  return out + model.size();
}

}  // namespace ff
