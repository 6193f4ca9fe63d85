// A bounded cache that any number of threads share, and that no thread ever waits for.
//
// Each key belongs to one set of four entries. A thread that cannot lock the set does without it.
#pragma once

#include <algorithm>
#include <array>
#include <memory>
#include <string>
#include <string_view>

#include "support/try_locked.hpp"
#include "support/word.hpp"

namespace ff {

template <class Value, size_t Sets>
class Cache {
 public:
  using Pointer = std::shared_ptr<const Value>;

  // The key's value, or null.
  [[nodiscard]] Pointer find(std::string_view key) const {
    Pointer value;
    set_of(key).try_with([&](Set& set) {
      const auto entry = find_in(set, key);
      if (entry == set.end()) return;
      std::rotate(set.begin(), entry, entry + 1);
      value = {set.front(), &set.front()->value};
    });
    return value;
  }

  // Makes a Value of the arguments, which takes the place of its set's least recently used.
  template <class... Arguments>
  Pointer add(std::string_view key, Arguments&&... arguments) const {
    auto entry = std::make_shared<const Entry>(key, std::forward<Arguments>(arguments)...);
    Pointer value(entry, &entry->value);
    set_of(key).try_with([&](Set& set) {
      if (find_in(set, key) != set.end()) return;
      for (auto& place : set) place.swap(entry);  // the evicted one is freed outside the lock
    });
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

  using Set = std::array<std::shared_ptr<const Entry>, 4>;  // the most recently used first

  static auto find_in(Set& set, std::string_view key) {
    return std::ranges::find_if(set, [&](const auto& at) { return at && at->key == key; });
  }

  TryLocked<Set>& set_of(std::string_view key) const {
    return sets_[std::hash<std::string_view>()(key) % Sets];
  }

  mutable std::array<TryLocked<Set>, Sets> sets_;
};

}  // namespace ff
