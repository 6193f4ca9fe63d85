// Iterating many permutations of one secret, each on a single value: Family::iterate, for rows that
// each have their own N or tweak, run side by side. Variable-time.
#pragma once

#include <initializer_list>
#include <vector>

#include "cycles/step.hpp"
#include "key/row_hasher.hpp"
#include "key/secret.hpp"
#include "prp/lockstep.hpp"
#include "prp/sometimes_recurse_rows.hpp"

namespace ff {

// T is u64, u128 or Big, as for a Family. The shape is `random`.
template <class T>
class OneOffs {
 public:
  // More rows than this would no longer stay in the processor's cache.
  static constexpr size_t capacity = 1024;

  OneOffs(const RowKernels& kernels, const Secret& secret);

  [[nodiscard]] size_t size() const { return rows_.size(); }

  // Adds x <= last, under the tweak that the parts make up. Requires that size() < capacity, and
  // that `last` has at most max_lockstep_bits.
  void add(const T& last, std::initializer_list<Bytes> tweak, T x, const Step& m);

  // Calls store(i, y) with the iterate of the i-th row that was added, and starts again.
  template <class Store>
  void finish(const Store& store) {
    run();
    for (size_t i = 0; i < rows_.size(); ++i) store(i, std::move(rows_[i].value));
    rows_.clear();
    domains_.clear();
    messages_.data.clear();
    messages_.offsets.resize(1);
  }

 private:
  struct Row {
    T value;
    Step m;
    const LockstepDomain<T>* domain;  // null where Sometimes-Recurse serves
    u32 small_size;                   // N, in that case
  };
  // The search for the cycle that holds a row's position.
  struct Search {
    size_t row;
    T start;
    std::array<T, 2> counters;
  };

  const LockstepDomain<T>* domain_of(const T& last);
  void run();
  void apply_ff1(Direction direction);
  void advance_positions();
  bool advance_or_skip_cycle(Search& search, size_t drawn);

  const RowKernels& kernels_;
  RowHasher hasher_;
  WipedVector<Row> rows_;
  std::vector<LockstepDomain<T>> domains_;
  std::array<u16, 64> recent_domains_{};  // indexes, by a hash of N
  OwnedStrings messages_;
  WipedVector<Digest> keys_;
  std::vector<Walker<T>> walkers_;
  SometimesRecurseRows small_rows_;
  WipedVector<Search> searches_;
};

}  // namespace ff
