// Fixed-width words, and the branch-free primitives that secret values are handled with.
#pragma once

#include <bit>
#include <concepts>
#include <cstddef>
#include <cstdint>

// Kernels are compiled with their own instruction-set flags. An ordinary inline function could
// leave such a copy for the linker to hand to every caller, so what kernels call is always inlined.
#define FF_INLINE [[gnu::always_inline]] inline

namespace ff {

static_assert(std::endian::native == std::endian::little, "ffperm needs a little-endian CPU");

using std::size_t;
using u8 = std::uint8_t;
using u16 = std::uint16_t;
using u32 = std::uint32_t;
using u64 = std::uint64_t;
using i64 = std::int64_t;
using u128 = __uint128_t;

template <class T>
concept Word = std::same_as<T, u64> || std::same_as<T, u128>;

template <Word T>
inline constexpr unsigned word_bits = 8 * sizeof(T);

FF_INLINE constexpr u64 low(u128 x) { return static_cast<u64>(x); }
FF_INLINE constexpr u64 high(u128 x) { return static_cast<u64>(x >> 64); }
FF_INLINE constexpr u128 join(u64 upper, u64 lower) { return u128{upper} << 64 | lower; }

// Hides a value from the optimiser, which would otherwise turn masks back into branches.
FF_INLINE u64 opaque(u64 x) {
  asm("" : "+r"(x));
  return x;
}

// All ones if a < b, else zero.
FF_INLINE u64 less_mask(u64 a, u64 b) { return opaque(-static_cast<u64>(a < b)); }
FF_INLINE u64 less_mask(u128 a, u128 b) {
  // a - b borrows if only b has the top bit, or if the top bits agree and the difference has it.
  const u64 borrow = (~high(a) & high(b)) | ((~high(a) | high(b)) & high(a - b));
  return opaque(-(borrow >> 63));
}

// x where the mask is all ones, and 0 where it is zero.
FF_INLINE u64 masked(u64 mask, u64 x) { return mask & x; }
FF_INLINE u128 masked(u64 mask, u128 x) { return join(mask & high(x), mask & low(x)); }

template <Word T>
FF_INLINE T select(u64 mask, T if_set, T if_clear) {
  return if_clear ^ masked(mask, if_set ^ if_clear);
}

// Shifts by a secret count below the word's width. The bits that cross between two words move in
// two steps, by 1 and by 63 - s, since a shift by 64 is undefined.
FF_INLINE u64 shift_left(u64 x, unsigned count) { return x << count; }
FF_INLINE u64 shift_right(u64 x, unsigned count) { return x >> count; }
FF_INLINE u128 shift_left(u128 x, unsigned count) {
  const unsigned s = count & 63;
  const u128 part = join(high(x) << s | low(x) >> 1 >> (63 - s), low(x) << s);
  return select(less_mask(u64{63}, count), part << 64, part);
}
FF_INLINE u128 shift_right(u128 x, unsigned count) {
  const unsigned s = count & 63;
  const u128 part = join(high(x) >> s, low(x) >> s | high(x) << 1 << (63 - s));
  return select(less_mask(u64{63}, count), part >> 64, part);
}

// The leading zero bits of x | 1.
FF_INLINE unsigned leading_zeros(u64 x) { return static_cast<unsigned>(__builtin_clzll(x | 1)); }
FF_INLINE unsigned leading_zeros(u128 x) {
  const u64 wide = less_mask(u64{0}, high(x));
  return leading_zeros(select(wide, high(x), low(x))) + static_cast<unsigned>(~wide & 64);
}

template <Word T>
struct DoubleWord {
  T upper;
  T lower;
};

FF_INLINE DoubleWord<u64> multiply(u64 a, u64 b) {
  const u128 product = u128{a} * b;
  return {high(product), low(product)};
}
FF_INLINE DoubleWord<u128> multiply(u128 a, u128 b) {
  const u128 bottom = u128{low(a)} * low(b);
  const u128 left = u128{high(a)} * low(b) + high(bottom);
  const u128 right = u128{low(a)} * high(b) + low(left);
  return {u128{high(a)} * high(b) + high(left) + high(right), join(low(right), low(bottom))};
}

// x + y, modulo the square of the word's range.
FF_INLINE DoubleWord<u64> add(DoubleWord<u64> x, u64 y) {
  const u128 sum = join(x.upper, x.lower) + y;
  return {high(sum), low(sum)};
}
FF_INLINE DoubleWord<u128> add(DoubleWord<u128> x, u128 y) {
  const u128 lower = x.lower + y;
  return {x.upper + (less_mask(lower, y) & 1), lower};
}

}  // namespace ff
