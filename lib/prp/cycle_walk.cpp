#include "prp/cycle_walk.hpp"

#include <array>

#include "support/declassify.hpp"

namespace ff {
namespace {

// Under 2% of FF1's results fall outside the domain and must be enciphered again. Gathering them
// from this many values gives enough to fill the kernel's vectors.
constexpr size_t walk_group = 2048;

// FF1 on the smallest domain of strings that covers [0, last]: the least even length n with 65536^n
// > last, and the least radix with radix^n > last, found a bit at a time.
template <class Half, class T>
Feistel<Half> covering(const T& last) {
  const size_t length = 2 * ((bit_length_vartime(last) + 31) / 32);
  u32 too_small = 0;
  for (u32 bit = u32{1} << 15; bit > 0; bit >>= 1) {
    if (power_minus_one<T>(too_small | bit, length) < last) too_small |= bit;
  }
  return {too_small + 1, length};
}

}  // namespace

template <class T>
CycleWalk<T>::CycleWalk(const T& last)
    : last_(last),
      feistel_(covering<Half>(last)),
      exact_(power_minus_one<T>(size().radix, size().length) == last) {
  if constexpr (!Word<T>) {
    if (bit_length_vartime(last) <= max_lockstep_bits) lockstep_.emplace(last);
  }
}

template <class T>
inline Division<typename CycleWalk<T>::Half> CycleWalk<T>::split(const T& value) const {
  if constexpr (std::same_as<T, u128>) {
    return feistel_.plan().halves[1].divisor.divide({high(value), low(value)});
  } else {
    return feistel_.second_modulus().divide(value);
  }
}

template <class T>
inline T CycleWalk<T>::joined(const Half& first, const Half& second) const {
  return T{first} * (T{feistel_.second_modulus().last()} + 1) + second;
}

template <class T>
inline bool CycleWalk<T>::outside(const T& value) const {
  return declassify(less_mask(last_, value), Leak::cycle_walk_repeat) != 0;
}

template <class T>
T CycleWalk<T>::apply(const Aes& aes, const Block& prefix, Direction direction, T value) const {
  if constexpr (!Word<T>) {
    if (lockstep_) {
      Walker<Big> walker{&*lockstep_, nullptr, &value};
      walk_in_lockstep<Big>(aes, direction, {&walker, 1});
      return value;
    }
  }
  auto [first, second] = split(value);
  Half halves[2] = {std::move(first), std::move(second)};
  do {
    feistel_.apply(aes, direction, prefix, halves);
    value = joined(halves[0], halves[1]);
  } while (!exact_ && outside(value));
  return value;
}

// Fills the tile. Vectors cannot multiply the 64-bit halves of a u128.
template <class T>
template <Word W>
void CycleWalk<T>::split(const BatchKernels& kernels, std::span<W> values,
                         FeistelTile& tile) const {
  tile.count = values.size();
  if constexpr (std::same_as<W, u64>) {
    kernels.split_words(feistel_.plan().halves[1], values.data(), tile);
  } else {
    const CycleWalk local = *this;  // stores to the tile cannot alias a copy
    for (size_t i = 0; i < values.size(); ++i) {
      const Division<u64> halves = local.split(values[i]);
      tile.halves[0][i] = halves.quotient;
      tile.halves[1][i] = halves.remainder;
    }
  }
}

// Returns 0 if no value lies outside.
template <class T>
template <Word W>
u64 CycleWalk<T>::join(const BatchKernels& kernels, const FeistelTile& tile,
                       std::span<W> values) const {
  u64 any_outside = 0;
  if constexpr (std::same_as<W, u64>) {
    any_outside = kernels.join_words(feistel_.plan().halves[1], last_, tile, values.data());
  } else {
    const CycleWalk local = *this;  // stores to `values` cannot alias a copy
    for (size_t i = 0; i < values.size(); ++i) {
      const T value = local.joined(tile.halves[0][i], tile.halves[1][i]);
      any_outside |= less_mask(local.last_, value);
      values[i] = value;
    }
  }
  return any_outside;
}

// FF1 once on each value. Returns whether any then lies outside.
template <class T>
template <Word W>
bool CycleWalk<T>::step(const Aes& aes, const Block& prefix, Direction direction,
                        std::span<W> values) const {
  const BatchKernels& kernels = aes.backend().batch;
  FeistelTile tile;
  tile.shared_prefix = prefix;
  tile.prefix_per_value = false;
  u64 any_outside = 0;
  while (!values.empty()) {
    const std::span<W> part = values.first(std::min(values.size(), FeistelTile::capacity));
    split(kernels, part, tile);
    aes.feistel(feistel_.plan(), direction, tile);
    any_outside |= join(kernels, tile, part);
    values = values.subspan(part.size());
  }
  return declassify(any_outside, Leak::cycle_walk_repeat) != 0;
}

// Steps the values that lie outside, at most walk_group of them, until none does.
template <class T>
template <Word W>
void CycleWalk<T>::walk_back(const Aes& aes, const Block& prefix, Direction direction,
                             std::span<W> values) const {
  std::array<u16, FeistelTile::capacity> places;
  std::array<T, FeistelTile::capacity> strays;
  size_t count = 0;
  for (size_t next = 0; next < values.size() || count > 0;) {
    for (; next < values.size() && count < strays.size(); ++next) {
      if (!outside(values[next])) continue;
      places[count] = static_cast<u16>(next);
      strays[count++] = values[next];
    }
    step(aes, prefix, direction, std::span(strays).first(count));
    size_t still = 0;
    for (size_t i = 0; i < count; ++i) {
      values[places[i]] = strays[i];
      if (!outside(strays[i])) continue;
      places[still] = places[i];
      strays[still++] = strays[i];
    }
    count = still;
  }
}

template <class T>
void CycleWalk<T>::apply(const Aes& aes, const Block& prefix, Direction direction,
                         std::span<T> values) const {
  if constexpr (Word<T>) {
    while (!values.empty()) {
      const std::span<T> group = values.first(std::min(values.size(), walk_group));
      if (step(aes, prefix, direction, group)) walk_back(aes, prefix, direction, group);
      values = values.subspan(group.size());
    }
  } else if (lockstep_) {
    std::array<Walker<Big>, RowKeys::capacity> walkers;
    for (size_t count = 0; !values.empty(); values = values.subspan(count)) {
      count = std::min(values.size(), walkers.size());
      for (size_t i = 0; i < count; ++i) walkers[i] = {&*lockstep_, nullptr, &values[i]};
      walk_in_lockstep<Big>(aes, direction, std::span(walkers).first(count));
    }
  } else {
    for (T& value : values) value = apply(aes, prefix, direction, value);
  }
}

template class CycleWalk<u64>;
template class CycleWalk<u128>;
template class CycleWalk<Big>;

}  // namespace ff
