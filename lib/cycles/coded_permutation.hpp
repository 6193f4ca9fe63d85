// The fast forward permutation coded by a list of cycle lengths (the paper's section "Fast forward
// permutations"): the cycles lie side by side from position 0, and each rotates by one.
#pragma once

#include <array>
#include <span>

#include "cycles/run_tree.hpp"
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
    append_cycle(start, last_offset);
    repeats_ = true;
  }
  // A run of just one cycle, which is quicker to find a place in.
  void append_cycle(const T& start, const T& last_offset) {
    runs_.push_back({start, Modulus<T>(last_offset)});
  }

  [[nodiscard]] bool empty() const { return runs_.empty(); }
  [[nodiscard]] std::span<const Run> runs() const { return runs_; }

  [[nodiscard]] Place<T> locate(const T& z) const { return place_in(*runs_of<1>(&z)[0], z); }

  // pi^m(z), in O(log(runs)) steps whatever m is.
  [[nodiscard]] T advance(const T& z, const Step& m) const { return locate(z).after(m); }

  // The same in place, with m = step_of(i) for the i-th position.
  template <std::invocable<size_t> StepOf>
  void advance(std::span<T> positions, const StepOf& step_of) const {
    for_each_run(positions, [&](size_t i, const Run& run) {
      positions[i] = place_in(run, positions[i]).after(step_of(i));
    });
  }

  // The same with one m, which is reduced once for each run if there are few.
  void advance(std::span<T> positions, const Step& m) const {
    if constexpr (Word<T>) {
      if (runs_.size() <= std::min(RunTree<T>::capacity, positions.size())) {
        repeats_ ? advance_with_run_tree<true>(positions, m)
                 : advance_with_run_tree<false>(positions, m);
        return;
      }
    }
    advance(positions, [m](size_t /*i*/) { return m; });
  }

 private:
  // Requires that the runs fit a RunTree.
  template <bool Repeats>
  void advance_with_run_tree(std::span<T> positions, const Step& m) const {
    // What m does to a run. Each point moves `shift` on, and one beyond `last_before_wrap` then
    // moves back by the cycle's length. `last_before_wrap` is an offset in the cycle, or without
    // repeats a position.
    struct Rotation {
      T last_before_wrap;
      T shift;
      T length;  // 0 for the word's whole range, as the sums are modulo that
    };
    const std::span<const Run> all = runs();
    Wiped<std::array<Rotation, RunTree<T>::capacity>> rotations;
    for (size_t i = 0; i < all.size(); ++i) {
      const T shift = m.modulo(all[i].length);
      const T last = all[i].length.last();
      rotations[i] = {(Repeats ? 0 : all[i].start) + last - shift, shift, last + 1};
    }
    RunTree<T>(all).for_each(positions, [&](T& z, size_t i) {
      const Rotation& rotation = rotations[i];
      const T point = Repeats ? all[i].length.reduce(z - all[i].start) : z;
      z += rotation.shift - masked(less_mask(rotation.last_before_wrap, point), rotation.length);
    });
  }

  [[nodiscard]] FF_INLINE Place<T> place_in(const Run& run, const T& z) const {
    if (!repeats_) return {run.start, z - run.start, run.length};
    T offset = run.length.reduce(z - run.start);
    return {z - offset, offset, run.length};
  }

  // Binary searches with no branch on z: their depth depends on the number of runs alone. Each step
  // waits for a load, so several searches go side by side.
  template <size_t Count>
  [[nodiscard]] FF_INLINE std::array<const Run*, Count> runs_of(const T* z) const {
    std::array<const Run*, Count> found;
    found.fill(runs_.data());
    for (size_t count = runs_.size(); count > 1; count -= count / 2) {
      // In bytes, so that no multiplication stands between one load and the next.
      const size_t half = count / 2 * sizeof(Run);
      for (size_t i = 0; i < Count; ++i) {
        const u8* const middle = reinterpret_cast<const u8*>(found[i]) + half;
        const u64 before = less_mask(z[i], reinterpret_cast<const Run*>(middle)->start);
        found[i] =
            reinterpret_cast<const Run*>(middle - (half & declassify(before, Leak::run_loaded)));
      }
    }
    return found;
  }

  // Calls visit(i, run) with the run that holds each position.
  template <class Visit>
  void for_each_run(std::span<const T> positions, const Visit& visit) const {
    constexpr size_t together = 8;  // enough to hide a load's latency, and they still fit registers
    size_t at = 0;
    for (; at + together <= positions.size(); at += together) {
      const auto found = runs_of<together>(&positions[at]);
      for (size_t i = 0; i < together; ++i) visit(at + i, *found[i]);
    }
    for (; at < positions.size(); ++at) visit(at, *runs_of<1>(&positions[at])[0]);
  }

  WipedVector<Run> runs_;
  bool repeats_ = false;  // some run may hold more than one cycle
};

}  // namespace ff
