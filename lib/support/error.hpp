// The one exception that the library throws, besides std::bad_alloc.
#pragma once

#include <cstddef>
#include <exception>

namespace ff {

// Each has a status code of the same name in ffperm.h, which describes it.
enum class Cause {
  null,
  argument,
  options,
  count,
  overlap,
  offsets,
  width,
  capacity,
  backend,
  crypto,
  secret_length,
  empty_domain,
  domain_too_large,
  domain_too_small,
  runs,
  precompute,
  tweak_length,
  tweak_conflict,
  range,
  mismatch,
  aes_key_length,
  radix,
  alphabet,
  length,
  symbol,
  utf8,
  spec,
  format,
  limit,
  type,
  passphrase,
};

inline constexpr std::size_t nowhere = static_cast<std::size_t>(-1);

// `reason` has static storage, so it cannot carry a plaintext or a secret. Null means that the
// cause says it all.
struct Error : std::exception {
  explicit Error(Cause kind, const char* why = nullptr, std::size_t character = nowhere)
      : cause(kind), reason(why), position(character) {}

  [[nodiscard]] Error in_row(std::size_t row) const {
    Error placed = *this;
    placed.index = row;
    return placed;
  }

  [[nodiscard]] const char* what() const noexcept override {
    return reason != nullptr ? reason : "ffperm refused its input";
  }

  Cause cause;
  const char* reason;
  std::size_t position;         // in characters, from 0
  std::size_t index = nowhere;  // the row of a batch
};

// Runs work(), and names the row in any Error that it throws.
template <class Work>
decltype(auto) for_row(std::size_t row, const Work& work) {
  try {
    return work();
  } catch (const Error& error) {
    throw error.in_row(row);
  }
}

}  // namespace ff
