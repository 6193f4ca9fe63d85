// A bounded cache that any number of threads share, and that no thread ever waits for.
//
// Each key belongs to one set of four entries, with a lock that is held only to move pointers. A
// thread that cannot take the lock soon does without the set. So a lock that was held at a fork,
// and will never be released, costs the child some speed and nothing else.
#pragma once

#include <algorithm>
#include <array>
#include <atomic>
#include <memory>
#include <string>
#include <string_view>

#include "support/word.hpp"

namespace ff {

template <class Value, size_t Sets>
class Cache {
 public:
  using Pointer = std::shared_ptr<const Value>;

  // The key's value, or null.
  [[nodiscard]] Pointer find(std::string_view key) const {
    Set& set = set_of(key);
    const Lock lock(set);
    if (!lock.held()) return nullptr;
    const auto entry = set.find(key);
    if (entry == set.entries.end()) return nullptr;
    std::rotate(set.entries.begin(), entry, entry + 1);
    return {set.entries.front(), &set.entries.front()->value};
  }

  // Makes a Value of the arguments, which takes the place of its set's least recently used.
  template <class... Arguments>
  Pointer add(std::string_view key, Arguments&&... arguments) const {
    auto entry = std::make_shared<const Entry>(key, std::forward<Arguments>(arguments)...);
    Pointer value(entry, &entry->value);
    Set& set = set_of(key);
    const Lock lock(set);  // released before `entry`, which ends up with the evicted one
    if (lock.held() && set.find(key) == set.entries.end()) {
      for (auto& place : set.entries) place.swap(entry);
    }
    return value;
  }

 private:
  struct Entry {
    template <class... Arguments>
    explicit Entry(std::string_view name, Arguments&&... arguments)
        : key(name), value(std::forward<Arguments>(arguments)...) {}

    std::string key;
    Value value;
  };

  struct Set {
    ~Set() {
      // Locked by a thread that a fork left behind, so perhaps half moved: abandon the entries.
      if (locked.load(std::memory_order_acquire)) std::construct_at(&entries);
    }
    auto find(std::string_view key) {
      return std::ranges::find_if(entries, [&](const auto& at) { return at && at->key == key; });
    }

    std::atomic<bool> locked = false;
    std::array<std::shared_ptr<const Entry>, 4> entries;  // the most recently used first
  };

  class Lock {
   public:
    explicit Lock(Set& set) {
      constexpr int patience = 1000;  // tries; a live holder needs only a few nanoseconds
      for (int i = 0; i < patience && set_ == nullptr; ++i) {
        if (set.locked.load(std::memory_order_relaxed)) continue;
        if (!set.locked.exchange(true, std::memory_order_acquire)) set_ = &set;
      }
    }
    Lock(const Lock&) = delete;
    Lock& operator=(const Lock&) = delete;
    ~Lock() {
      if (held()) set_->locked.store(false, std::memory_order_release);
    }
    [[nodiscard]] bool held() const { return set_ != nullptr; }

   private:
    Set* set_ = nullptr;
  };

  Set& set_of(std::string_view key) const {
    return sets_[std::hash<std::string_view>()(key) % Sets];
  }

  mutable std::array<Set, Sets> sets_;
};

}  // namespace ff
