// `timestamp:FIRST..LAST`: the rank of an instant is the seconds since FIRST. The fraction of a
// second and the offset from UTC stay as they are written. With shift, the time of day stays too,
// and the rank counts days.
#include "ranking/options.hpp"
#include "ranking/spaces.hpp"
#include "ranking/time_pattern.hpp"

namespace ff {
namespace {

using Instant = std::chrono::sys_seconds;

constexpr u64 seconds_per_day = 86400;

Instant instant_of(const Moment& moment) {
  return Day(moment.date) + std::chrono::seconds(moment.seconds_of_day() - moment.offset);
}

Day day_of(Instant instant) { return std::chrono::floor<std::chrono::days>(instant); }

// Sets the date and the clock, as they are at the moment's own offset.
void move_to(Instant instant, Moment& moment) {
  const Instant local = instant + std::chrono::seconds(moment.offset);
  const auto seconds = static_cast<u32>((local - day_of(local)).count());
  moment.date = day_of(local);
  moment.clock = {seconds / 3600, seconds / 60 % 60, seconds % 60};
}

std::string iso_text_of(Instant instant) {
  Moment moment;
  moment.divider = "T";
  move_to(instant, moment);
  std::array<char, 19> text{};
  return {text.data(), TimePattern::iso_timestamp().put(moment, text.data())};
}

// A date stands for `time_of_a_date` on that day.
Instant take_instant(Scanner& spec, std::array<u32, 3> time_of_a_date) {
  Scanner ahead = spec;
  Moment moment = TimePattern::iso_date().take(ahead);
  moment.clock = time_of_a_date;
  if (ahead.peek() == 'T' || ahead.peek() == ' ') {
    Scanner layout(ahead.peek() == 'T' ? "%Y-%m-%dT%H:%M:%S" : "%Y-%m-%d %H:%M:%S", Cause::spec);
    moment = TimePattern(layout, {}).take(spec);
    spec.take("Z");
  } else {
    spec = ahead;
  }
  return instant_of(moment);
}

class Timestamps : public Format {
 public:
  explicit Timestamps(Scanner& spec) {
    constexpr const char* usage =
        "expected timestamp:FIRST..LAST, with dates or UTC times, and perhaps ,shift=D and then "
        ",layout=LAYOUT";
    spec.expect(":", usage);
    const size_t start = spec.offset();
    first_ = take_instant(spec, {0, 0, 0});
    spec.expect("..", usage);
    const size_t middle = spec.offset();
    last_ = take_instant(spec, {23, 59, 59});
    if (last_ <= first_) spec.refuse_at(middle, "the last time must be after the first");
    shift_ = take_shift(spec, static_cast<i64>((last_second() + 1) / seconds_per_day));
    has_layout_ = !spec.done();
    if (has_layout_) {
      spec.expect(",layout=", usage);
      Scanner ahead = spec;
      pattern_ = TimePattern(ahead, {});
      if (shift_ == 0 && (!pattern_.has("HI") || !pattern_.has("M") || !pattern_.has("S"))) {
        spec.refuse("a timestamp needs %H, %M and %S; the format date leaves a time visible");
      }
    }
    const std::chrono::days margin(pattern_.has("zZ") ? 1 : 0);  // an offset is under a day
    if (has_layout_) pattern_ = TimePattern(spec, day_of(first_) - margin);
    pattern_.require_range(day_of(first_) - margin, day_of(last_) + margin, spec, start);
  }

  [[nodiscard]] std::string parameters() const override {
    std::string parameters = iso_text_of(first_).append("..").append(iso_text_of(last_));
    append_count(parameters, "shift=", shift_);
    return parameters;
  }

  [[nodiscard]] u32 max_shift() const override { return shift_; }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::timestamp;
    traits.lowest = iso_text_of(first_);
    traits.highest = iso_text_of(last_);
    if (has_layout_) traits.typed_spec = "timestamp:" + parameters() + ",layout=%Y-%m-%dT%H:%M:%S";
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    Scanner text(value, Cause::format);
    const Instant instant = instant_of(pattern_.take(text));
    text.expect_end("text follows the time");
    if (instant < first_ || instant > last_) {
      text.refuse_at(0, "the time is outside the format's range");
    }
    const auto second = static_cast<u64>((instant - first_).count());
    if (shift_ == 0) {
      layout.last.set(last_second());
      rank.set(second);
      return;
    }
    layout.length = second % seconds_per_day;  // from FIRST to the first peer
    layout.kept = std::to_string(layout.length);
    layout.last.set((last_second() - layout.length) / seconds_per_day);
    rank.set(second / seconds_per_day);
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    Scanner text(model, Cause::format);
    Moment moment = pattern_.take(text);
    const u64 second = layout.length + rank.as<u64>() * (shift_ == 0 ? 1 : seconds_per_day);
    move_to(first_ + std::chrono::seconds(second), moment);
    return pattern_.put(moment, out);
  }

 private:
  [[nodiscard]] u64 last_second() const { return static_cast<u64>((last_ - first_).count()); }

  TimePattern pattern_ = TimePattern::iso_timestamp();
  Instant first_;
  Instant last_;
  u32 shift_ = 0;
  bool has_layout_ = false;
};

}  // namespace

std::unique_ptr<Format> make_timestamp(Scanner& spec) {
  return std::make_unique<AmongSpaces<Timestamps>>(spec);
}

}  // namespace ff
