// Counting and refusing allocations, on all threads. heap.cpp replaces operator new and OpenSSL's
// allocator for the whole program.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string_view>

namespace ff::test::heap {

// How many were asked for since the program began, whether granted or not.
std::size_t requests();
std::size_t live_blocks();
std::size_t live_bytes();

// The most of live_bytes() since the last call.
std::size_t take_peak_bytes();

// While this lives, each block is searched for the text as it is freed. Requires one at a time.
class Search {
 public:
  explicit Search(std::string_view text);
  Search(const Search&) = delete;
  Search& operator=(const Search&) = delete;
  ~Search();

  [[nodiscard]] static std::size_t blocks_found();
};

// While this lives, `count` requests are refused, after `granted` more have succeeded.
class Shortage {
 public:
  static constexpr std::size_t for_good = SIZE_MAX / 2;

  Shortage(std::size_t granted, std::size_t count);
  Shortage(const Shortage&) = delete;
  Shortage& operator=(const Shortage&) = delete;
  ~Shortage();
};

}  // namespace ff::test::heap
