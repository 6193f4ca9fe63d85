// FF1 (NIST SP 800-38G, Algorithms 7 and 8) on the two halves of a numeral string, as numbers.
// The permutation's cipher and the public FF1 both run on this.
#pragma once

#include "backends/backend.hpp"
#include "support/big.hpp"

namespace ff {

// The sizes that steps 1 to 3 of the standard derive, with its letters.
struct Ff1Size {
  u32 radix;
  size_t length;      // n
  size_t half_bytes;  // b

  [[nodiscard]] size_t first_length() const { return length / 2; }                // u
  [[nodiscard]] size_t second_length() const { return length - first_length(); }  // v
};

Block ff1_block_p(const Ff1Size& size, u64 tweak_size);

// What all ten rounds share: the CBC-MAC of P and of Q's whole blocks of tweak, plus the tweak
// bytes that fall in the block where the round's number goes.
class Ff1Prefix {
 public:
  // P depends on the tweak's length alone, so one of these serves all tweaks of that length.
  Ff1Prefix(const Aes& aes, const Ff1Size& size, size_t tweak_size);

  [[nodiscard]] size_t tweak_size() const { return tweak_size_; }
  [[nodiscard]] Block with(const Aes& aes, Bytes tweak) const;

 private:
  Block after_p_;
  size_t tweak_size_;
  size_t whole_blocks_;
};

// Half holds radix^v - 1: u128 for b <= 12, which is constant-time, and Big for any b.
template <class Half>
class Feistel {
 public:
  Feistel(u32 radix, size_t length);

  [[nodiscard]] const Ff1Size& size() const { return size_; }
  [[nodiscard]] const Modulus<Half>& second_modulus() const { return moduli_[1]; }
  void apply(const Aes& aes, Direction direction, const Block& prefix, Half (&halves)[2]) const;

 private:
  [[nodiscard]] Half round_function(const Aes& aes, const Block& prefix, unsigned round,
                                    const Half& source) const;

  Modulus<Half> moduli_[2];
  Ff1Size size_;
};

// For b <= 8 the rounds are a back end's kernels.
template <>
class Feistel<u64> {
 public:
  Feistel(u32 radix, size_t length);

  [[nodiscard]] const Ff1Size& size() const { return size_; }
  [[nodiscard]] const FeistelPlan& plan() const { return plan_; }
  [[nodiscard]] const Modulus<u64>& second_modulus() const { return plan_.halves[1].residues; }
  void apply(const Aes& aes, Direction direction, const Block& prefix, u64 (&halves)[2]) const {
    aes.feistel(plan_, direction, prefix, halves);
  }

 private:
  FeistelPlan plan_;
  Ff1Size size_;
};

template <class Half>
Block prefix_for(const Feistel<Half>& feistel, const Aes& aes, Bytes tweak) {
  return Ff1Prefix(aes, feistel.size(), tweak.size()).with(aes, tweak);
}

}  // namespace ff
