// Memory that is wiped when it is released.
#pragma once

#include <memory>
#include <type_traits>
#include <vector>

#include "support/word.hpp"

namespace ff {

void wipe(void* memory, size_t size);

// A plain struct or array that wipes itself, and so does each copy of it.
template <class T>
struct Wiped : T {
  static_assert(std::is_trivially_copyable_v<T>);

  Wiped() = default;
  Wiped(const Wiped&) = default;
  Wiped& operator=(const Wiped&) = default;
  ~Wiped() { wipe(static_cast<T*>(this), sizeof(T)); }
};

template <class T>
struct WipingAllocator {
  using value_type = T;

  WipingAllocator() = default;
  template <class U>
  explicit WipingAllocator(const WipingAllocator<U>& /*other*/) {}

  T* allocate(size_t count) { return std::allocator<T>().allocate(count); }
  void deallocate(T* memory, size_t count) {
    wipe(memory, count * sizeof(T));
    std::allocator<T>().deallocate(memory, count);
  }
  bool operator==(const WipingAllocator&) const = default;
};

template <class T>
using WipedVector = std::vector<T, WipingAllocator<T>>;

}  // namespace ff
