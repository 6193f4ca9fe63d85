// The permutations that one secret, N and shape define: one for each tweak.
#pragma once

#include "cycles/coded_permutation.hpp"
#include "cycles/shape.hpp"
#include "key/derivation.hpp"
#include "prp/prp.hpp"

namespace ff {

// T is u64 for N <= 2^64, u128 for N <= 2^128, and Big above. Ciphers point into a family, so it
// stays where it was made.
template <class T>
class Family {
 public:
  // The shape is canonical, or empty for `random`.
  Family(const Backend& backend, const Secret& secret, const Big& n, const Shape& shape);
  Family(const Family&) = delete;
  Family& operator=(const Family&) = delete;
  ~Family() = default;

  [[nodiscard]] const T& last() const { return domain_.last; }

  [[nodiscard]] DerivedKeys keys(Bytes tweak) const { return derivation_.keys(tweak); }
  [[nodiscard]] Prp<T> cipher(const DerivedKeys& keys) const {
    return {domain_, backend_, keys.cipher()};
  }
  [[nodiscard]] CodedPermutation<T> cycles(const DerivedKeys& keys) const;

  // The m-th iterate of x <= last() under one tweak, for a tweak that is used once. It draws only
  // the cycles up to x's own, two on average, and allocates nothing for N <= 2^128.
  [[nodiscard]] T iterate(Bytes tweak, const T& x, const Step& m) const;

 private:
  template <class Visit>
  void draw_cycles(const DerivedKeys& keys, size_t ahead, const Visit& visit) const;

  const Backend& backend_;
  Derivation derivation_;
  Domain<T> domain_;
  Domain<T> counter_;  // [0, W)
  size_t cycle_limit_;
  CodedPermutation<T> prescribed_;  // empty for the shape `random`
};

}  // namespace ff
