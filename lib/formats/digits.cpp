// `digits`: a string of decimal digits is its own rank, and separators stay where they are.
#include "formats/numerals.hpp"

namespace ff {
namespace {

class Digits final : public Format {
 public:
  void read(std::string_view value, Layout& layout, Number& rank) const override {
    DigitRoom room;
    const std::string_view digits = bare_digits(value, room);
    layout.length = digits.size();
    set_nines(digits.size(), layout.last);
    read_decimal(digits, rank);
  }

  char* write(std::string_view model, const Layout& layout, Number& rank,
              char* out) const override {
    return replace_digits(model, layout.length, out,
                          [&](std::span<char> digits) { write_decimal(rank, digits); });
  }
};

}  // namespace

std::unique_ptr<Format> make_digits(Scanner& /*spec*/) { return std::make_unique<Digits>(); }

}  // namespace ff
