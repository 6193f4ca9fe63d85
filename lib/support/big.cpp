#include "support/big.hpp"

namespace ff {
namespace {

// Holds the product of two inline Bigs, and the word more that a division needs.
using Product = Limbs<2 * Big::inline_limbs + 1>;

// out[0, count) += words * factor. Returns the carry.
u64 add_multiple(u64* out, const u64* words, size_t count, u64 factor) {
  u64 carry = 0;
  for (size_t i = 0; i < count; ++i) {
    const u128 sum = u128{words[i]} * factor + out[i] + carry;
    out[i] = low(sum);
    carry = high(sum);
  }
  return carry;
}

// out[0, count) -= words * factor. Returns the borrow.
u64 subtract_multiple(u64* out, const u64* words, size_t count, u64 factor) {
  u64 borrow = 0;
  for (size_t i = 0; i < count; ++i) {
    const u128 product = u128{words[i]} * factor + borrow;
    borrow = high(product) + (out[i] < low(product) ? 1 : 0);
    out[i] -= low(product);
  }
  return borrow;
}

// Requires that `addend` has no more words than the product.
void multiply_into(Product& out, LimbSpan a, LimbSpan b, LimbSpan addend) {
  out.resize(a.size() + b.size() + 1);
  for (size_t i = 0; i < out.size(); ++i) out[i] = i < addend.size() ? addend[i] : 0;
  for (size_t i = 0; i < a.size(); ++i) {
    u64 carry = add_multiple(out.data() + i, b.data(), b.size(), a[i]);
    for (size_t at = i + b.size(); carry != 0; ++at) {
      carry = __builtin_add_overflow(out[at], carry, &out[at]) ? 1 : 0;
    }
  }
  out.drop_leading_zeros();
}

// Words [end - 1] and [end - 2] of a number after a left shift, where words below 0 are zeros.
u128 top_two(const u64* words, size_t end, unsigned shift) {
  const u64 second = end > 1 ? words[end - 2] : 0;
  const u64 third = end > 2 ? words[end - 3] : 0;
  return join(words[end - 1], second) << shift | third >> 1 >> (63 - shift);
}

// Long division, which leaves the remainder in `rest`. Each word of the quotient is estimated from
// the top words, scaled so that the divisor's has its top bit set. The estimate is then at most two
// too high (Knuth, TAOCP 4.3.1, Theorem B). `quotient` may be null.
template <class Quotient>
void divide_in_place(Product& rest, LimbSpan divisor, Quotient* quotient) {
  const size_t n = divisor.size();
  if (rest.size() < n) return;
  const unsigned shift = leading_zeros(divisor.back());
  const u64 top = high(top_two(divisor.data(), n, shift));
  rest.push_back(0);
  if (quotient != nullptr) quotient->resize(rest.size() - n);
  for (size_t at = rest.size() - n; at-- > 0;) {
    u64* const window = rest.data() + at;
    const u128 head = top_two(window, n + 1, shift);
    u64 digit = high(head) >= top ? ~u64{0} : low(head / top);
    if (digit != 0) window[n] -= subtract_multiple(window, divisor.data(), n, digit);
    for (; window[n] != 0; --digit) window[n] += add_multiple(window, divisor.data(), n, 1);
    if (quotient != nullptr) (*quotient)[at] = digit;
  }
  rest.drop_leading_zeros();
  if (quotient != nullptr) quotient->drop_leading_zeros();
}

}  // namespace

Big::Big(Bytes big_endian) {
  big_endian = without_leading_zeros_vartime(big_endian);
  limbs_.resize((big_endian.size() + 7) / 8);
  for (size_t i = 0; i < limbs_.size(); ++i) {
    limbs_[i] = from_bytes<u64>(big_endian.first(big_endian.size() - 8 * i));
  }
}

Big& Big::operator+=(const Big& other) {
  const size_t size = other.limbs_.size();
  while (limbs_.size() < size) limbs_.push_back(0);
  u64 carry = add_multiple(limbs_.data(), other.limbs_.data(), size, 1);
  for (size_t i = size; carry != 0 && i < limbs_.size(); ++i) carry = ++limbs_[i] == 0 ? 1 : 0;
  if (carry != 0) limbs_.push_back(carry);
  return *this;
}

Big& Big::operator-=(const Big& other) {
  const size_t size = other.limbs_.size();
  u64 borrow = subtract_multiple(limbs_.data(), other.limbs_.data(), size, 1);
  for (size_t i = size; borrow != 0; ++i) borrow = limbs_[i]-- == 0 ? 1 : 0;
  limbs_.drop_leading_zeros();
  return *this;
}

Big operator*(const Big& a, const Big& b) {
  Product product;
  multiply_into(product, a.limbs(), b.limbs(), {});
  return Big(LimbSpan(product.data(), product.size()));
}

Big multiply_add_modulo(const Big& a, const Big& b, const Big& addend, const Big& modulus) {
  Product rest;
  multiply_into(rest, a.limbs(), b.limbs(), addend.limbs());
  divide_in_place<Product>(rest, modulus.limbs(), nullptr);
  return Big(LimbSpan(rest.data(), rest.size()));
}

Division<Big> divide(const Big& a, const Big& b) {
  Product rest;
  rest.assign(a.limbs_.data(), a.limbs_.size());
  Division<Big> result;
  divide_in_place(rest, b.limbs(), &result.quotient.limbs_);
  result.remainder.limbs_.assign(rest.data(), rest.size());
  return result;
}

Big operator/(const Big& a, const Big& b) { return divide(a, b).quotient; }
Big operator%(const Big& a, const Big& b) { return a < b ? a : divide(a, b).remainder; }

void Big::multiply_add(u64 factor, u64 addend) {
  for (size_t i = 0; i < limbs_.size(); ++i) {
    const u128 sum = u128{limbs_[i]} * factor + addend;
    limbs_[i] = low(sum);
    addend = high(sum);
  }
  if (addend != 0) limbs_.push_back(addend);
  limbs_.drop_leading_zeros();
}

u64 Big::divide_by(u64 divisor) {
  u64 rest = 0;
  for (size_t i = limbs_.size(); i-- > 0;) {
    const u64 word = limbs_[i];
    limbs_[i] = low(join(rest, word) / divisor);
    rest = word - limbs_[i] * divisor;
  }
  limbs_.drop_leading_zeros();
  return rest;
}

Big power(u64 base, size_t exponent) {
  Big result = 1;
  while (exponent > 0) {
    u64 factor = 1;  // as many factors as fit a word
    for (; exponent > 0 && high(u128{factor} * base) == 0; --exponent) factor *= base;
    result.multiply_add(factor, 0);
  }
  return result;
}

void to_bytes(const Big& value, std::span<u8> out) {
  for (size_t i = 0; !out.empty(); ++i) {
    const size_t size = std::min(sizeof(u64), out.size());
    to_bytes(value.limb(i), out.last(size));
    out = out.first(out.size() - size);
  }
}

Division<Big> Modulus<Big>::divide(const Big& x) const { return ff::divide(x, size_); }

Big Modulus<Big>::add(const Big& a, const Big& b) const {
  Big sum = a + b;
  if (sum >= size_) sum -= size_;
  return sum;
}

Big Modulus<Big>::subtract(const Big& a, const Big& b) const {
  return a < b ? a + size_ - b : a - b;
}

}  // namespace ff
