// The permutations of one secret, for any N and tweak, made on demand and kept if they recur.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "cipher/cache.hpp"
#include "key/permutation.hpp"

namespace ff {

// One m for all rows, or one for each.
struct RowSteps {
  std::function<Step(size_t row)> of;
  bool per_row = false;
};

// T is the value type of every N that it serves. It may be used by many threads at once.
template <class T>
class Keyring {
 public:
  // The secret must outlive the keyring.
  Keyring(const Backend& backend, const Secret& secret) : backend_(backend), secret_(secret) {}

  // In place, under the permutation of [0, last] with this tweak. values[i] takes steps.of(i).
  void iterate(const T& last, std::string_view tweak, std::span<T> values,
               const RowSteps& steps) const;

  [[nodiscard]] std::optional<T> distance(const T& last, std::string_view tweak, const T& x,
                                          const T& y) const;

 private:
  struct Keyed {
    Keyed(std::shared_ptr<const Family<T>> of, Bytes tweak)
        : family(std::move(of)), permutation(*family, tweak) {}

    std::shared_ptr<const Family<T>> family;
    Permutation<T> permutation;
  };

  [[nodiscard]] std::shared_ptr<const Family<T>> family(const T& last) const;
  // Null if so few rows are better served without it.
  [[nodiscard]] std::shared_ptr<const Keyed> keyed(const T& last, std::string_view tweak,
                                                   size_t rows) const;
  [[nodiscard]] bool missed_lately(std::string_view name) const;

  const Backend& backend_;
  const Secret& secret_;
  Cache<Family<T>, 32> families_;
  Cache<Keyed, Word<T> ? 128 : 1> permutations_;
  mutable std::array<std::atomic<u32>, 256> misses_{};  // hashes of names
};

}  // namespace ff
