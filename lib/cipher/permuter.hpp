// The middle step of a batch: applying P^m to the ranks of a piece, a group of rows at a time.
// A large group shares one key. The rows of all the others go side by side, with a key each.
#pragma once

#include <tuple>

#include "cipher/cipher.hpp"
#include "cipher/groups.hpp"
#include "key/one_offs.hpp"

namespace ff {

class Cipher::Permuter {
 public:
  Permuter(const Cipher& cipher, const Job& job);

  // ranks[i] is that of the job's row first + i. `pieces_left` counts this piece too.
  void permute(const Groups& groups, size_t first, std::span<Rank> ranks, size_t pieces_left);

  // The start of the key's tweak for a group's rows.
  [[nodiscard]] std::string head_of(const Groups::Group& group) const;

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
  template <class T>
  void permute_group(const Keyring<T>& keyring, const Groups::Group& group, Bytes tweak_digest,
                     std::span<const u16> rows);

  const Cipher& cipher_;
  const Job& job_;
  const RowKernels* kernels_;  // null on a back end that has no key for each lane
  bool has_row_tweaks_;
  std::string head_;
  std::string visible_;
  std::vector<Digest> tweak_digests_;  // of each group
  std::tuple<Lanes<u64>, Lanes<u128>, Lanes<Big>> lanes_;
  // Of the piece at hand:
  size_t first_ = 0;
  std::span<Rank> ranks_;
  size_t pieces_left_ = 0;
};

}  // namespace ff
