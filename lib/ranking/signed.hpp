// Integers of any size and either sign, for the formats that take a range of them.
#pragma once

#include "ranking/rank.hpp"

namespace ff {

struct Signed {
  bool negative = false;  // never for zero
  Rank magnitude;
};

inline Signed operator+(const Signed& a, const Signed& b) {
  if (a.negative == b.negative) return {a.negative, a.magnitude + b.magnitude};
  if (a.magnitude > b.magnitude) return {a.negative, a.magnitude - b.magnitude};
  return {b.negative && a.magnitude != b.magnitude, b.magnitude - a.magnitude};
}

inline Signed operator-(const Signed& a) { return {!a.negative && a.magnitude != 0, a.magnitude}; }

}  // namespace ff
