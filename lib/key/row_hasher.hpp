// BLAKE2b of many short messages, several at once. It gives what libsodium gives for each alone.
#pragma once

#include <array>

#include "backends/backend.hpp"
#include "support/strings.hpp"

namespace ff {

using Digest = std::array<u8, 64>;  // a shorter digest is its first bytes

class RowHasher {
 public:
  // The salt is zeros, and `personal` has at most 16 bytes. With a key, no message may be empty.
  RowHasher(const RowKernels& kernels, size_t digest_size, Bytes key, std::string_view personal);

  void hash(Strings messages, std::span<Digest> digests) const;

 private:
  const RowKernels& kernels_;
  Wiped<std::array<u64, 8>> start_;  // the state after the key's block, if there is one
  u64 start_counter_ = 0;
};

}  // namespace ff
