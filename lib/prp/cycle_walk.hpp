// The cipher on [0, S) for S >= 10^6: FF1 on the least radix^length that covers S, repeated until
// the value is back below S. T is u64 for S <= 2^64, u128 for S <= 2^128, and Big above.
#pragma once

#include <optional>
#include <span>
#include <type_traits>

#include "prp/feistel.hpp"
#include "prp/lockstep.hpp"

namespace ff {

// Holds only what is public. The key, and the `prefix` that was made with it, come with each call.
template <class T>
class CycleWalk {
 public:
  // S is last + 1.
  explicit CycleWalk(const T& last);

  [[nodiscard]] const Ff1Size& size() const { return feistel_.size(); }
  [[nodiscard]] Block prefix(const Aes& aes) const { return prefix_for(feistel_, aes, {}); }

  [[nodiscard]] T apply(const Aes& aes, const Block& prefix, Direction direction, T value) const;
  void apply(const Aes& aes, const Block& prefix, Direction direction, std::span<T> values) const;

 private:
  using Half = std::conditional_t<Word<T>, u64, Big>;

  [[nodiscard]] Division<Half> split(const T& value) const;
  [[nodiscard]] T joined(const Half& first, const Half& second) const;
  [[nodiscard]] bool outside(const T& value) const;
  // W is T. Clang 14 would instantiate plain members for Big, whatever they require.
  template <Word W>
  void split(const BatchKernels& kernels, std::span<W> values, FeistelTile& tile) const;
  template <Word W>
  u64 join(const BatchKernels& kernels, const FeistelTile& tile, std::span<W> values) const;
  template <Word W>
  bool step(const Aes& aes, const Block& prefix, Direction direction, std::span<W> values) const;
  template <Word W>
  void walk_back(const Aes& aes, const Block& prefix, Direction direction,
                 std::span<W> values) const;

  T last_;
  Feistel<Half> feistel_;
  bool exact_;  // radix^length is S, so nothing ever falls outside
  // For a Big of up to max_lockstep_bits, the rounds in fixed-width words.
  [[no_unique_address]] std::conditional_t<Word<T>, std::false_type,
                                           std::optional<LockstepDomain<Big>>> lockstep_;
};

}  // namespace ff
