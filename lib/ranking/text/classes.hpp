// Looking characters up in classes.txt, the frozen table of `text` and `email`. The build compiles
// it with compile_classes.py, and docs/specification-text.md says what it means.
#pragma once

#include <algorithm>
#include <span>

#include "support/word.hpp"

namespace ff::text {

// The kinds of classes.txt. Its three kinds for ignoring case are all `cased` here.
enum class Role : u8 { unknown, decomposed, letter, cased, sign, vowel, mark, space, symbol };

// Characters that may replace one another. They have UTF-8 of one size.
struct Class {
  Role role;
  u8 combining;   // Unicode's canonical combining class
  char stand_in;  // what a space or symbol adds to the tweak, or 0 for nothing
  bool capitals;  // whether these are the upper case of the class before, digit for digit
  u16 size;       // 1 where each character only stays in place
  u16 first_run;
  u16 end_run;

  [[nodiscard]] bool is_mark() const { return role >= Role::sign && role <= Role::mark; }
  [[nodiscard]] bool is_separator() const { return role >= Role::space; }
  [[nodiscard]] const Class& folded() const { return *(capitals ? this - 1 : this); }
};

// Members of a class whose code points and digits both count up by one.
struct Run {
  char32_t first;
  u16 first_digit;
  u16 class_index;
};

// A mark, and the characters that NFC would compose it with.
struct ComposingMark {
  char32_t mark;
  std::span<const char32_t> bases;
};

inline constexpr size_t page_size = 128;
inline constexpr size_t page_count = 0x110000 / page_size;
inline constexpr size_t max_composing_class = 256;  // no larger class has a base of any mark

struct Tables {
  const Class* classes;
  const Run* runs;                       // by class, and then by digit
  const u16* page_of;                    // page_count entries, and as many again for ignoring case
  const u16* run_of;                     // page_size entries for each distinct page
  std::span<const ComposingMark> marks;  // by code point
};

extern const Tables tables;

struct Character {
  const Class* kind;
  u32 digit;  // its position in the class
};

// Requires code <= U+10FFFF.
inline Character look_up(char32_t code, bool ignore_case) {
  const size_t page = tables.page_of[code / page_size + (ignore_case ? page_count : 0)];
  const Run& run = tables.runs[tables.run_of[page * page_size + code % page_size]];
  const Class& kind = tables.classes[run.class_index];
  return {&kind, kind.size == 1 ? 0 : run.first_digit + (code - run.first)};
}

// Requires digit < kind.size, and kind.size > 1.
inline char32_t member(const Class& kind, u32 digit) {
  const std::span runs(tables.runs + kind.first_run, tables.runs + kind.end_run);
  const Run& run = *(std::ranges::upper_bound(runs, digit, {}, &Run::first_digit) - 1);
  return run.first + (digit - run.first_digit);
}

// Empty for most marks.
inline std::span<const char32_t> bases_of(char32_t mark) {
  const auto found = std::ranges::lower_bound(tables.marks, mark, {}, &ComposingMark::mark);
  if (found == tables.marks.end() || found->mark != mark) return {};
  return found->bases;
}

}  // namespace ff::text
