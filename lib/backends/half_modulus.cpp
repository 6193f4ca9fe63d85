#include "backends/kernels.hpp"

namespace ff {

HalfModulus::HalfModulus(u64 last) : residues(last), divisor(last) {
  const Division<u64> upper = residues.divide(~u64{0});
  fraction = join(upper.quotient, divisor.divide({upper.remainder, ~u64{0}}).quotient);
  const Division<u64> unit = residues.divide(u64{1} << 32);
  unit_ratio = unit.quotient;
  carry = unit.remainder;
  carry_ratio = residues.divide(carry << 32).quotient;
  if (last >> 32 != 0 && last >> 62 == 0) wide_ratio = divisor.divide({u64{1} << 32, 0}).quotient;
}

}  // namespace ff
