// Looking characters up in classes.txt, the frozen table of `text` and `email`. The build compiles
// it with compile_classes.py, and docs/specification-text.md says what it means.
#pragma once

#include <algorithm>
#include <array>
#include <span>

#include "support/word.hpp"

namespace ff::text {

// The kinds of classes.txt. Its three kinds for ignoring case are all `cased` here.
enum class Role : u8 { unknown, decomposed, letter, cased, sign, vowel, mark, space, symbol };

// Characters that may replace one another. They have UTF-8 of one size.
struct Class {
  Role role;
  u8 combining;      // Unicode's canonical combining class
  char stand_in;     // what a space or symbol adds to the tweak, or 0 for nothing
  bool capitals;     // whether these are the upper case of the class before, digit for digit
  u16 size;          // 1 where each character only stays in place
  u16 first_member;  // in Tables::members
  u16 last_listed;   // from this digit on, the members have consecutive code points

  [[nodiscard]] bool is_mark() const { return role >= Role::sign && role <= Role::mark; }
  [[nodiscard]] bool is_separator() const { return role >= Role::space; }
  [[nodiscard]] const Class& folded() const { return *(capitals ? this - 1 : this); }
};

// Members of a class that differ only in their digits, which count up with their code points. It
// repeats what ranking needs of the class, which spares a look-up.
struct alignas(16) Run {
  u16 class_index;
  u16 class_size;
  u16 digit_offset;
  u16 digit_mask;  // 0 in a class of size 1

  // What a hidden member adds to the tweak, as UTF-8, unless its neighbours limit its choices.
  std::array<u8, 4> visible;
  u8 visible_size;

  // A quick check for NFC. Where each character's `nfc_order` is at least the `min_next_nfc_order`
  // of the one before, all are in NFC and have their whole class to choose from. compile_classes.py
  // derives the two.
  u8 nfc_order;  // 0 for a character that needs a closer look wherever it stands
  u8 min_next_nfc_order;

  [[nodiscard]] u32 digit_of(char32_t code) const { return (code + digit_offset) & digit_mask; }
};

// A mark, and the characters that NFC would compose it with.
struct ComposingMark {
  char32_t mark;
  std::span<const char32_t> bases;
};

inline constexpr size_t page_size = 128;
inline constexpr size_t page_count = 0x110000 / page_size;
// Most alphabets lie below this. Their pages come first and in order, and then again for ignoring
// case, so finding them takes one step less.
inline constexpr size_t direct_codes = 0x2000;
inline constexpr size_t max_composing_class = 256;  // no larger class has a base of any mark

struct Tables {
  const Class* classes;
  const char32_t* members;  // by class, and then by digit
  const Run* runs;
  const u16* page_of;                    // page_count entries, and as many again for ignoring case
  const u16* run_of;                     // page_size entries for each page
  std::span<const ComposingMark> marks;  // by code point
};

extern const Tables tables;

struct Character {
  const Class* kind;
  u32 digit;  // its position in the class
};

// These two require code <= U+10FFFF.
inline const Run& find_run(char32_t code, bool ignore_case) {
  const u16* const direct = tables.run_of + (ignore_case ? direct_codes : 0);
  if (code < direct_codes) return tables.runs[direct[code]];
  const size_t page = tables.page_of[code / page_size + (ignore_case ? page_count : 0)];
  return tables.runs[tables.run_of[page * page_size + code % page_size]];
}

inline Character look_up(char32_t code, bool ignore_case) {
  const Run& run = find_run(code, ignore_case);
  return {&tables.classes[run.class_index], run.digit_of(code)};
}

// Requires digit < kind.size, and kind.size > 1.
inline char32_t member(const Class& kind, u32 digit) {
  const u32 listed = std::min<u32>(digit, kind.last_listed);
  return tables.members[kind.first_member + listed] + (digit - listed);
}

// Empty for most marks.
inline std::span<const char32_t> bases_of(char32_t mark) {
  const auto found = std::ranges::lower_bound(tables.marks, mark, {}, &ComposingMark::mark);
  if (found == tables.marks.end() || found->mark != mark) return {};
  return found->bases;
}

}  // namespace ff::text
