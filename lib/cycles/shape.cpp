#include "cycles/shape.hpp"

#include <algorithm>

#include "support/error.hpp"

namespace ff {

Shape canonical_shape(Shape runs, const Big& n) {
  std::erase_if(runs, [](const ShapeRun& run) { return run.length == 0 || run.count == 0; });
  std::ranges::sort(runs, [](const ShapeRun& a, const ShapeRun& b) { return a.length > b.length; });
  Shape merged;
  Big covered;
  for (ShapeRun& run : runs) {
    covered += run.length * run.count;
    if (!merged.empty() && merged.back().length == run.length) {
      merged.back().count += run.count;
    } else {
      merged.push_back(std::move(run));
    }
  }
  if (covered != n) throw Error(Cause::runs);
  return merged;
}

Shape cycle_shape(const Big& n) { return canonical_shape({{n, 1}}, n); }

Shape involution_shape(const Big& n) { return canonical_shape({{2, n / 2}, {1, n % 2}}, n); }

}  // namespace ff
