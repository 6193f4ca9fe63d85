// The middle step of a batch: applying P^m to the ranks of a chunk, a group of rows at a time.
// A large group shares one key. The rows of all the others go side by side, with a key each.
#pragma once

#include <tuple>
#include <utility>

#include "cipher/cipher.hpp"
#include "cipher/groups.hpp"
#include "key/one_offs.hpp"

namespace ff {

class Cipher::Permuter {
 public:
  // The steps must outlive this. `count` is about how many ranks will come in all.
  Permuter(const Cipher& cipher, const RowSteps& steps, const std::optional<Tweaks>& tweaks,
           size_t count);

  // ranks[i] takes the step of the row first + i. `chunks_left` counts this chunk too.
  void permute(const Groups& groups, size_t first, std::span<Rank> ranks, size_t chunks_left);

  // The start of the key's tweak for a row with this tweak of its own, if rows have one.
  [[nodiscard]] std::string head_of(std::string_view row_tweak) const;

  // Roughly what the ranks since the last call cost, in the unit of RepeatDetector.
  size_t take_cost() { return std::exchange(cost_, 0); }

 private:
  template <class T>
  struct Lanes {
    std::optional<OneOffs<T>> rows;
    std::vector<Rank*> homes;

    void finish() {
      if (homes.empty()) return;
      rows->finish([this](size_t i, T&& value) { homes[i]->set(std::move(value)); });
      homes.clear();
    }
  };

  void hash_row_tweaks(const Groups& groups);
  void shift_groups(const Shift& shift, const Groups& groups);
  template <class T>
  void permute_group(const Keyring<T>& keyring, const Groups::Group& group, Bytes tweak_digest,
                     std::span<const u16> rows);

  const Cipher& cipher_;
  const RowSteps& steps_;
  const RowKernels* kernels_;  // null on a back end that has no key for each lane
  bool has_row_tweaks_;
  std::string head_;
  std::string visible_;
  std::vector<Digest> tweak_digests_;  // of each group
  std::tuple<Lanes<u64>, Lanes<u128>, Lanes<Big>> lanes_;
  size_t cost_ = 0;
  // Of the chunk at hand:
  size_t first_ = 0;
  std::span<Rank> ranks_;
  size_t chunks_left_ = 0;
};

}  // namespace ff
