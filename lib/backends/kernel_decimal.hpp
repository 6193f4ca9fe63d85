// Decimal text to FF1's halves and back, a vector at a time.
#pragma once

#include "backends/kernel_lanes.hpp"
#include "support/decimal.hpp"

namespace ff::kernel {

template <class Isa>
u64 parse_decimal(FeistelTile& tile) {
  const size_t count = tile.count;
  typename Isa::Words strays{};
  for (u64* const half : tile.halves) {
    for (size_t i = count; i % FeistelTile::padding != 0; ++i) half[i] = eight_zeros;
    for (size_t i = 0; i < count; i += lanes<Isa>) {
      const auto text = load<Isa>(half + i);
      strays |= non_digits(text);
      store(half + i, parse_eight_digits(text));
    }
  }
  u64 any = 0;
  for (size_t i = 0; i < lanes<Isa>; ++i) any |= strays[i];
  return any;
}

template <class Isa>
void print_decimal(FeistelTile& tile) {
  const size_t count = tile.count;
  for (u64* const half : tile.halves) {
    for (size_t i = 0; i < count; i += lanes<Isa>) {
      store(half + i, print_eight_digits(load<Isa>(half + i)));
    }
  }
}

}  // namespace ff::kernel
