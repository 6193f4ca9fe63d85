// The permutation of `shift=D`: x -> x + d modulo N, with one d for each tweak. It is the d-th
// iterate of the successor permutation, and one known pair gives all of it away.
#pragma once

#include <optional>

#include "cycles/step.hpp"
#include "key/derivation.hpp"
#include "ranking/format.hpp"

namespace ff {

class Shift {
 public:
  Shift(const Secret& secret, u32 most)
      : derivation_(secret, Big(2 * u64{most}), {}), most_(most) {}

  // d, which is from -D to D and is not 0, for the key's whole tweak.
  [[nodiscard]] i64 days(Bytes tweak) const;

  // These require |d| < N < 2^31.
  static void iterate(i64 d, const Layout& layout, const Step& m, Rank& rank);
  // The least m >= 0 that takes x to y, if any does.
  static std::optional<Big> distance(i64 d, const Layout& layout, const Rank& x, const Rank& y);

 private:
  Derivation derivation_;
  i64 most_;
};

}  // namespace ff
