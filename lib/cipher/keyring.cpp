#include "cipher/keyring.hpp"

namespace ff {
namespace {

// The key in a cache. Only a Big varies in width, so only its width is needed to keep them apart.
template <class T>
std::string name_of(const T& last, std::string_view tweak = {}) {
  const size_t width = Word<T> ? sizeof(T) : byte_length_vartime(last);
  std::string name = Word<T> ? "" : std::to_string(width) + ':';
  name.reserve(name.size() + width + tweak.size());
  name.resize(name.size() + width);
  to_bytes(last, std::span(reinterpret_cast<u8*>(name.data()), name.size()).last(width));
  name += tweak;
  return name;
}

// Adds to a tally, and returns its count from before.
u32 add_to(std::atomic<u64>& tally, size_t rows) {
  return static_cast<u32>(tally.fetch_add(rows, std::memory_order_relaxed));
}

}  // namespace

template <class T>
std::shared_ptr<const Family<T>> Keyring<T>::family(const T& last) const {
  const std::string name = name_of(last);
  if (auto found = families_.find(name)) return found;
  return families_.add(name, backend_, secret_, Big(last) + 1, Shape());
}

template <class T>
std::atomic<u64>& Keyring<T>::tally_of(std::string_view name) const {
  const u64 hash = std::hash<std::string_view>()(name);
  std::atomic<u64>& tally = tallies_[hash % tallies_.size()];
  if (tally.load(std::memory_order_relaxed) >> 32 != hash >> 32) {
    tally.store(hash >> 32 << 32, std::memory_order_relaxed);
  }
  return tally;
}

// The key with look-up tables, or null until its rows would have paid for them.
// Tables cost about as much as N / 32 + 100 rows of a batch. A row that comes alone waits for each
// AES block in turn, and costs as much as six.
template <class T>
auto Keyring<T>::tabled(u64 last, const std::string& name, std::string_view tweak,
                        const Use& use) const -> Key {
  if (auto found = tables_.find(name)) return {found, &found->permutation};
  std::atomic<u64>& tally = tally_of(name);
  if (add_to(tally, use.rows + (use.has_lanes ? 0 : 5)) + use.rows_soon < last / 32 + 100) {
    return nullptr;
  }
  tally.store(0, std::memory_order_relaxed);  // so that other threads do not build them too
  const size_t bytes = 2 * sizeof(u32) * (last + 1);
  const size_t total = table_bytes_ += bytes;
  std::shared_ptr<void> lease(nullptr, [this, bytes](void* /*none*/) { table_bytes_ -= bytes; });
  if (total > max_table_bytes) return nullptr;
  const auto made = tables_.add(name, family(last), as_bytes(tweak), std::move(lease));
  return {made, &made->permutation};
}

// A Permutation draws all of its ln N cycles, where a one-off row draws two on average.
template <class T>
auto Keyring<T>::key_for(const T& last, std::string_view tweak, const Use& use) const -> Choice {
  const std::string name = name_of(last, tweak);
  if constexpr (has_small_domains) {
    if (last < least_ff1_domain - 1) {
      if (Key found = tables_allowed_ ? tabled(last, name, tweak, use) : nullptr)
        return {found, true};
      // Under one key, the few rows that reach the deep levels leave most lanes empty.
      constexpr size_t fills_the_lanes = 128;
      if (use.has_lanes && use.rows < fills_the_lanes) return {};
    }
  }
  if (auto found = permutations_.find(name)) return {Key(found, &found->permutation)};
  // A key is made once its rows so far would have paid for it. Up to N = 2^128 it costs as much as
  // 4 rows that come alone. Rows in lanes are cheaper: it takes 12 of those up to 2^64, and 48
  // above. Beyond 2^128 it costs about one row for every four bits of N.
  const size_t in_words = !use.has_lanes ? 4 : has_small_domains ? 12 : 48;
  const size_t cost = Word<T> ? in_words : bit_length_vartime(last) / 4;
  const size_t before = Word<T> ? add_to(tally_of(name), use.rows) : 0;
  return {before + use.rows >= cost ? key(last, tweak) : nullptr};
}

template <class T>
auto Keyring<T>::key(const T& last, std::string_view tweak) const -> Key {
  const std::string name = name_of(last, tweak);
  auto found = permutations_.find(name);
  if (!found) found = permutations_.add(name, family(last), as_bytes(tweak));
  return {found, &found->permutation};
}

template class Keyring<u64>;
template class Keyring<u128>;
template class Keyring<Big>;

}  // namespace ff
