// `digits`: a string of decimal digits is its own rank, and separators stay where they are. With
// `check`, it is ranked among those that pass the same check.
#include "ranking/checked_digits.hpp"
#include "ranking/digit_strings.hpp"

namespace ff {
namespace {

class Digits final : public Format {
 public:
  explicit Digits(Keep keep) : keep_(keep) {}

  [[nodiscard]] std::string parameters() const override { return keep_.parameters(); }

  [[nodiscard]] Traits traits() const override {
    Traits traits;
    traits.kind = Kind::digits;
    traits.may_gain_leading_zero = keep_.first == 0;
    return traits;
  }

  [[nodiscard]] bool is_extended_spelling(std::string_view text) const override {
    return !is_ascii(text);
  }

  void read(std::string_view value, Layout& layout, Rank& rank) const override {
    DigitRoom room;
    const std::string_view digits = bare_digits(value, room);
    const std::string_view hidden = keep_.split(digits, layout.kept);
    layout.length = digits.size();
    set_nines(hidden.size(), layout.last);
    read_decimal(hidden, rank);
  }

  char* write(std::string_view model, const Layout& layout, Rank& rank, char* out) const override {
    return replace_digits(model, layout.length, out, [&](std::span<char> digits) {
      write_decimal(rank, keep_.restore(layout.kept, digits));
    });
  }

 private:
  Keep keep_;
};

u32 next_gtin(u32 sum, u32 digit, u32 place) { return (sum + digit * (1 + place % 2 * 2)) % 10; }
u32 next_nhs(u32 sum, u32 digit, u32 place) { return (sum + digit * (place + 1)) % 11; }

// The last digit weighs -1, which is 10 modulo 11.
u32 next_bsn(u32 sum, u32 digit, u32 place) {
  return (sum + digit * (place == 0 ? 10 : place + 1)) % 11;
}

// A product in the symmetries of a pentagon, where 0 to 4 are rotations and 5 to 9 reflections.
u32 next_verhoeff(u32 product, u32 digit, u32 place) {
  constexpr std::array<u32, 10> shuffle = {1, 5, 7, 6, 2, 8, 3, 0, 9, 4};
  for (u32 i = 0; i < place; ++i) digit = shuffle[digit];
  const u32 turn = digit < 5 ? digit + product : digit + 10 - product;
  return turn % 5 + ((digit < 5) == (product < 5) ? 0 : 5);
}

// The state is two sums modulo 11, one for each check digit, as 11 * first + second.
u32 next_cpf(u32 sums, u32 digit, u32 place) {
  const u32 first = sums / 11;
  const u32 second = sums % 11;
  const auto checks = [digit](u32 sum) { return digit == 10 * sum % 11 % 10; };
  if (place == 0) return checks(second) ? 0 : DigitRule::broken;
  const u32 next_second = (second + digit * (place + 1)) % 11;
  if (place == 1) return checks(first) ? next_second : DigitRule::broken;
  return 11 * ((first + digit * place) % 11) + next_second;
}

constexpr const char* fails_check = "the number fails its check; digits with no check takes it";
constexpr auto digit_checks = std::to_array<DigitRule>({
    {"bsn", 9, 11, next_bsn, fails_check},
    {"cpf", 11, 121, next_cpf, fails_check},
    {"gtin", 0, 10, next_gtin, fails_check},
    {"nhs", 10, 11, next_nhs, fails_check},
    {"verhoeff", 0, 10, next_verhoeff, fails_check},
});

}  // namespace

std::unique_ptr<Format> make_digits(Scanner& spec) {
  Keep keep;
  const DigitRule* check = nullptr;
  const auto take_check = [&check](Scanner& rest) {
    for (const DigitRule& rule : digit_checks) {
      if (check == nullptr && rest.take(rule.name)) check = &rule;
    }
    if (check == nullptr) rest.refuse("check is bsn, cpf, gtin, nhs or verhoeff");
  };
  take_options(spec, ":", "digits takes keep_first=N, keep_last=N and check=NAME",
               {keep.first_option(), keep.last_option(), {"check=", take_check}});
  if (check == nullptr) return std::make_unique<Digits>(keep);
  std::string parameters = keep.parameters();
  append_text(parameters, "check=", check->name);
  return std::make_unique<CheckedDigits>(*check, keep, std::move(parameters));
}

}  // namespace ff
