// One character of a text, and the characters that may stand there instead. They depend on its
// neighbours, so that a token is in NFC and has the same places as its value.
#pragma once

#include <bitset>
#include <string_view>

#include "ranking/characters.hpp"
#include "ranking/text/classes.hpp"
#include "support/utf8.hpp"

namespace ff::text {

// The byte at which the character before `offset` starts. Requires offset > 0.
size_t start_before(std::string_view text, size_t offset);

// Whether the character at the byte `offset` is a separator, or a mark that is not encrypted.
bool stays_at(std::string_view text, size_t offset);

inline constexpr size_t visible_slack = sizeof(Run::visible) - 1;

// Where case is ignored, the end of a word exchanges these two.
inline constexpr char32_t sigma = 0x03C3;
inline constexpr char32_t final_sigma = 0x03C2;
constexpr bool is_sigma(char32_t code) { return code == sigma || code == final_sigma; }

class Place {
 public:
  // The character that starts at the byte `offset`. Throws if it is not in NFC together with its
  // neighbours. One that is in no class stays, and it is for the caller to refuse it.
  Place(std::string_view text, size_t offset, bool ignore_case);

  // The index of the class, where the choices are known to be all of it. Otherwise 0.
  [[nodiscard]] static u16 unrestricted_class_index() { return 0; }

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

  // Writes what stands for the place in the tweak, and returns its end. That is never longer than
  // the character, but `out` must have room for `visible_slack` bytes more.
  char* put_visible(bool is_hidden, char* out) const;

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

// A place that its neighbours do not affect, as nearly all are. It has the part of Place's
// interface that for_each_place's visitors use.
class PlainPlace {
 public:
  PlainPlace(const Run& run, char32_t code, size_t start, size_t end)
      : run_(run), code_(code), start_(start), end_(end) {}

  [[nodiscard]] u16 unrestricted_class_index() const { return run_.class_index; }
  [[nodiscard]] size_t start() const { return start_; }
  [[nodiscard]] size_t end() const { return end_; }
  [[nodiscard]] u32 radix() const { return run_.class_size; }
  [[nodiscard]] u32 digit() const { return run_.digit_of(code_); }

  char* put_visible(bool is_hidden, char* out) const {
    if (!is_hidden && radix() > 1) {
      return put_character(member(tables.classes[run_.class_index].folded(), digit()), out);
    }
    std::memcpy(out, run_.visible.data(), run_.visible.size());
    return out + run_.visible_size;
  }

 private:
  const Run& run_;
  char32_t code_;
  size_t start_;
  size_t end_;
};

// Calls `visit` with a PlainPlace or a Place for each character from the byte `start` to `end`.
// At a character that is in no class, it first calls `on_unknown` with the Place.
template <class OnUnknown, class Visit>
FF_INLINE void for_each_place(std::string_view text, size_t start, size_t end, bool ignore_case,
                              OnUnknown on_unknown, Visit visit) {
  if (start >= end) return;
  size_t offset = start;
  char32_t code = take_character(text, offset);
  const Run* run = &find_run(code, ignore_case);
  bool examine = start > 0 || run->nfc_order == 0;  // on account of what stands before
  do {
    const size_t next_start = offset;
    const char32_t next_code = offset < text.size() ? take_character(text, offset) : ' ';
    const Run& next = find_run(next_code, ignore_case);
    if (examine || next.nfc_order < run->min_next_nfc_order) [[unlikely]] {
      const Place place(text, start, ignore_case);
      if (place.is_unknown()) on_unknown(place);
      visit(place);
      examine = next.nfc_order < run->min_next_nfc_order;
    } else {
      visit(PlainPlace(*run, code, start, next_start));
    }
    run = &next;
    code = next_code;
    start = next_start;
  } while (start < end);
}

}  // namespace ff::text
