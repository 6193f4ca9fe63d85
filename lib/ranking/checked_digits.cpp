#include "ranking/checked_digits.hpp"

#include "ranking/digit_strings.hpp"

namespace ff {

CheckedDigits::CheckedDigits(const DigitRule& rule, Keep keep, std::string parameters)
    : rule_(rule), keep_(keep), parameters_(std::move(parameters)), width_(rule.states + 1) {
  const size_t longest = rule.length != 0 ? rule.length : max_digits;
  for (u32 place = 0; place < longest; ++place) {
    for (u32 state = 0; state < width_; ++state) {
      for (u32 digit = 0; digit < 10; ++digit) {
        const u32 next = state == rule.states ? state : rule.next(state, digit, place);
        next_.push_back(static_cast<u8>(std::min(next, rule.states)));
      }
    }
  }
  free_endings_ = count_endings(longest, {});
}

Traits CheckedDigits::traits() const {
  Traits traits;
  traits.kind = Kind::digits;
  traits.may_gain_leading_zero = keep_.first == 0;
  return traits;
}

CheckedDigits::Endings CheckedDigits::count_endings(size_t length, std::string_view tail) const {
  Endings endings(length * width_);
  for (size_t place = 0; place < length; ++place) {
    const bool is_kept = place < tail.size();
    const size_t kept = is_kept ? static_cast<size_t>(tail[tail.size() - 1 - place] - '0') : 0;
    for (size_t state = 0; state < rule_.states; ++state) {
      auto& below = endings[place * width_ + state];
      for (size_t digit = 0; digit < 10; ++digit) {
        const size_t next = after(place, state)[digit];
        const u64 ways = place == 0 ? u64{next == 0} : endings[(place - 1) * width_ + next].back();
        below[digit + 1] = below[digit] + (is_kept && digit != kept ? 0 : ways);
      }
    }
  }
  return endings;
}

void CheckedDigits::read(std::string_view value, Layout& layout, Rank& rank) const {
  DigitRoom room;
  const std::string_view digits = bare_digits(value, room);
  const size_t length = layout.length = digits.size();
  if (length > max_digits || (rule_.length != 0 && length != rule_.length)) {
    throw Error(Cause::format,
                "the count of digits is wrong; for this value, use the format digits", 0);
  }
  const bool has_hidden = !keep_.split(digits, layout.kept).empty();
  const Endings own = has_hidden && keep_.last > 0
                          ? count_endings(length, digits.substr(length - keep_.last))
                          : Endings();
  const Endings& endings = own.empty() ? free_endings_ : own;
  size_t state = 0;
  u64 count = 1;
  u64 smaller = 0;
  for (size_t i = 0; i < length; ++i) {
    const size_t place = length - 1 - i;
    const auto digit = static_cast<size_t>(digits[i] - '0');
    const u8* const next = after(place, state);
    if (!keep_.keeps(i, length)) {
      const auto& below = endings[place * width_ + state];
      if (i == keep_.first) count = below.back();
      smaller += below[digit];
    }
    state = next[digit];
  }
  if (state != 0) throw Error(Cause::format, rule_.refusal, last_digit_position(value));
  layout.last.set(count - 1);
  rank.set(smaller);
}

char* CheckedDigits::write(std::string_view model, const Layout& layout, Rank& rank,
                           char* out) const {
  const size_t length = layout.length;
  const Endings own = keep_.last > 0
                          ? count_endings(length, std::string_view(layout.kept).substr(keep_.first))
                          : Endings();
  const Endings& endings = own.empty() ? free_endings_ : own;
  return replace_digits(model, length, out, [&](std::span<char> digits) {
    const size_t end = keep_.first + keep_.restore(layout.kept, digits).size();
    u64 rest = rank.low_word();
    size_t state = 0;
    for (size_t i = 0; i < end; ++i) {
      const size_t place = length - 1 - i;
      const u8* const next = after(place, state);
      if (i >= keep_.first) {
        // Skips each digit whose endings all lie below the rank, with no branch to mispredict.
        const auto& below = endings[place * width_ + state];
        size_t digit = 0;
        for (size_t other = 1; other < 10; ++other) digit += below[other] <= rest ? 1U : 0U;
        rest -= below[digit];
        digits[i] = static_cast<char>('0' + digit);
      }
      state = next[digits[i] - '0'];
    }
  });
}

}  // namespace ff
