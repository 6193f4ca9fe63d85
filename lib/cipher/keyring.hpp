// The permutations of one secret, for any N and tweak. A key that recurs is drawn whole and kept,
// and a small domain's gets look-up tables once its rows would have paid for them.
#pragma once

#include <atomic>
#include <functional>
#include <optional>

#include "key/permutation.hpp"
#include "support/cache.hpp"

namespace ff {

// One m for all rows, or one for each.
struct RowSteps {
  std::function<Step(size_t row)> of;
  bool per_row = false;
};

inline constexpr size_t max_table_bytes = size_t{64} << 20;  // for each cipher

// T is the value type of every N that it serves. It may be used by many threads at once.
template <class T>
class Keyring {
 public:
  using Key = std::shared_ptr<const Permutation<T>>;

  // How a caller would use a key.
  struct Use {
    size_t rows;
    size_t rows_soon;  // those, and the rows that are likely to follow in the same call
    bool has_lanes;    // whether the rows can instead go side by side with those of other keys
  };

  struct Choice {
    Key key;
    bool has_tables = false;
  };

  // The secret must outlive the keyring.
  Keyring(const Backend& backend, const Secret& secret, bool tables)
      : backend_(backend), secret_(secret), tables_allowed_(tables) {}

  // The permutation of [0, last] with this tweak, or null if the rows are quicker without it.
  [[nodiscard]] Choice key_for(const T& last, std::string_view tweak, const Use& use) const;

  // The same, whatever it costs.
  [[nodiscard]] Key key(const T& last, std::string_view tweak) const;

  [[nodiscard]] std::shared_ptr<const Family<T>> family(const T& last) const;

 private:
  struct Keyed {
    Keyed(std::shared_ptr<const Family<T>> of, Bytes tweak)
        : family(std::move(of)), permutation(*family, tweak) {}

    std::shared_ptr<const Family<T>> family;
    Permutation<T> permutation;
  };

  // Takes over `bytes` of the budget, and gives them back when it goes.
  struct Tabled : Keyed {
    Tabled(std::shared_ptr<const Family<T>> of, Bytes tweak, std::shared_ptr<void> bytes)
        : Keyed(std::move(of), tweak), lease(std::move(bytes)) {
      this->permutation.precompute();
    }

    std::shared_ptr<void> lease;
  };

  [[nodiscard]] Key tabled(u64 last, const std::string& name, std::string_view tweak,
                           const Use& use) const;
  // The rows that the key of this name has had lately. Names that collide start each other again.
  [[nodiscard]] std::atomic<u64>& tally_of(std::string_view name) const;

  static constexpr bool has_small_domains = std::same_as<T, u64>;

  const Backend& backend_;
  const Secret& secret_;
  bool tables_allowed_;
  mutable std::atomic<size_t> table_bytes_ = 0;
  Cache<Family<T>, 32> families_;
  Cache<Keyed, Word<T> ? 128 : 1> permutations_;  // a key beyond words takes up to megabytes
  Cache<Tabled, has_small_domains ? 256 : 1> tables_;
  // The upper half of each is from the name's hash, and the lower half is the count.
  mutable std::array<std::atomic<u64>, Word<T> ? 2048 : 1> tallies_{};
};

}  // namespace ff
