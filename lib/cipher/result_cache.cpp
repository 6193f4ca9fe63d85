#include "cipher/result_cache.hpp"

#include <sodium.h>

namespace ff {

ResultCache::ResultCache(const Secret& secret) {
  static constexpr std::array<u8, 16> personal = {"ffperm cache"};
  require_sodium();
  crypto_generichash_blake2b_salt_personal(reinterpret_cast<u8*>(seeds_.data()), sizeof seeds_,
                                           nullptr, 0, secret.data(), secret.size(), nullptr,
                                           personal.data());
}

std::shared_ptr<ResultCache::Table> ResultCache::table() const {
  std::shared_ptr<Table> table;
  current_.try_with([&](const auto& current) { table = current; });
  return table;
}

std::shared_ptr<ResultCache::Table> ResultCache::table_with_room(size_t bytes) const {
  std::shared_ptr<Table> old = table();
  const size_t used = old ? old->used() : 0;
  if (bytes <= (old ? old->entries_.size() - used : 0)) return old;

  // Only one thread gets past this, and only while no table but `old` exists.
  int count = old ? 1 : 0;
  if (!table_count_.compare_exchange_strong(count, count + 1)) return old;
  struct CountedTable {
    std::shared_ptr<void> count_guard;  // decrements table_count_, after the table is freed
    Table table;

    CountedTable(std::shared_ptr<void> given, size_t capacity)
        : count_guard(std::move(given)), table(capacity) {}
  };
  std::shared_ptr<void> count_guard(nullptr, [this](void* /*none*/) { --table_count_; });

  size_t capacity = Table::max_capacity;
  while (capacity / 4 >= std::max<size_t>(used + bytes, 1 << 16)) capacity /= 4;
  const auto counted = std::make_shared<CountedTable>(std::move(count_guard), capacity);
  std::shared_ptr<Table> made(counted, &counted->table);
  if (old && used + bytes <= capacity) {
    for (const std::atomic<u32>& place : old->slots_) {
      const u32 slot = place.load(std::memory_order_acquire);
      if (slot == 0) continue;
      const auto [context, text, result] = old->entry_at(Table::offset_of(slot));
      made->add({context, text, hash(text, hash(context))}, result);
    }
  }
  current_.try_with([&](auto& current) { current = made; });  // `old` is freed outside the lock
  return made;
}

ResultCache::Table::Table(size_t capacity)
    : entries_(capacity), slots_(capacity / bytes_per_slot + max_probes) {}

ResultCache::Table::~Table() {
  wipe(entries_.data(), used());
  wipe(slots_.data(), slots_.size() * sizeof(u32));
}

// If two threads take one slot at once, the entry of one is never found, which does no harm.
void ResultCache::Table::add(const Key& key, std::string_view result) {
  const size_t size = entry_bytes(key, result);
  const auto slots = slots_of(key.hash);
  const auto slot = std::ranges::find_if(
      slots, [](const auto& place) { return place.load(std::memory_order_relaxed) == 0; });
  if (size == 0 || slot == slots.end()) return;
  const size_t offset = claimed_.fetch_add(size, std::memory_order_relaxed);
  if (offset + size > entries_.size()) return;

  const Sizes sizes = {static_cast<u16>(key.context.size()), static_cast<u16>(key.text.size()),
                       static_cast<u16>(result.size())};
  std::memcpy(&entries_[offset], sizes.data(), sizeof sizes);
  char* end = &entries_[offset] + sizeof sizes;
  for (const std::string_view part : {key.context, key.text, result})
    end = std::ranges::copy(part, end).out;
  slot->store(tag_of(key.hash) << offset_bits | static_cast<u32>(offset / alignment),
              std::memory_order_release);
}

}  // namespace ff
