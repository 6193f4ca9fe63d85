// The frozen vectors of format v1, from tests/vectors/format-v1.json.
#pragma once

#include "helpers/test_key.hpp"

namespace ff::test {

struct FormatVector {
  KeySpec spec;

  // Intermediate values, which show where a mismatch starts.
  ByteString k;
  ByteString k_cycles;
  u32 radix = 0;  // with `length`, FF1's size; 0 where Sometimes-Recurse serves
  size_t length = 0;
  size_t run_count = 0;
  Shape first_runs;

  // A row for each case: y = P^m(x), and position = E(x).
  Bigs x;
  std::vector<Integer> m;
  Bigs position;
  Bigs y;
  std::vector<std::optional<i64>> small_m;  // m, where it fits
};

const std::vector<FormatVector>& format_vectors();

}  // namespace ff::test
