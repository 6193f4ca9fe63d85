#include "support/big.hpp"

#include <openssl/bn.h>
#include <openssl/err.h>

#include <climits>
#include <new>

namespace ff {
namespace {

static_assert(sizeof(BN_ULONG) == sizeof(u64));

// With valid operands, BIGNUM calls fail only for want of memory.
template <class Result>
Result checked(Result result) {
  if (!result) {
    ERR_clear_error();  // the queue is shared with the program's own use of OpenSSL
    throw std::bad_alloc();
  }
  return result;
}

// Temporaries for one operation; freeing them wipes them.
auto scratch() {
  return std::unique_ptr<BN_CTX, decltype(&BN_CTX_free)>(checked(BN_CTX_new()), BN_CTX_free);
}

}  // namespace

void Big::Release::operator()(BIGNUM* number) const { BN_clear_free(number); }

Big::Big(u128 value) : number_(checked(BN_new())) {
  if (value == 0) return;
  std::array<u8, sizeof value> bytes{};
  to_bytes(value, bytes);
  checked(BN_bin2bn(bytes.data(), bytes.size(), number_.get()));
}

Big::Big(Bytes big_endian) : number_(checked(BN_new())) {
  if (big_endian.empty()) return;
  checked(big_endian.size() <= INT_MAX);
  checked(BN_bin2bn(big_endian.data(), static_cast<int>(big_endian.size()), number_.get()));
}

Big::Big(const Big& other) : number_(checked(BN_dup(other.number_.get()))) {}

Big& Big::operator=(const Big& other) {
  if (this != &other) *this = Big(other);
  return *this;
}

Big& Big::operator+=(const Big& other) {
  checked(BN_uadd(number_.get(), number_.get(), other.number_.get()));
  return *this;
}

Big& Big::operator-=(const Big& other) {
  checked(BN_usub(number_.get(), number_.get(), other.number_.get()));
  return *this;
}

Big operator*(const Big& a, const Big& b) {
  Big product;
  checked(BN_mul(product.number_.get(), a.number_.get(), b.number_.get(), scratch().get()));
  return product;
}

Division<Big> divide(const Big& a, const Big& b) {
  Division<Big> result;
  checked(BN_div(result.quotient.number_.get(), result.remainder.number_.get(), a.number_.get(),
                 b.number_.get(), scratch().get()));
  return result;
}

Big operator/(const Big& a, const Big& b) { return divide(a, b).quotient; }
Big operator%(const Big& a, const Big& b) { return divide(a, b).remainder; }

std::strong_ordering operator<=>(const Big& a, const Big& b) {
  return BN_ucmp(a.number_.get(), b.number_.get()) <=> 0;
}

void Big::multiply_add(u64 factor, u64 addend) {
  checked(BN_mul_word(number_.get(), factor));
  checked(BN_add_word(number_.get(), addend));
}

u64 Big::divide_by(u64 divisor) {
  const u64 remainder = BN_div_word(number_.get(), divisor);
  checked(remainder < divisor);
  return remainder;
}

Big power(u64 base, size_t exponent) {
  Big result;
  checked(BN_exp(result.number_.get(), Big(base).number_.get(), Big(exponent).number_.get(),
                 scratch().get()));
  return result;
}

size_t bit_length_vartime(const Big& value) {
  return static_cast<size_t>(BN_num_bits(value.number_.get()));
}

void to_bytes(const Big& value, std::span<u8> out) {
  BN_bn2binpad(value.number_.get(), out.data(), static_cast<int>(out.size()));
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
