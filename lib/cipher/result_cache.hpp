// The results of a cipher's recent rows, for columns that repeat. It holds plaintext.
//
// Entries are only ever appended to a table, so threads find and add them with no lock. A full
// table gives way to a larger copy, or at the largest size to an empty one, and is wiped when its
// last reader lets go. At most two tables exist at once, and no thread ever waits.
#pragma once

#include <atomic>
#include <optional>

#include "key/secret.hpp"
#include "support/strings.hpp"
#include "support/try_locked.hpp"

namespace ff {

inline constexpr size_t max_result_cache_bytes = size_t{64} << 20;  // for each cipher

class ResultCache {
 public:
  struct Key {
    std::string_view context;  // all that decides the result, but for the text
    std::string_view text;
    u64 hash;
  };

  class Table;

  explicit ResultCache(const Secret& secret);

  // A key's hash is hash(text, hash(context)). It is seeded from the secret, but nothing relies on
  // its strength: keys are compared in full, and a search ends after a fixed number of slots.
  [[nodiscard]] FF_INLINE u64 hash(std::string_view bytes, u64 state = 0) const {
    const auto mix = [&](u64 a, u64 b) {
      const auto product = multiply(a ^ seeds_[0], b ^ seeds_[1]);
      return product.upper ^ product.lower;
    };
    const char* const data = bytes.data();
    const size_t size = bytes.size();
    u64 first = 0, last = 0;  // between them they have the last 16 bytes, or all
    if (size >= 8) {
      for (size_t at = 0; at + 16 < size; at += 16) {
        state = mix(word_at<u64>(data + at), word_at<u64>(data + at + 8) ^ state);
      }
      first = word_at<u64>(data + size - std::min<size_t>(size, 16));
      last = word_at<u64>(data + size - 8);
    } else {
      for (const char byte : bytes) first = first << 8 | static_cast<u8>(byte);
    }
    return mix(mix(first, last ^ state), size);
  }

  // Null if there is none yet, or if the lock is busy.
  [[nodiscard]] std::shared_ptr<Table> table() const;

  // The same, but first tries to replace a table that has no room for `bytes` more of entries.
  [[nodiscard]] std::shared_ptr<Table> table_with_room(size_t bytes) const;

 private:
  template <class T>
  static T word_at(const char* place) {
    T word;
    std::memcpy(&word, place, sizeof word);
    return word;
  }

  Wiped<std::array<u64, 2>> seeds_{};
  mutable std::atomic<int> table_count_ = 0;
  mutable TryLocked<std::shared_ptr<Table>> current_;
};

class ResultCache::Table {
 public:
  // Requires a capacity of at most max_capacity.
  explicit Table(size_t capacity);
  Table(const Table&) = delete;
  Table& operator=(const Table&) = delete;
  ~Table();

  // What an entry takes of the capacity, or 0 if it is too large to be kept.
  [[nodiscard]] static size_t entry_bytes(const Key& key, std::string_view result) {
    const size_t size = key.context.size() + key.text.size() + result.size();
    return size > UINT16_MAX ? 0 : (sizeof(Sizes) + size + alignment - 1) / alignment * alignment;
  }

  // The result lives as long as the table.
  [[nodiscard]] FF_INLINE std::optional<std::string_view> find(const Key& key) const {
    for (const std::atomic<u32>& place : slots_of(key.hash)) {
      const u32 slot = place.load(std::memory_order_acquire);
      if (slot == 0) break;
      if (slot >> offset_bits != tag_of(key.hash)) continue;
      const Entry entry = entry_at(offset_of(slot));
      if (entry.text == key.text && entry.context == key.context) return entry.result;
    }
    return std::nullopt;
  }

  // Does nothing if there is no room.
  void add(const Key& key, std::string_view result);

  void prefetch_slots(u64 hash) const { __builtin_prefetch(slots_of(hash).data()); }
  // Of the first slot, which is usually the key's.
  void prefetch_entry(u64 hash) const {
    __builtin_prefetch(&entries_[offset_of(slots_of(hash)[0].load(std::memory_order_relaxed))]);
  }

  [[nodiscard]] size_t used() const { return std::min(claimed_.load(), entries_.size()); }

 private:
  friend ResultCache;

  struct Entry {
    std::string_view context;
    std::string_view text;
    std::string_view result;
  };
  using Sizes = std::array<u16, 3>;  // of those three, which follow it in entries_

  // A slot is 0, or a tag from the hash above an entry's offset in units of `alignment`.
  static constexpr unsigned offset_bits = 22;
  static constexpr size_t alignment = 8;
  static constexpr size_t max_probes = 16;
  static constexpr size_t bytes_per_slot = 16;  // a load factor of 1/3 for cards, and at most 2/3
  static constexpr size_t max_capacity = size_t{24} << 20;  // 500,000 card numbers
  static_assert(max_capacity <= alignment << offset_bits);
  static_assert(2 * (max_capacity + max_capacity / bytes_per_slot * sizeof(u32)) <
                max_result_cache_bytes);

  static u32 tag_of(u64 hash) { return static_cast<u32>(hash) >> offset_bits | 1; }
  static size_t offset_of(u32 slot) { return alignment * (slot & ((1U << offset_bits) - 1)); }

  [[nodiscard]] std::span<std::atomic<u32>, max_probes> slots_of(u64 hash) const {
    return std::span(slots_)
        .subspan(multiply(hash, u64{slots_.size() - max_probes}).upper)
        .first<max_probes>();
  }

  [[nodiscard]] Entry entry_at(size_t offset) const {
    const auto [context, text, result] = word_at<Sizes>(&entries_[offset]);
    const char* const start = &entries_[offset] + sizeof(Sizes);
    return {{start, context}, {start + context, text}, {start + context + text, result}};
  }

  Buffer<char> entries_;
  std::atomic<size_t> claimed_ = 0;  // bytes of entries_, which goes past the end once it is full
  mutable std::vector<std::atomic<u32>> slots_;
};

}  // namespace ff
