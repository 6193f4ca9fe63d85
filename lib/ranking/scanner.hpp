// Reading a spec or a value from left to right, and refusing it with the place of the fault.
#pragma once

#include <string_view>

#include "ranking/characters.hpp"
#include "support/error.hpp"

namespace ff {

class Scanner {
 public:
  // `cause` is Cause::spec or Cause::format.
  Scanner(std::string_view text, Cause cause) : text_(text), cause_(cause) {}

  [[nodiscard]] bool done() const { return offset_ == text_.size(); }
  // How many bytes have been taken.
  [[nodiscard]] size_t offset() const { return offset_; }
  [[nodiscard]] std::string_view rest() const { return text_.substr(offset_); }
  [[nodiscard]] std::string_view since(size_t start) const {
    return text_.substr(start, offset_ - start);
  }
  // The next byte, or 0 at the end.
  [[nodiscard]] u8 peek() const { return done() ? 0 : static_cast<u8>(text_[offset_]); }

  void skip(size_t bytes) { offset_ += bytes; }

  // Takes `word` if it comes next.
  bool take(std::string_view word) {
    if (!rest().starts_with(word)) return false;
    skip(word.size());
    return true;
  }
  // The same, whatever the case of its ASCII letters.
  bool take_in_any_case(std::string_view word) {
    const auto lower = [](char c) { return is_ascii_letter(static_cast<u8>(c)) ? c | 0x20 : c; };
    if (!std::ranges::equal(rest().substr(0, word.size()), word, {}, lower, lower)) return false;
    skip(word.size());
    return true;
  }
  void expect(std::string_view word, const char* reason) {
    if (!take(word)) refuse(reason);
  }
  void expect_end(const char* reason) const {
    if (!done()) refuse(reason);
  }

  // Takes a number in its one spelling: at least one digit, and no leading zero.
  std::string_view take_numeral() {
    const size_t start = offset_;
    while (is_digit(peek())) skip(1);
    const std::string_view digits = since(start);
    if (digits.empty()) refuse("expected a digit");
    if (digits.size() > 1 && digits[0] == '0') refuse_at(start, "a number has a leading zero");
    return digits;
  }

  // The same, for a number of at most `most`.
  u32 take_number(u32 most, const char* too_large) {
    const size_t start = offset_;
    u64 number = 0;
    for (const u8 digit : as_bytes(take_numeral())) {
      number = 10 * number + digit - '0';
      if (number > most) refuse_at(start, too_large);
    }
    return static_cast<u32>(number);
  }

  // The character that starts at a byte.
  [[nodiscard]] size_t position_of(size_t offset) const {
    return count_characters(text_.substr(0, offset));
  }
  [[noreturn]] void refuse(const char* reason) const { refuse_at(offset_, reason); }
  [[noreturn]] void refuse_at(size_t offset, const char* reason) const {
    throw Error(cause_, reason, position_of(offset));
  }

 private:
  std::string_view text_;
  Cause cause_;
  size_t offset_ = 0;
};

}  // namespace ff
