// A value that threads share, behind a spin lock that gives up after a bounded number of tries.
//
// A thread that cannot take the lock soon does without the value. So a lock that was held at a
// fork, and will never be released, costs the child some speed and nothing else.
#pragma once

#include <atomic>
#include <memory>

namespace ff {

template <class T>
class TryLocked {
 public:
  TryLocked() = default;
  TryLocked(const TryLocked&) = delete;
  TryLocked& operator=(const TryLocked&) = delete;
  ~TryLocked() {
    // Locked by a thread that a fork left behind, so perhaps half moved: abandon the value.
    if (locked_.load(std::memory_order_acquire)) std::construct_at(&value_);
  }

  // Calls work(T&) under the lock, or not at all. Requires that it is brief, and does not throw.
  template <class Work>
  void try_with(const Work& work) {
    constexpr int patience = 1000;  // tries; a live holder needs only a few nanoseconds
    for (int i = 0; i < patience; ++i) {
      if (locked_.load(std::memory_order_relaxed)) continue;
      if (locked_.exchange(true, std::memory_order_acquire)) continue;
      work(value_);
      locked_.store(false, std::memory_order_release);
      return;
    }
  }

 private:
  std::atomic<bool> locked_ = false;
  T value_;
};

}  // namespace ff
