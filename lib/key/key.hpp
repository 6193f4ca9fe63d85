// A permutation for any N, in the narrowest arithmetic that holds its values.
#pragma once

#include <variant>

#include "key/permutation.hpp"

namespace ff {

inline constexpr size_t max_domain_bits = 4096;

// Throws unless 1 <= n <= 2^4096.
void check_domain(const Big& n);

// Returns work(std::type_identity<T>()) for the type T that values below n take.
template <class Work>
decltype(auto) with_value_type(const Big& n, const Work& work) {
  size_t bits = bit_length_vartime(n);
  if (bits > 64) bits = bit_length_vartime(n - 1);  // it allocates, so only where it can matter
  if (bits <= 64) return work(std::type_identity<u64>());
  if (bits <= 128) return work(std::type_identity<u128>());
  return work(std::type_identity<Big>());
}

class Key {
 public:
  struct Settings {
    Bytes tweak;  // at most max_tweak_bytes long
    Shape shape;  // canonical, or empty for `random`
    bool precompute = false;
  };

  Key(const Backend& backend, const Secret& secret, const Big& n, const Settings& settings);

  // The permutation if its values are Ts, else null.
  template <class T>
  [[nodiscard]] const Permutation<T>* as() const {
    const auto* tier = std::get_if<Tier<T>>(&tier_);
    return tier != nullptr ? &tier->permutation : nullptr;
  }

  // Returns work(permutation).
  template <class Work>
  decltype(auto) visit(const Work& work) const {
    return std::visit([&](const auto& tier) { return work(tier.permutation); }, tier_);
  }

 private:
  template <class T>
  struct Tier {
    Tier(const Backend& backend, const Secret& secret, const Big& n, const Settings& settings)
        : family(backend, secret, n, settings.shape), permutation(family, settings.tweak) {}

    Family<T> family;
    Permutation<T> permutation;
  };
  using AnyTier = std::variant<Tier<u64>, Tier<u128>, Tier<Big>>;

  static AnyTier make_tier(const Backend& backend, const Secret& secret, const Big& n,
                           const Settings& settings);

  AnyTier tier_;
};

}  // namespace ff
