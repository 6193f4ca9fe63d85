// `ssn`: a US social security number, ranked among those that could be issued.
#include "ranking/checked_digits.hpp"
#include "ranking/spaces.hpp"

namespace ff {
namespace {

// The area is places 8 to 6, the group 5 and 4, and the serial 3 to 0. The state says whether the
// digits of the current field are all zeros so far, or those of the area all sixes.
u32 next_ssn(u32 state, u32 digit, u32 place) {
  constexpr u32 fine = 0, zeros = 1, sixes = 2;
  if (place == 8 && digit == 9) return DigitRule::broken;
  const bool starts_field = place == 8 || place == 5 || place == 3;
  const bool ends_field = place == 6 || place == 4 || place == 0;
  u32 next = fine;
  if (digit == 0 && (starts_field || state == zeros)) next = zeros;
  if (digit == 6 && (place == 8 || state == sixes)) next = sixes;
  return ends_field && next != fine ? DigitRule::broken : next;
}

constexpr DigitRule ssn_rule{
    "ssn", 9, 3, next_ssn, "no such number could be issued; for this value, use the format digits"};

}  // namespace

std::unique_ptr<Format> make_ssn(Scanner& spec) {
  Keep keep;
  take_options(spec, ":", "ssn takes only keep_last=N", {keep.last_option()});
  return std::make_unique<AmongSpaces<CheckedDigits>>(ssn_rule, keep, keep.parameters());
}

}  // namespace ff
