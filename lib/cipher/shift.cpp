#include "cipher/shift.hpp"

#include <utility>

namespace ff {

i64 Shift::days(Bytes tweak) const {
  const DerivedKeys keys = derivation_.keys(tweak);
  const auto draw = from_bytes<u128>(keys.cipher().first(sizeof(u128)));
  const auto v = static_cast<i64>(Modulus<u128>(static_cast<u128>(2 * most_ - 1)).reduce(draw));
  return v - most_ + (v < most_ ? 0 : 1);
}

void Shift::iterate(i64 d, const Layout& layout, const Step& m, Rank& rank) {
  const Modulus<u64> n(layout.last.as<u64>());
  const u64 forward = n.last() + 1 + static_cast<u64>(d);  // d + N, which is positive
  rank.set(n.reduce(rank.as<u64>() + m.modulo(n) * forward));
}

// Solves m d = y - x modulo N. Euclid's algorithm keeps factor * d = divisor modulo N.
std::optional<Big> Shift::distance(i64 d, const Layout& layout, const Rank& x, const Rank& y) {
  const auto n = static_cast<i64>(layout.last.as<u64>() + 1);
  i64 divisor = n, factor = 0;
  for (i64 next = (d + n) % n, next_factor = 1; next != 0;) {
    const i64 quotient = divisor / next;
    divisor = std::exchange(next, divisor - quotient * next);
    factor = std::exchange(next_factor, factor - quotient * next_factor);
  }
  const i64 gap = static_cast<i64>(y.as<u64>()) - static_cast<i64>(x.as<u64>());
  if (gap % divisor != 0) return std::nullopt;
  const i64 cycle_length = n / divisor;
  return Big(
      static_cast<u64>((gap / divisor * factor % cycle_length + cycle_length) % cycle_length));
}

}  // namespace ff
