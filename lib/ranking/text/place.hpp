// One character of a text, and the characters that may stand there instead. They depend on its
// neighbours, so that a token is in NFC and has the same places as its value.
#pragma once

#include <bitset>
#include <string_view>

#include "ranking/text/classes.hpp"

namespace ff::text {

// The byte at which the character before `offset` starts. Requires offset > 0.
size_t start_before(std::string_view text, size_t offset);

// Whether the character at the byte `offset` is a separator, or a mark that is not encrypted.
bool stays_at(std::string_view text, size_t offset);

class Place {
 public:
  Place() = default;

  // The character that starts at the byte `offset`. Throws if it is not in NFC together with its
  // neighbours. One that is in no class stays, and it is for the caller to refuse it.
  Place(std::string_view text, size_t offset, bool ignore_case);

  [[nodiscard]] char32_t code() const { return code_; }
  [[nodiscard]] bool is_unknown() const { return class_->role == Role::unknown; }
  [[noreturn]] void refuse_unknown(std::string_view text) const;

  [[nodiscard]] size_t start() const { return start_; }
  [[nodiscard]] size_t end() const { return end_; }

  // How many choices there are, and which of them the text has.
  [[nodiscard]] u32 radix() const { return radix_; }
  [[nodiscard]] u32 digit() const { return digit_; }

  // The choice with this digit. Requires radix() > 1.
  [[nodiscard]] char32_t choice(std::string_view text, u32 digit) const;

  // Writes what stands for the choice with this digit in the tweak, and returns its end. That is
  // never longer than the character.
  char* put_visible(u32 digit, char* out) const;

 private:
  [[nodiscard]] char32_t swap_final_sigma(std::string_view text, char32_t code) const;
  void exclude_composing(std::string_view text);
  [[nodiscard]] u32 position_in_class(u32 digit) const;

  size_t start_ = 0;
  size_t end_ = 0;
  const Class* class_ = nullptr;
  char32_t code_ = 0;
  u32 radix_ = 1;
  u32 digit_ = 0;
  bool ignore_case_ = false;
  bool stays_ = true;
  std::bitset<max_composing_class> excluded_;  // the members of the class that are no choice here
};

}  // namespace ff::text
