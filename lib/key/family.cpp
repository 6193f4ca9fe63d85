#include "key/family.hpp"

#include "cycles/ccl.hpp"
#include "cycles/rnd2.hpp"

namespace ff {
namespace {

template <class T>
T last_of(const Big& n) {
  if constexpr (Word<T>) {
    std::array<u8, sizeof(T) + 1> bytes{};  // n may be the word's whole range
    to_bytes(n, bytes);
    return from_bytes<T>(bytes) - 1;
  } else {
    return n - 1;
  }
}

// The domain of the cipher that the cycle lengths are drawn with: W = max(N, 2^64) points.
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
      domain_(last_of<T>(n)),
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
  const size_t bits = bit_length_vartime(last());
  CodedPermutation<T> cycles;
  cycles.reserve(bits + 4);
  const size_t likely = (bits / 10 + 1) * 8;  // just above ln N = 0.69 bits, in whole vectors
  draw_cycles(keys, likely, [&](const T& start, const T& last_offset) {
    cycles.append_cycle(start, last_offset);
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
