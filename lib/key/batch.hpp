// Running a batch in pieces that stay in the cache, over threads, with all-or-nothing output.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "support/big.hpp"
#include "support/parallel.hpp"

namespace ff {

// Calls compute(first, values) to fill each piece of the result, then store(i, value) for each
// value in it. `store` does not throw. Over words, `compute` may throw only in a thread's first
// piece, when the back end readies itself; for_pieces then keeps the output whole or untouched.
template <class T, class Compute, class Store>
void run_batch(size_t count, unsigned threads, const Compute& compute, const Store& store) {
  if constexpr (Word<T>) {
    constexpr size_t piece_size = 16384 / sizeof(T);  // half of a first-level cache
    for_pieces(count, piece_size, threads, [&](size_t first, size_t size) {
      std::array<T, piece_size> values;
      compute(first, std::span(values).first(size));
      const Store local = store;  // the output cannot alias a copy
      for (size_t i = 0; i < size; ++i) local(first + i, values[i]);
    });
  } else {
    // Any operation on a Big can run out of memory, so nothing is stored until all are done.
    constexpr size_t piece_size = 64;  // enough to fill the lanes of prp/lockstep.hpp
    std::vector<T> values(count);
    for_pieces(count, piece_size, threads, [&](size_t first, size_t size) {
      compute(first, std::span(values).subspan(first, size));
    });
    for (size_t i = 0; i < count; ++i) store(i, values[i]);
  }
}

}  // namespace ff
