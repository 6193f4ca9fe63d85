#include "ranking/text/place.hpp"

#include "ranking/characters.hpp"
#include "support/error.hpp"
#include "support/utf8.hpp"

namespace ff::text {
namespace {

constexpr u8 least_lead_of_mark = 0xCC;  // marks begin at U+0300, which is CC 80

[[noreturn]] void refuse_character(std::string_view text, size_t offset, const char* reason) {
  throw Error(Cause::format, reason, count_characters(text.substr(0, offset)));
}

[[noreturn]] void refuse_decomposed(std::string_view text, size_t offset) {
  refuse_character(text, offset, "the text is decomposed or otherwise not in NFC; normalise it");
}

// Beyond either end of the text, these two give the class of unknown characters.
const Class& class_at(std::string_view text, size_t offset) {
  return *look_up(offset < text.size() ? Utf8Reader(text.substr(offset)).next() : 0, false).kind;
}

const Class& class_before(std::string_view text, size_t offset) {
  return class_at(text, offset == 0 ? text.size() : start_before(text, offset));
}

bool stays(const Class& kind, std::string_view text, size_t offset) {
  if (kind.role != Role::vowel) return kind.size == 1;
  // Two vowel signs can compose, so the second stays, and limits the choices of the first.
  const Class& before = class_before(text, offset);
  return before.is_mark() && before.combining == 0;
}

}  // namespace

bool stays_at(std::string_view text, size_t offset) {
  return stays(class_at(text, offset), text, offset);
}

size_t start_before(std::string_view text, size_t offset) {
  do {
    --offset;
  } while (offset > 0 && is_continuation(text[offset]));
  return offset;
}

Place::Place(std::string_view text, size_t offset, bool ignore_case)
    : start_(offset), ignore_case_(ignore_case) {
  Utf8Reader reader(text.substr(offset));
  const char32_t written = reader.next();
  end_ = text.size() - reader.rest().size();
  code_ = swap_final_sigma(text, written);
  const Character character = look_up(code_, ignore_case);
  class_ = character.kind;
  if (class_->role == Role::decomposed) refuse_decomposed(text, offset);
  if (class_->combining != 0 && class_before(text, offset).combining > class_->combining) {
    refuse_decomposed(text, offset);
  }

  stays_ = stays(*class_, text, offset);
  radix_ = class_->size;
  digit_ = character.digit;
  if (class_->combining == 0 && end_ < text.size() &&
      static_cast<u8>(text[end_]) >= least_lead_of_mark && class_at(text, end_).is_mark()) {
    exclude_composing(text);
  }
  if (stays_) {
    radix_ = 1;
    digit_ = 0;
  }
}

void Place::refuse_unknown(std::string_view text) const {
  refuse_character(text, start_, "a character is in none of the classes of the text format");
}

// At the end of a word, the lower case of Σ is ς. The table pairs Σ with σ, so the two swap there.
char32_t Place::swap_final_sigma(std::string_view text, char32_t code) const {
  if (!ignore_case_ || !is_sigma(code)) return code;
  const bool ends_word =
      class_before(text, start_).role == Role::cased && class_at(text, end_).role != Role::cased;
  return ends_word ? sigma + final_sigma - code : code;
}

// Takes away the members that NFC would compose with one of the marks that follow.
void Place::exclude_composing(std::string_view text) {
  std::bitset<max_composing_class> in_other_case;
  bool any = false;
  u8 previous = 0;
  for (Utf8Reader reader(text.substr(end_)); !reader.done();) {
    const char32_t mark = reader.next();
    const Class& kind = *look_up(mark, false).kind;
    if (!kind.is_mark()) break;
    // NFC lets a mark reach its base only past marks of a lower combining class, other than 0.
    if (previous == 0 || kind.combining > previous) {
      for (const char32_t base : bases_of(mark)) {
        if (base == code_) refuse_decomposed(text, end_);
        const Character other = look_up(base, ignore_case_);
        if (stays_ || &other.kind->folded() != &class_->folded()) continue;
        (other.kind == class_ ? excluded_ : in_other_case).set(other.digit);
        any = true;
      }
    }
    if (kind.combining == 0) break;
    previous = std::max(previous, kind.combining);
  }
  if (!any) return;

  // Letters whose other case would compose are ranked apart, so the rest match in both cases.
  excluded_ |= in_other_case[digit_] ? ~in_other_case : in_other_case;
  const auto excluded_below = [&](u32 position) {
    return static_cast<u32>((excluded_ << (max_composing_class - position)).count());
  };
  radix_ -= excluded_below(radix_);
  digit_ -= excluded_below(digit_);
}

u32 Place::position_in_class(u32 digit) const {
  if (radix_ == class_->size) return digit;
  u32 position = 0;
  for (; excluded_[position] || digit > 0; ++position) digit -= excluded_[position] ? 0U : 1U;
  return position;
}

char32_t Place::choice(std::string_view text, u32 digit) const {
  return swap_final_sigma(text, member(*class_, position_in_class(digit)));
}

char* Place::put_visible(bool is_hidden, char* out) const {
  const u32 digit = is_hidden ? 0 : digit_;
  if (!stays_) return put_character(member(class_->folded(), position_in_class(digit)), out);
  if (!class_->is_separator() && !is_unknown()) return put_character(code_, out);
  if (class_->stand_in != 0) *out++ = class_->stand_in;
  return out;
}

}  // namespace ff::text
