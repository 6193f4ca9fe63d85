// What every C entry point does: check its arguments, and turn exceptions into status codes.
#pragma once

#include <cstring>
#include <span>

#include "backends/kernels.hpp"
#include "cycles/step.hpp"
#include "ffperm.h"
#include "support/error.hpp"
#include "support/strings.hpp"

namespace ff::capi {

// The status for the exception being handled. Fills `error` unless it is null.
ff_status report_exception(ff_error* error) noexcept;

template <class Work>
ff_status guard(ff_error* error, const Work& work) noexcept {
  try {
    work();
    return FF_OK;
  } catch (...) {
    return report_exception(error);
  }
}

template <class Work>
ff_status guard(const Work& work) noexcept {
  return guard(static_cast<ff_error*>(nullptr), work);
}

template <class Work>
ff_status guard(size_t* bad_index, const Work& work) noexcept {
  ff_error error{};
  const ff_status status = guard(&error, work);
  if (status != FF_OK && bad_index != nullptr) *bad_index = error.index;
  return status;
}

template <class T>
T& required(T* pointer) {
  if (pointer == nullptr) throw Error(Cause::null);
  return *pointer;
}

// A caller's array of count * width elements, as a span. Throws if it is NULL and not empty.
template <class T>
std::span<T> array_of(T* data, size_t count, size_t width = 1) {
  if (data == nullptr && count != 0) throw Error(Cause::null);
  std::ptrdiff_t bytes = 0;
  if (__builtin_mul_overflow(count, width * sizeof(T), &bytes)) {
    throw Error(Cause::limit, "an array is larger than memory can be");
  }
  return {data, count * width};
}

inline std::string_view text_of(const char* text, size_t size) {
  return as_text(array_of(text, size));
}

template <class A, class B>
void require_disjoint(std::span<A> a, std::span<B> b) {
  const auto a_start = reinterpret_cast<std::uintptr_t>(a.data());
  const auto b_start = reinterpret_cast<std::uintptr_t>(b.data());
  if (a.empty() || b.empty()) return;
  if (b_start - a_start < a.size_bytes() || a_start - b_start < b.size_bytes()) {
    throw Error(Cause::overlap);
  }
}

template <class T>
void require_same_or_disjoint(std::span<const T> in, std::span<T> out) {
  if (in.data() != out.data()) require_disjoint(in, out);
}

// The caller's struct, whether it is older and shorter or newer and longer than ours.
template <class Options>
Options read_options(const Options* given) {
  Options options{};
  if (given == nullptr) return options;
  size_t size = 0;
  std::memcpy(&size, given, sizeof size);
  constexpr size_t largest_credible = 4096;  // a larger `size` was surely left uninitialised
  if (size < sizeof size || size % sizeof size != 0 || size > largest_credible) {
    throw Error(Cause::options);
  }
  const Bytes bytes(reinterpret_cast<const u8*>(given), size);
  const size_t known = std::min(size, sizeof options);
  if (!without_leading_zeros_vartime(bytes.subspan(known)).empty()) throw Error(Cause::options);
  std::memcpy(&options, bytes.data(), known);
  return options;
}

// These check a field of an options struct, and give its value.
unsigned thread_count(size_t threads);
bool flag(size_t value);

inline Bytes tweak_of(const u8* tweak, size_t size) {
  if (size > max_tweak_bytes) throw Error(Cause::tweak_length);
  return array_of(tweak, size);
}

// Throws unless there are count + 1 offsets that never decrease and lie in [0, size].
void check_offsets(const i64* offsets, size_t count, size_t size);

template <class Symbol>
Rows<Symbol> rows_of(const Symbol* data, size_t size, const i64* offsets, size_t count) {
  static constexpr i64 no_rows = 0;
  array_of(data, size);
  if (count == 0) return {data, &no_rows, 0};
  check_offsets(offsets, count, size);
  return {data, offsets, count};
}

inline Strings strings_of(const ff_strings* given) {
  const ff_strings& strings = required(given);
  return rows_of(strings.data, strings.size, strings.offsets, strings.count);
}

// Checks that `given` is null, one tweak for all rows, or one for each.
Tweaks tweaks_of(const ff_strings* given, size_t rows);

// Moves strings into an object for ff_strings_free.
ff_strings* hand_over(OwnedStrings strings);

inline Step step_of(i64 m) { return Step(m); }
inline Step step_of(const ff_int& m) { return {array_of(m.bytes, m.len), m.negative != 0}; }

// One m for all rows, or one for each. M is i64 or ff_int.
template <class M>
class Steps {
 public:
  Steps(const M* m, size_t count, size_t rows, Direction direction)
      : steps_(array_of(m, count)), backward_(direction == Direction::decrypt) {
    if (count != 1 && count != rows) throw Error(Cause::count);
    if constexpr (std::same_as<M, ff_int>) {
      for (const M& step : steps_) step_of(step);
    }
  }

  [[nodiscard]] bool per_row() const { return steps_.size() != 1; }
  [[nodiscard]] Step operator[](size_t row) const {
    const Step step = step_of(steps_[per_row() ? row : 0]);
    return backward_ ? -step : step;
  }

  // Throws if the output overlaps the steps, which are still read while it is being written.
  template <class T>
  void require_outside(std::span<T> out) const {
    require_disjoint(steps_, out);
    if constexpr (std::same_as<M, ff_int>) {
      for (const M& step : steps_) require_disjoint(Bytes(step.bytes, step.len), out);
    }
  }

 private:
  std::span<const M> steps_;
  bool backward_;
};

}  // namespace ff::capi
