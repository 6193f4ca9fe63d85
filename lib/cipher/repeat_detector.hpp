// Decides whether a cipher's rows are costly enough, and repeat enough, to use the result cache.
//
// The unit of cost is one FF1 value of 64 bits in a large batch. Threads update the estimates with
// no lock, since a lost update can change only the speed.
#pragma once

#include <atomic>

#include "support/strings.hpp"
#include "support/wiped.hpp"

namespace ff {

class RepeatDetector {
 public:
  RepeatDetector() = default;
  RepeatDetector(const RepeatDetector&) = delete;
  RepeatDetector& operator=(const RepeatDetector&) = delete;
  ~RepeatDetector() { wipe(tags_.data(), sizeof tags_); }

  // Takes note of rows that were computed, and of what it cost to permute their ranks.
  void record_cost(Strings rows, size_t permute_cost) const {
    const size_t reading_and_writing = rows.count + rows.symbols().size() / bytes_per_cost_unit;
    update_average(cost_, permute_cost + reading_and_writing, rows.count);
  }

  // Samples the next rows, unless rows are too cheap for any repeats to matter.
  // hashes_of(first, size) gives the hashes of those rows' keys, with 0 for a row that is skipped.
  template <class HashesOf>
  [[nodiscard]] bool should_cache(size_t count, const HashesOf& hashes_of) const {
    const float saving = cost_.load(std::memory_order_relaxed) - hit_cost;
    if (saving < min_saving_per_row) return false;
    // Rows are sampled in runs, so that a sorted column shows its repeats too.
    constexpr size_t run = 16, stride = 8 * run;
    size_t sampled = 0, repeated = 0;
    for (size_t first = 0; first < count; first += stride) {
      for (const u64 hash : hashes_of(first, std::min(run, count - first))) {
        if (hash == 0) continue;
        std::atomic<u16>& place = tags_[hash % tags_.size()];
        const auto tag = static_cast<u16>(hash >> 48 | 1);
        ++sampled;
        repeated += place.load(std::memory_order_relaxed) == tag ? 1U : 0U;
        place.store(tag, std::memory_order_relaxed);
      }
    }
    return update_average(repeat_rate_, repeated, sampled) * saving >= min_saving_per_row;
  }

 private:
  static constexpr size_t bytes_per_cost_unit = 12;  // of text that is read and written
  static constexpr float hit_cost = 1;
  // A miss costs about twice this. But the cache sees eight times the rows that the sample does,
  // so it finds more repeats.
  static constexpr float min_saving_per_row = 0.75F;

  // Moves a running mean towards total / count, the further the larger the count, and returns it.
  static float update_average(std::atomic<float>& mean, size_t total, size_t count) {
    constexpr float inertia = 128;  // the weight of the past, in rows
    const float next =
        (mean.load(std::memory_order_relaxed) * inertia + static_cast<float>(total)) /
        (inertia + static_cast<float>(count));
    mean.store(next, std::memory_order_relaxed);
    return next;
  }

  mutable std::atomic<float> cost_ = 16;  // of a row. Until it is known, rows count as costly
  mutable std::atomic<float> repeat_rate_ = 0;
  mutable std::array<std::atomic<u16>, 16384> tags_{};  // from the hashes of recent samples
};

}  // namespace ff
