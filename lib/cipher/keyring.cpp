#include "cipher/keyring.hpp"

namespace ff {
namespace {

// The key in a cache. Only a Big varies in width, so only its width is needed to keep them apart.
template <class T>
std::string name_of(const T& last, std::string_view tweak = {}) {
  const size_t width = Word<T> ? sizeof(T) : byte_length_vartime(last);
  std::string name = Word<T> ? "" : std::to_string(width) + ':';
  name.reserve(name.size() + width + tweak.size());
  name.resize(name.size() + width);
  to_bytes(last, std::span(reinterpret_cast<u8*>(name.data()), name.size()).last(width));
  name += tweak;
  return name;
}

}  // namespace

template <class T>
std::shared_ptr<const Family<T>> Keyring<T>::family(const T& last) const {
  const std::string name = name_of(last);
  if (auto found = families_.find(name)) return found;
  return families_.add(name, backend_, secret_, Big(last) + 1, Shape());
}

template <class T>
bool Keyring<T>::missed_lately(std::string_view name) const {
  const size_t hash = std::hash<std::string_view>()(name);
  const auto mark = static_cast<u32>(hash >> 32);
  return misses_[hash % misses_.size()].exchange(mark, std::memory_order_relaxed) == mark;
}

// A Permutation draws all of its ln N cycles, where Family::iterate draws a few for each value. In
// words they are drawn as a batch, and soon repay the work. Beyond, they are drawn one by one, and
// take up to megabytes, so the cache keeps only a few.
template <class T>
auto Keyring<T>::keyed(const T& last, std::string_view tweak, size_t rows) const
    -> std::shared_ptr<const Keyed> {
  const std::string name = name_of(last, tweak);
  if (auto found = permutations_.find(name)) return found;
  const bool repays =
      Word<T> ? rows >= 4 || missed_lately(name) : rows >= bit_length_vartime(last) / 4;
  return repays ? permutations_.add(name, family(last), as_bytes(tweak)) : nullptr;
}

template <class T>
void Keyring<T>::iterate(const T& last, std::string_view tweak, std::span<T> values,
                         const RowSteps& steps) const {
  const std::shared_ptr<const Keyed> key = keyed(last, tweak, values.size());
  if (!key) {
    const std::shared_ptr<const Family<T>> all = family(last);
    for (size_t i = 0; i < values.size(); ++i) {
      values[i] = all->iterate(as_bytes(tweak), values[i], steps.of(i));
    }
  } else if (steps.per_row) {
    key->permutation.iterate(values, steps.of);
  } else {
    key->permutation.iterate(values, steps.of(0));
  }
}

template <class T>
std::optional<T> Keyring<T>::distance(const T& last, std::string_view tweak, const T& x,
                                      const T& y) const {
  constexpr size_t always_repays = ~size_t{0};
  return keyed(last, tweak, always_repays)->permutation.distance(x, y);
}

template class Keyring<u64>;
template class Keyring<u128>;
template class Keyring<Big>;

}  // namespace ff
