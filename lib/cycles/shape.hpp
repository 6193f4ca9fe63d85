// Cycle structures as lists of runs, and the canonical form of a prescribed one.
#pragma once

#include <vector>

#include "support/big.hpp"

namespace ff {

struct ShapeRun {
  Big length;
  Big count;
};

// As a key's shape, no runs means `random`.
using Shape = std::vector<ShapeRun>;

// Equal lengths merged, empty runs dropped, longest first. Throws Cause::runs unless the runs cover
// exactly n points.
Shape canonical_shape(Shape runs, const Big& n);

Shape cycle_shape(const Big& n);
Shape involution_shape(const Big& n);

}  // namespace ff
