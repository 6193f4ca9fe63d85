#include "key/key.hpp"

#include "support/error.hpp"

namespace ff {

void check_domain(const Big& n) {
  const size_t bits = bit_length_vartime(n);
  if (bits == 0) throw Error(Cause::empty_domain);
  if (bits > max_domain_bits && n > power(2, max_domain_bits)) throw Error(Cause::domain_too_large);
}

Key::AnyTier Key::make_tier(const Backend& backend, const Secret& secret, const Big& n,
                            const Settings& settings) {
  check_domain(n);
  if (settings.precompute && n >= least_ff1_domain) throw Error(Cause::precompute);
  return with_value_type(n, [&]<class T>(std::type_identity<T>) {
    return AnyTier(std::in_place_type<Tier<T>>, backend, secret, n, settings);
  });
}

Key::Key(const Backend& backend, const Secret& secret, const Big& n, const Settings& settings)
    : tier_(make_tier(backend, secret, n, settings)) {
  if (settings.precompute) std::get<Tier<u64>>(tier_).permutation.precompute();
}

}  // namespace ff
