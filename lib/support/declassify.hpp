// The only ways in which a secret may reach a branch or an address. tests/timing taints secrets
// under Valgrind, and fails on any dependence that does not pass through here.
#pragma once

#ifdef FFPERM_TAINT
#include <valgrind/memcheck.h>
#endif

#include "support/word.hpp"

namespace ff {

enum class Leak {
  // Whether input is valid. The caller is told in any case.
  range_check,
  // Whether FF1's output fell outside [0, N). It depends on pseudorandom values that are then
  // thrown away, and not on how large the plaintext is.
  cycle_walk_repeat,
  // The level at which Sometimes-Recurse stops: the magnitude of the hidden position, which is
  // independent of the plaintext's.
  recursion_level,
  // Which run holds the hidden position, and so which values share a cycle. Reading every run
  // would cost O(log N) where the search costs O(log log N).
  run_loaded,
  // How many cycles were drawn, which sets the size of the key and the depth of the search.
  run_count,
};

template <class T>
FF_INLINE T declassify(T value, Leak /*why*/) {
#ifdef FFPERM_TAINT
  VALGRIND_MAKE_MEM_DEFINED(&value, sizeof value);
#endif
  return value;
}

}  // namespace ff
