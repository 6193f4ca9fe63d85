// One keyed permutation P = D . pi . E, whose m-th iterate is D(pi^m(E(x))): the paper's oracle F'.
#pragma once

#include <optional>
#include <span>

#include "key/family.hpp"

namespace ff {

// Requires that every value passed in is at most last(). Nothing here allocates for N <= 2^128, but
// for the constructor, precompute and cycle_structure.
template <class T>
class Permutation {
 public:
  using Value = T;

  // The family must outlive the permutation.
  Permutation(const Family<T>& family, Bytes tweak) : Permutation(family, family.keys(tweak)) {}

  [[nodiscard]] const Family<T>& family() const { return family_; }
  [[nodiscard]] const T& last() const { return family_.last(); }

  // Requires N < 10^6.
  void precompute() {
    if constexpr (std::same_as<T, u64>) cipher_.precompute();
  }

  // Where x stands in the row of cycles: E(x).
  [[nodiscard]] T position(const T& x) const { return cipher_.apply(Direction::encrypt, x); }

  [[nodiscard]] T iterate(const T& x, const Step& m) const {
    return cipher_.apply(Direction::decrypt, cycles_.advance(position(x), m));
  }

  // In place, with one m, or with m = step_of(i) for the i-th value.
  void iterate(std::span<T> values, const Step& m) const;
  template <std::invocable<size_t> StepOf>
  void iterate(std::span<T> values, const StepOf& step_of) const {
    cipher_.apply(Direction::encrypt, values);
    cycles_.advance(values, step_of);
    cipher_.apply(Direction::decrypt, values);
  }

  [[nodiscard]] size_t run_count() const { return cycles_.runs().size(); }
  // The runs, in the order in which they are laid out.
  [[nodiscard]] Shape cycle_structure() const;
  // One less than the length of x's cycle, which may itself not fit a T.
  [[nodiscard]] T cycle_last(const T& x) const { return cycles_.locate(position(x)).length.last(); }
  // The least m >= 0 that takes x to y, if they share a cycle.
  [[nodiscard]] std::optional<T> distance(const T& x, const T& y) const;

  // The iterates start, start + step, start + 2 * step, ... of one value, at one cipher call each.
  class Orbit {
   public:
    Orbit(const Permutation& permutation, const T& x, const Step& start, const Step& step);

    // Fills `values` from the iterate start + first * step on.
    void fill(size_t first, std::span<T> values) const;

   private:
    const Prp<T>& cipher_;
    Place<T> place_;
    T start_;
    T step_;
  };

 private:
  Permutation(const Family<T>& family, const DerivedKeys& keys)
      : family_(family), cipher_(family.cipher(keys)), cycles_(family.cycles(keys)) {}

  const Family<T>& family_;
  Prp<T> cipher_;
  CodedPermutation<T> cycles_;
};

}  // namespace ff
