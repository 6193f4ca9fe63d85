#include "key/family.hpp"

#include "cycles/ccl.hpp"
#include "cycles/rnd2.hpp"

namespace ff {
namespace {

// W = max(N, 2^64).
template <class T>
Domain<T> counter_domain(const Domain<T>& domain) {
  if constexpr (std::same_as<T, u64>) {
    static const Domain<u64> words(~u64{0});
    return words;
  } else {
    return domain;
  }
}

}  // namespace

template <class T>
Family<T>::Family(const Backend& backend, const Secret& secret, const Big& n, const Shape& shape)
    : backend_(backend),
      derivation_(secret, n, shape),
      domain_(narrow<T>(n - 1)),
      counter_(counter_domain(domain_)),
      cycle_limit_(cycle_limit(bit_length_vartime(n))) {
  if (shape.empty()) return;
  Big start;
  for (const ShapeRun& run : shape) {
    prescribed_.append(narrow<T>(start), narrow<T>(run.length - 1));
    start += run.length * run.count;
  }
}

template <class T>
template <class Visit>
void Family<T>::draw_cycles(const DerivedKeys& keys, size_t ahead, const Visit& visit) const {
  choose_cycle_lengths(last(), cycle_limit_, Rnd2<T>(counter_, backend_, keys.cycles(), ahead),
                       visit);
}

template <class T>
CodedPermutation<T> Family<T>::cycles(const DerivedKeys& keys) const {
  if (!prescribed_.empty()) return prescribed_;
  // There are about ln N cycles, and seldom more than log2 N.
  const size_t likely = bit_length_vartime(last()) + 4;
  CodedPermutation<T> cycles;
  cycles.reserve(likely);
  draw_cycles(keys, likely, [&](const T& start, const T& last_offset) {
    cycles.append(start, last_offset);
    return true;
  });
  return cycles;
}

template <class T>
T Family<T>::iterate(Bytes tweak, const T& x, const Step& m) const {
  const DerivedKeys derived = keys(tweak);
  const Prp<T> prp = cipher(derived);
  T z = prp.apply(Direction::encrypt, x);
  if (!prescribed_.empty()) return prp.apply(Direction::decrypt, prescribed_.advance(z, m));

  constexpr size_t draws_for_most_points = 4;  // each cycle takes half of what is left, on average
  draw_cycles(derived, draws_for_most_points, [&](const T& start, const T& last_offset) {
    const T offset = z - start;
    if (declassify(less_mask(last_offset, offset), Leak::run_loaded) != 0) return true;
    const Modulus<T> length(last_offset);
    z = Place<T>{start, offset, length}.after(m);
    return false;
  });
  return prp.apply(Direction::decrypt, z);
}

template class Family<u64>;
template class Family<u128>;
template class Family<Big>;

}  // namespace ff
