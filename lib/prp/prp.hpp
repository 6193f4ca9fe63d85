// PRP(key, S): the keyed cipher on [0, S), which is FF1 or Sometimes-Recurse according to S.
#pragma once

#include <optional>
#include <span>

#include "prp/cycle_walk.hpp"
#include "prp/sometimes_recurse.hpp"

namespace ff {

// FF1 is neither approved nor safe on fewer points.
inline constexpr u64 least_ff1_domain = 1000000;

// What every key on [0, last] shares.
template <class T>
struct Domain {
  explicit Domain(const T& last_value) : last(last_value) {
    if (!(last < least_ff1_domain - 1)) walk.emplace(last);
  }

  T last;
  std::optional<CycleWalk<T>> walk;  // absent where Sometimes-Recurse serves
};

template <class T>
class Prp {
 public:
  // The domain must outlive the cipher.
  Prp(const Domain<T>& domain, const Backend& backend, Bytes key)
      : domain_(&domain), aes_(backend, key) {
    if (domain.walk) static_cast<Block&>(prefix_) = domain.walk->prefix(aes_);
  }

  // Requires a Sometimes-Recurse domain.
  void precompute()
    requires std::same_as<T, u64>
  {
    tables_.emplace(aes_, small_size());
  }

  [[nodiscard]] T apply(Direction direction, T value) const {
    if (domain_->walk) return domain_->walk->apply(aes_, prefix_, direction, std::move(value));
    apply(direction, std::span(&value, 1));
    return value;
  }

  void apply(Direction direction, std::span<T> values) const {
    if (domain_->walk) {
      domain_->walk->apply(aes_, prefix_, direction, values);
    } else if constexpr (std::same_as<T, u64>) {
      tables_ ? tables_->apply(direction, values)
              : sometimes_recurse(aes_, small_size(), direction, values);
    }
  }

 private:
  [[nodiscard]] u32 small_size() const
    requires std::same_as<T, u64>
  {
    return static_cast<u32>(domain_->last + 1);
  }

  const Domain<T>* domain_;
  Aes aes_;
  Wiped<Block> prefix_{};
  std::optional<CipherTables> tables_;
};

}  // namespace ff
