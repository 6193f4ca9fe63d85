// `date:FIRST..LAST`: the rank of a date is the days since FIRST, in the Gregorian calendar. With
// keep_year, it is the days since the first of its year that is in the range.
#include "ranking/format.hpp"
#include "ranking/time_pattern.hpp"

namespace ff {
namespace {

class DateRange final : public Format {
 public:
  explicit DateRange(Scanner& spec) {
    constexpr const char* usage =
        "expected date:YYYY-MM-DD..YYYY-MM-DD, and perhaps ,keep_year or ,shift=D and then "
        ",layout=LAYOUT";
    spec.expect(":", usage);
    const size_t start = spec.offset();
    first_ = pattern_.take(spec).date;
    spec.expect("..", usage);
    const size_t middle = spec.offset();
    last_ = pattern_.take(spec).date;
    if (last_ <= first_) spec.refuse_at(middle, "the last date must be after the first");
    keep_year_ = spec.take(",keep_year");
    if (!keep_year_) shift_ = take_shift(spec, (last_ - first_).count() + 1);
    parameters_ = spec.since(start);
    if (spec.done()) return;
    spec.expect(",layout=", usage);
    pattern_ = TimePattern(spec, first_);
    pattern_.require_range(first_, last_, spec, start);
    needs_model_ = pattern_.has("bBHIMSfz");
  }

  // Without the layout, so that a date has one token however it is written.
  [[nodiscard]] std::string parameters() const override { return parameters_; }
  [[nodiscard]] u32 max_shift() const override { return shift_; }

  [[nodiscard]] Traits traits() const override {
    constexpr size_t iso_size = 10;
    Traits traits;
    traits.kind = Kind::date;
    traits.lowest = parameters_.substr(0, iso_size);
    traits.highest = parameters_.substr(iso_size + 2, iso_size);
    traits.typed_spec = "date:" + parameters_;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    Scanner text(value, Cause::format);
    const std::chrono::year_month_day date = pattern_.take(text).date;
    text.expect_end("text follows the date; for a time, see layout= or the format timestamp");
    const Day day = date;
    if (day < first_ || day > last_) text.refuse_at(0, "the date is outside the format's range");
    Day last = last_;
    if (keep_year_) {
      layout.length = static_cast<size_t>(int{date.year()});
      layout.kept = std::to_string(layout.length);
      last = std::min<Day>(last, date.year() / 12 / 31);
    }
    const Day first = first_of(layout);
    layout.last.set(static_cast<u64>((last - first).count()));
    rank.set(static_cast<u64>((day - first).count()));
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    Scanner text(model, Cause::format);
    Moment moment = needs_model_ ? pattern_.take(text) : Moment();
    moment.date = first_of(layout) + std::chrono::days(rank.as<u64>());
    return pattern_.put(moment, out);
  }

 private:
  // With keep_year, Layout::length is the year.
  [[nodiscard]] Day first_of(const Layout& layout) const {
    if (!keep_year_) return first_;
    return std::max<Day>(first_, std::chrono::year(static_cast<int>(layout.length)) / 1 / 1);
  }

  TimePattern pattern_ = TimePattern::iso_date();
  std::string parameters_;
  Day first_;
  Day last_;
  u32 shift_ = 0;
  bool keep_year_ = false;
  bool needs_model_ = false;  // whether a token takes a time or a letter case from its value
};

}  // namespace

std::unique_ptr<Format> make_date(Scanner& spec) { return std::make_unique<DateRange>(spec); }

}  // namespace ff
