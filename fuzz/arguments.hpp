// The arguments of one C call, as a careless caller might pass them: null, overlapping, or with bad
// contents. Only their lengths are always true. Each has a heap block of its exact size, so that
// AddressSanitizer sees any access beyond it.
#pragma once

#include <cstring>
#include <list>
#include <tuple>

#include "input.hpp"

namespace ff::fuzz {

class Arguments {
 public:
  explicit Arguments(Input& input) : input_(input) {}

  template <class T>
  const T* copy(const T* data, size_t count) {
    return input_.one_in(32) ? nullptr : reinterpret_cast<T*>(add(data, count * sizeof(T)));
  }
  template <class Array>
  auto copy(const Array& array) {
    return copy(array.data(), array.size());
  }

  // Mostly small numbers, which most domains and radices accept.
  template <class T>
  const T* numbers(size_t count) {
    std::vector<T> values(count);
    const u64 last = input_.pick<u64>({0, 1, 9, max_u64 >> 8 * (8 - sizeof(T))});
    for (T& value : values) value = static_cast<T>(input_.up_to(last));
    return copy(values);
  }

  // New memory, or part of an earlier argument.
  template <class T>
  T* output(size_t count) {
    if (input_.one_in(32)) return nullptr;
    const size_t size = count * sizeof(T);
    if (!blocks_.empty() && input_.one_in(8)) {
      Block& block = *std::next(blocks_.begin(), i64(input_.up_to(blocks_.size() - 1)));
      if (block.now.size() >= size) {
        block.is_output = true;
        return reinterpret_cast<T*>(block.now.data()) +
               input_.up_to((block.now.size() - size) / sizeof(T));
      }
    }
    u8* const memory = add(ByteString(size, 0xA5).data(), size);
    blocks_.back().is_output = true;
    return reinterpret_cast<T*>(memory);
  }

  const i64* offsets(std::vector<i64> values) {
    if (input_.one_in(8)) {
      i64& victim = values[input_.up_to(values.size() - 1)];
      victim = input_.step();
    }
    return copy(values);
  }

  const ff_strings* strings(const Texts& rows) {
    const TextColumn column(rows);
    const ff_strings view{copy(column.data), column.data.size(), offsets(column.offsets),
                          column.count()};
    return copy(&view, 1);
  }

  const ff_strings* tweaks(size_t rows) {
    if (!input_.one_in(2)) return nullptr;
    Texts texts(row_count(rows));
    for (std::string& text : texts) text = tweak();
    return strings(texts);
  }
  std::string tweak() {
    return input_.one_in(64) ? std::string(FF_MAX_TWEAK_BYTES + input_.up_to(1), 't')
                             : input_.text(2);
  }

  const ff_int* integers(size_t count) {
    std::vector<ff_int> values;
    while (values.size() < count) {
      const size_t size = input_.up_to(20);
      values.push_back({numbers<u8>(size), size, static_cast<int>(input_.up_to(2))});
    }
    return copy(values);
  }

  // How many steps or tweaks go with that many rows.
  size_t row_count(size_t rows) { return input_.pick<size_t>({1, rows, 1, rows, 0, rows + 1}); }

  // The struct, cut short or extended to the size that it claims.
  template <class Options>
  const Options* options(Options value) {
    if (input_.one_in(4)) value.size = input_.up_to(sizeof value + 24);
    ByteString bytes(std::max(value.size, sizeof value.size), input_.one_in(2) ? 1 : 0);
    std::memcpy(bytes.data(), &value, std::min(bytes.size(), sizeof value));
    return reinterpret_cast<const Options*>(copy(bytes));
  }

  size_t* bad_index() { return input_.one_in(4) ? nullptr : &bad_index_; }
  ff_error* error() { return input_.one_in(4) ? nullptr : (error_given_ = true, &error_); }

  // Makes the call, and checks the rules at the top of ffperm.h.
  template <class Function, class... Values>
  bool call(Function function, const std::tuple<Values...>& values) {
    const ff_status status = std::apply(function, values);
    REQUIRE(status != FF_ERR_MEMORY && status != FF_ERR_CRYPTO);
    REQUIRE(ff_status_message(status) != ff_status_message(static_cast<ff_status>(31)));
    for (const Block& block : blocks_) {
      REQUIRE(block.now == block.before || (status == FF_OK && block.is_output));
    }
    REQUIRE(status != FF_OK || (bad_index_ == untouched && error_.index == untouched));
    REQUIRE(status == FF_OK || !error_given_ || error_.reason != nullptr);
    return status == FF_OK;
  }

 private:
  struct Block {
    ByteString now;
    ByteString before;
    bool is_output = false;
  };
  static constexpr size_t untouched = 0xA5A5A5A5;

  u8* add(const void* data, size_t size) {
    const Bytes bytes(static_cast<const u8*>(data), size);
    return blocks_.emplace_back(Block{copy_of(bytes), copy_of(bytes)}).now.data();
  }

  Input& input_;
  std::list<Block> blocks_;
  size_t bad_index_ = untouched;
  ff_error error_{untouched, untouched, nullptr};
  bool error_given_ = false;
};

}  // namespace ff::fuzz
