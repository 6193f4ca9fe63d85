// How a date, perhaps with a time, is written: the `layout=` of `date` and `timestamp`.
#pragma once

#include <array>
#include <chrono>
#include <string>
#include <vector>

#include "ranking/scanner.hpp"

namespace ff {

using Day = std::chrono::sys_days;

// What a text says, with enough of its spelling to write it back.
struct Moment {
  enum class Case : u8 { title, upper, lower };

  [[nodiscard]] i64 seconds_of_day() const { return 3600 * clock[0] + 60 * clock[1] + clock[2]; }

  std::chrono::year_month_day date{};
  std::array<u32, 3> clock{};  // hour, minute, second
  i64 offset = 0;              // seconds ahead of UTC
  std::string_view divider;    // between an ISO date and its time
  std::string_view fraction;
  std::string_view zone;
  Case month_case = Case::title;
  bool lower_case_period = false;  // am or pm, and not AM or PM
};

// Takes ",shift=D" if it comes next, and returns D, or else 0. The range has this many whole days.
u32 take_shift(Scanner& spec, i64 days);

class TimePattern {
 public:
  // Takes the rest of the spec. A two-digit year is read as the first such date from `first` on.
  TimePattern(Scanner& spec, Day first);

  static TimePattern iso_date();
  // A date, T or a space, the time to the second, and perhaps a fraction and an offset.
  static TimePattern iso_timestamp();

  // Whether there is a field for one of these letters.
  [[nodiscard]] bool has(std::string_view letters) const;

  // Throws unless every day from `first` to `last` has a spelling of its own. `start` is where the
  // spec is at fault.
  void require_range(Day first, Day last, const Scanner& spec, size_t start) const;

  FF_INLINE Moment take(Scanner& text) const {
    Moment moment;
    const size_t done = starts_iso_ && take_iso_date(text, moment) ? 3 : 0;
    if (done < fields_.size()) take_fields(done, text, moment);
    return moment;
  }
  FF_INLINE char* put(const Moment& moment, char* out) const {
    if (!starts_iso_) return put_fields(0, moment, out);
    out = put_iso_date(moment, out);
    return fields_.size() == 3 ? out : put_fields(3, moment, out);
  }

 private:
  struct Field {
    char letter;  // as in strftime; or T, F and Z for ISO's divider, fraction and offset
    bool padded;
    std::string after;
  };

  TimePattern() = default;
  void add_field(Scanner& spec);
  // These go on from the field with this index.
  void take_fields(size_t first, Scanner& text, Moment& moment) const;
  char* put_fields(size_t first, const Moment& moment, char* out) const;
  // Takes nothing unless a valid date comes next, so that take_fields can name the fault.
  static bool take_iso_date(Scanner& text, Moment& moment);
  static char* put_iso_date(const Moment& moment, char* out);

  std::chrono::year_month_day first_{};
  bool starts_iso_ = false;  // whether the first three fields are YYYY-MM-DD, which is read at once
  std::string prefix_;
  std::vector<Field> fields_;
};

}  // namespace ff
