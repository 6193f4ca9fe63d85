#include "key/permutation.hpp"

namespace ff {

template <class T>
void Permutation<T>::iterate(std::span<T> values, const Step& m) const {
  if (values.size() == 1) {
    values[0] = iterate(values[0], m);
    return;
  }
  cipher_.apply(Direction::encrypt, values);
  cycles_.advance(values, m);
  cipher_.apply(Direction::decrypt, values);
}

template <class T>
Shape Permutation<T>::cycle_structure() const {
  const auto runs = cycles_.runs();
  Shape shape;
  for (size_t i = 0; i < runs.size(); ++i) {
    const Big end = i + 1 < runs.size() ? Big(runs[i + 1].start) : Big(last()) + 1;
    const Big length = Big(runs[i].length.last()) + 1;
    shape.push_back({length, (end - runs[i].start) / length});
  }
  return shape;
}

template <class T>
std::optional<T> Permutation<T>::distance(const T& x, const T& y) const {
  const Place<T> from = cycles_.locate(position(x));
  const Place<T> to = cycles_.locate(position(y));
  if (from.cycle_start != to.cycle_start) return std::nullopt;
  return from.length.subtract(to.offset, from.offset);
}

template <class T>
Permutation<T>::Orbit::Orbit(const Permutation& permutation, const T& x, const Step& start,
                             const Step& step)
    : cipher_(permutation.cipher_),
      place_(permutation.cycles_.locate(permutation.position(x))),
      start_(start.modulo(place_.length)),
      step_(step.modulo(place_.length)) {}

template <class T>
void Permutation<T>::Orbit::fill(size_t first, std::span<T> values) const {
  const Modulus<T> length = place_.length;
  const T cycle_start = place_.cycle_start;
  // Odd and even terms go separately, so that an addition does not wait for the one before.
  const T two_steps = length.add(step_, step_);
  T even =
      length.add(length.add(place_.offset, start_), length.product(length.reduce(first), step_));
  T odd = length.add(even, step_);
  size_t i = 0;
  for (; i + 1 < values.size(); i += 2) {
    values[i] = cycle_start + even;
    values[i + 1] = cycle_start + odd;
    even = length.add(even, two_steps);
    odd = length.add(odd, two_steps);
  }
  if (i < values.size()) values[i] = cycle_start + even;
  cipher_.apply(Direction::decrypt, values);
}

template class Permutation<u64>;
template class Permutation<u128>;
template class Permutation<Big>;

}  // namespace ff
