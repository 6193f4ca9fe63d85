// The fast forward permutation coded by a list of cycle lengths (the paper's section "Fast forward
// permutations"): the cycles lie side by side from position 0, and each rotates by one.
#pragma once

#include <span>

#include "cycles/step.hpp"
#include "support/declassify.hpp"
#include "support/wiped.hpp"

namespace ff {

// A position, as a point on its cycle.
template <class T>
struct Place {
  T cycle_start;
  T offset;
  const Modulus<T>& length;

  // The position `shift` further on; requires shift < length.
  [[nodiscard]] T after(const T& shift) const { return cycle_start + length.add(offset, shift); }
  [[nodiscard]] T after(const Step& m) const { return after(m.modulo(length)); }
};

template <class T>
class CodedPermutation {
 public:
  // Cycles of one length, from `start` up to the next run's.
  struct Run {
    T start;
    Modulus<T> length;
  };

  void reserve(size_t runs) { runs_.reserve(runs); }
  // Runs come in order, the first from 0. Their cycles have last_offset + 1 points.
  void append(const T& start, const T& last_offset) {
    runs_.push_back({start, Modulus<T>(last_offset)});
  }

  [[nodiscard]] bool empty() const { return runs_.empty(); }
  [[nodiscard]] std::span<const Run> runs() const { return runs_; }

  [[nodiscard]] Place<T> locate(const T& z) const {
    const Run& run = run_of(z);
    T offset = run.length.reduce(z - run.start);
    return {z - offset, offset, run.length};
  }

  // pi^m(z), in O(log(runs)) steps whatever m is.
  [[nodiscard]] T advance(const T& z, const Step& m) const { return locate(z).after(m); }

 private:
  // A binary search with no branch on z: its depth depends on the number of runs alone.
  [[nodiscard]] const Run& run_of(const T& z) const {
    const Run* first = runs_.data();
    for (size_t count = runs_.size(); count > 1;) {
      const size_t half = count / 2;
      first += half & ~declassify(less_mask(z, first[half].start), Leak::run_loaded);
      count -= half;
    }
    return *first;
  }

  WipedVector<Run> runs_;
};

}  // namespace ff
