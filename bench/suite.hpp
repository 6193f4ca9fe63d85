// What the benchmarks share. Each is registered once for each back end, as "BACKEND/NAME", and
// counts the values or blocks that it handles, so report.py can give the time of one.
#pragma once

#include <benchmark/benchmark.h>

#include <array>
#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "ffperm.hpp"

namespace bench {

inline constexpr std::array<std::uint8_t, FF_SECRET_BYTES> secret{1, 2, 3};

// Large enough that a call's fixed costs vanish, and that it does not fit the first-level cache.
inline constexpr std::size_t batch_size = 1 << 16;

class Suite {
 public:
  explicit Suite(std::string backend) : backend_(std::move(backend)) {}

  [[nodiscard]] const std::string& backend() const { return backend_; }

  // prepare() runs untimed, with FFPERM_BACKEND set, and returns the work, which handles `items`.
  template <class Prepare>
  void add(const std::string& name, std::size_t items, Prepare prepare) const {
    add_loop(name, items, [prepare](benchmark::State& state) {
      auto work = prepare();
      while (state.KeepRunning()) work();
    });
  }

 private:
  void add_loop(const std::string& name, std::size_t items,
                const std::function<void(benchmark::State&)>& loop) const;

  std::string backend_;
};

// Seeded, and uniform on [0, last].
std::vector<std::uint64_t> random_values(std::size_t count, std::uint64_t last);

// A column of strings.
class Column {
 public:
  void push_back(const std::string& row) {
    data_ += row;
    offsets_.push_back(static_cast<std::int64_t>(data_.size()));
  }
  [[nodiscard]] ff_strings view() const {
    return {data_.data(), data_.size(), offsets_.data(), offsets_.size() - 1};
  }

 private:
  std::string data_;
  std::vector<std::int64_t> offsets_{0};
};

// Seeded strings in which each '9' of the pattern becomes a digit, 'A' a capital and 'a' a small
// letter.
std::vector<std::string> random_strings(std::size_t count, const std::string& pattern);
Column column_of(const std::vector<std::string>& rows);

void add_limits(const Suite& suite);
void add_keys(const Suite& suite);
void add_ff1(const Suite& suite);
// Adds the memory that keys take to the report's context.
void note_key_sizes();

}  // namespace bench
