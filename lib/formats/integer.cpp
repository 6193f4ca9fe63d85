// `int:LO..HI`: the rank of an integer is how far it lies above LO.
#include "ranking/digit_strings.hpp"
#include "ranking/options.hpp"
#include "ranking/signed.hpp"

namespace ff {
namespace {

Signed take_integer(Scanner& scanner) {
  const size_t start = scanner.offset();
  Signed number{scanner.take("-"), 0};
  const std::string_view digits = scanner.take_numeral();
  if (number.negative && digits == "0") scanner.refuse_at(start, "zero has no sign");
  read_decimal(digits, number.magnitude);
  return number;
}

// Takes LO or HI, and returns it as a value would be written.
std::string take_bound(Scanner& spec) {
  const size_t start = spec.offset();
  std::string bound = spec.take("-") ? "-" : "";
  bound += take_spec_numeral(spec);
  if (bound == "-0") spec.refuse_at(start, "zero has no sign");
  if (bound.size() > max_value_length) {
    throw Error(Cause::limit, "a bound is over the limit of 4,096 characters", start);
  }
  return bound;
}

Signed value_of_bound(std::string_view bound) {
  Scanner scanner(bound, Cause::spec);
  return take_integer(scanner);
}

class IntegerRange final : public Format {
 public:
  // `width` is at least the digits of either bound.
  IntegerRange(std::string_view range, const Signed& low, Rank last, size_t width)
      : range_(range), low_(low), minus_low_(-low), last_(std::move(last)), width_(width) {}

  [[nodiscard]] std::string parameters() const override { return range_; }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::integer;
    traits.lowest = range_.substr(0, range_.find(".."));
    traits.highest = range_.substr(traits.lowest.size() + 2);
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    Scanner scanner(value, Cause::format);
    Signed above = take_integer(scanner) + minus_low_;
    scanner.expect_end("expected a digit");
    if (above.negative || above.magnitude > last_) {
      scanner.refuse_at(0, "the integer is outside the format's range");
    }
    layout.last = last_;
    rank = std::move(above.magnitude);
  }

  char* write(std::string_view /*model*/, const Layout& /*layout*/, Rank& rank,
              char* out) const override {
    Signed value = Signed{false, std::move(rank)} + low_;
    std::array<char, max_value_length> room;
    write_decimal(value.magnitude, std::span(room).first(width_));
    const std::string_view padded(room.data(), width_);
    if (value.negative) *out++ = '-';
    return std::ranges::copy(padded.substr(std::min(padded.find_first_not_of('0'), width_ - 1)),
                             out)
        .out;
  }

 private:
  std::string range_;
  Signed low_;
  Signed minus_low_;
  Rank last_;
  size_t width_;
};

}  // namespace

std::unique_ptr<Format> make_int(Scanner& spec) {
  constexpr const char* usage = "expected int:LO..HI";
  spec.expect(":", usage);
  const std::string low = take_bound(spec);
  spec.expect("..", usage);
  const size_t middle = spec.offset();
  const std::string high = take_bound(spec);
  Signed last = value_of_bound(high) + -value_of_bound(low);
  if (last.negative || last.magnitude == 0) spec.refuse_at(middle, "HI must be above LO");
  check_last(last.magnitude);
  return std::make_unique<IntegerRange>(low + ".." + high, value_of_bound(low),
                                        std::move(last.magnitude),
                                        std::max(low.size(), high.size()));
}

}  // namespace ff
