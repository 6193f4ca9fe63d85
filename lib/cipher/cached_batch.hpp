// A chunk of a column that repeats: look each row up in the cipher's result cache, compute each
// distinct row that is missing once, and add those to the cache.
#pragma once

#include "cipher/cipher.hpp"

namespace ff {

class Cipher::CachedBatch {
 public:
  // Appends the results of a whole job, and returns what Permuter::take_cost does.
  using Compute = std::function<size_t(const Job& job, OwnedStrings& results)>;

  CachedBatch(const Cipher& cipher, const Job& job, Compute compute)
      : cipher_(cipher), job_(job), compute_(std::move(compute)) {}

  // Updates the cipher's estimate of repeats, and says whether these rows should go through
  // `append`. Call it once for each chunk of the job.
  [[nodiscard]] bool sample_and_decide(size_t first, size_t count);

  // Appends the results of these rows. Requires fewer than 2^16.
  void append(size_t first, size_t count, OwnedStrings& out);

 private:
  using Key = ResultCache::Key;

  // Where a row's result is: in the cache, or else among those of the misses.
  struct Source {
    std::string_view result;
    u16 miss = none;
  };
  static constexpr u16 none = 0xFFFF;

  void append_context(size_t row, Buffer<char>& out) const;
  // Computes the contexts and hashes of these rows, for key_of.
  void make_keys(size_t first, size_t count);
  [[nodiscard]] Key key_of(size_t i) const {
    const Strings contexts = contexts_.view();
    return {as_text(contexts[contexts.count == 1 ? 0 : i]), as_text(job_.rows[first_ + i]),
            hashes_[i]};
  }
  u16 find_or_add_miss(size_t i);
  OwnedStrings compute_misses();
  void cache_misses(Strings results) const;

  const Cipher& cipher_;
  const Job& job_;
  Compute compute_;
  // Of the rows last given to make_keys:
  size_t first_ = 0;
  OwnedStrings contexts_;  // one for all rows, or one for each
  Buffer<u64> hashes_;     // 0 for a row that is refused already
  std::vector<Source> sources_;
  std::vector<u16> misses_;      // the first row with each missing key
  std::vector<u16> miss_slots_;  // a hash table of indices into misses_
  std::vector<u8> refused_;      // of each miss
};

}  // namespace ff
