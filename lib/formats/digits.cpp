// `digits`: a string of decimal digits is its own rank, and separators stay where they are.
#include "ranking/digit_strings.hpp"

namespace ff {
namespace {

class Digits final : public Format {
 public:
  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::digits;
    traits.may_gain_leading_zero = true;
    return traits;
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    DigitRoom room;
    const std::string_view digits = bare_digits(value, room);
    layout.length = digits.size();
    set_nines(digits.size(), layout.last);
    read_decimal(digits, rank);
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    return replace_digits(model, layout.length, out,
                          [&](std::span<char> digits) { write_decimal(rank, digits); });
  }
};

}  // namespace

std::unique_ptr<Format> make_digits(Scanner& /*spec*/) { return std::make_unique<Digits>(); }

}  // namespace ff
