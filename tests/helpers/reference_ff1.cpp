#include "reference_ff1.hpp"

#include <openssl/bn.h>
#include <openssl/evp.h>

#include <algorithm>
#include <memory>
#include <stdexcept>

namespace ff::reference {
namespace {

using std::size_t;
using ByteString = std::vector<std::uint8_t>;
using Number = std::unique_ptr<BIGNUM, decltype(&BN_free)>;

void require(bool succeeded) {
  if (!succeeded) throw std::runtime_error("OpenSSL failed in the FF1 reference");
}

Number number(BN_ULONG value) {
  Number result(BN_new(), BN_free);
  require(result && BN_set_word(result.get(), value) == 1);
  return result;
}

// The standard's CIPH_K.
class Cipher {
 public:
  explicit Cipher(Octets key, bool forward = true)
      : context_(EVP_CIPHER_CTX_new(), EVP_CIPHER_CTX_free) {
    const EVP_CIPHER* const kind = key.size() == 16   ? EVP_aes_128_ecb()
                                   : key.size() == 24 ? EVP_aes_192_ecb()
                                                      : EVP_aes_256_ecb();
    require(context_ &&
            EVP_CipherInit_ex(context_.get(), kind, nullptr, key.data(), nullptr,
                              forward ? 1 : 0) == 1 &&
            EVP_CIPHER_CTX_set_padding(context_.get(), 0) == 1);
  }

  AesBlock operator()(const AesBlock& in) const {
    AesBlock out{};
    int written = 0;
    require(EVP_CipherUpdate(context_.get(), out.data(), &written, in.data(), 16) == 1);
    return out;
  }

 private:
  std::unique_ptr<EVP_CIPHER_CTX, decltype(&EVP_CIPHER_CTX_free)> context_;
};

AesBlock xored(AesBlock block, Octets other) {
  for (size_t i = 0; i < block.size(); ++i) block[i] ^= other[i];
  return block;
}

// Appends [x]^size.
void append(ByteString& string, const Number& x, size_t size) {
  string.resize(string.size() + size);
  require(BN_bn2binpad(x.get(), &string[string.size() - size], static_cast<int>(size)) >= 0);
}

// Algorithm 1.
Number num(std::uint32_t radix, const Digits& digits) {
  Number x = number(0);
  for (const std::uint16_t digit : digits) {
    require(BN_mul_word(x.get(), radix) == 1 && BN_add_word(x.get(), digit) == 1);
  }
  return x;
}

// Algorithm 3.
Digits str(std::uint32_t radix, size_t m, const Number& x) {
  Digits digits(m);
  while (m-- > 0) digits[m] = static_cast<std::uint16_t>(BN_div_word(x.get(), radix));
  return digits;
}

// Algorithm 6.
AesBlock prf(const Cipher& cipher, Octets string) {
  AesBlock y{};
  for (; !string.empty(); string = string.subspan(16)) y = cipher(xored(y, string));
  return y;
}

// What Algorithms 7 and 8 share, under the standard's names.
class Rounds {
 public:
  // Steps 1 and 3 to 5.
  Rounds(Octets key, std::uint32_t radix, Octets tweak, size_t n)
      : cipher_(key), radix_(radix), tweak_(tweak), p_{1, 2, 1} {
    const size_t u = n / 2;
    require(context_ != nullptr);
    for (const size_t m : {u, n - u}) {
      moduli_.push_back(number(0));
      require(BN_exp(moduli_.back().get(), number(radix).get(), number(m).get(), context_.get()) ==
              1);
    }
    // ceil(v * log2(radix)) is the bit length of radix^v - 1.
    const Number largest = number(0);
    require(BN_sub(largest.get(), moduli_[1].get(), BN_value_one()) == 1);
    b_ = (static_cast<size_t>(BN_num_bits(largest.get())) + 7) / 8;
    d_ = 4 * ((b_ + 3) / 4) + 4;
    append(p_, number(radix), 3);
    append(p_, number(10), 1);
    append(p_, number(u % 256), 1);
    append(p_, number(n), 4);
    append(p_, number(tweak.size()), 4);
  }

  // Steps 6.i to 6.vii: C, with `combine` as the sum or difference of step 6.vi.
  Digits c(unsigned i, const Digits& source, const Digits& target,
           decltype(&BN_mod_add) combine) const {
    const Number result = number(0);
    require(combine(result.get(), num(radix_, target).get(), y(r(i, source)).get(),
                    moduli_[i % 2].get(), context_.get()) == 1);
    return str(radix_, target.size(), result);
  }

  // Steps 6.i and 6.ii.
  [[nodiscard]] AesBlock r(unsigned i, const Digits& source) const {
    ByteString p_and_q = p_;
    for (const std::uint8_t byte : tweak_) p_and_q.push_back(byte);
    while ((p_and_q.size() + 1 + b_) % 16 != 0) p_and_q.push_back(0);
    append(p_and_q, number(i), 1);
    append(p_and_q, num(radix_, source), b_);
    return prf(cipher_, p_and_q);
  }

 private:
  // Steps 6.iii and 6.iv.
  [[nodiscard]] Number y(const AesBlock& r) const {
    ByteString s(r.begin(), r.end());
    for (size_t j = 1; s.size() < d_; ++j) {
      ByteString counter;
      append(counter, number(j), 16);
      for (const std::uint8_t byte : cipher_(xored(r, counter))) s.push_back(byte);
    }
    Number result = number(0);
    require(BN_bin2bn(s.data(), static_cast<int>(d_), result.get()) != nullptr);
    return result;
  }

  std::unique_ptr<BN_CTX, decltype(&BN_CTX_free)> context_{BN_CTX_new(), BN_CTX_free};
  Cipher cipher_;
  std::uint32_t radix_;
  Octets tweak_;
  ByteString p_;
  std::vector<Number> moduli_;  // radix^u and radix^v
  size_t b_ = 0;
  size_t d_ = 0;
};

// Step 2.
std::pair<Digits, Digits> halves(const Digits& digits) {
  const auto middle = digits.begin() + std::ssize(digits) / 2;
  return {{digits.begin(), middle}, {middle, digits.end()}};
}

// Step 7.
Digits joined(Digits a, const Digits& b) {
  std::ranges::copy(b, std::back_inserter(a));
  return a;
}

}  // namespace

AesBlock aes(Octets key, const AesBlock& block) { return Cipher(key)(block); }

AesBlock aes_inverse(Octets key, const AesBlock& block) { return Cipher(key, false)(block); }

AesBlock ff1_first_r(Octets key, std::uint32_t radix, Octets tweak, const Digits& digits) {
  return Rounds(key, radix, tweak, digits.size()).r(0, halves(digits).second);
}

Digits ff1_encrypt(Octets key, std::uint32_t radix, Octets tweak, const Digits& digits) {
  const Rounds rounds(key, radix, tweak, digits.size());
  auto [a, b] = halves(digits);
  for (unsigned i = 0; i < 10; ++i) {
    Digits c = rounds.c(i, b, a, BN_mod_add);
    a = std::move(b);
    b = std::move(c);
  }
  return joined(a, b);
}

Digits ff1_decrypt(Octets key, std::uint32_t radix, Octets tweak, const Digits& digits) {
  const Rounds rounds(key, radix, tweak, digits.size());
  auto [a, b] = halves(digits);
  for (unsigned i = 10; i-- > 0;) {
    Digits c = rounds.c(i, a, b, BN_mod_sub);
    b = std::move(a);
    a = std::move(c);
  }
  return joined(a, b);
}

}  // namespace ff::reference
