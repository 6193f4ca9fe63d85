// Choosing a back end at run time, and an AES key bound to one.
#pragma once

#include <span>

#include "backends/kernels.hpp"
#include "support/bytes.hpp"
#include "support/wiped.hpp"

namespace ff {

struct Backend {
  const char* name;
  bool (*usable)();  // checks every feature that the kernels' compiler flags enable
  const SerialKernels& serial;
  const BatchKernels& batch;
};

// The back ends built for this architecture, fastest first, whether or not this CPU runs them.
std::span<const Backend> backends();

// The one that FFPERM_BACKEND names, or else the fastest usable one. Throws Cause::backend.
const Backend& chosen_backend();

class Aes {
 public:
  // The key is 16, 24 or 32 bytes.
  Aes(const Backend& backend, Bytes key) : backend_(&backend) {
    backend.serial.expand_key(key.data(), key.size(), key_);
  }

  [[nodiscard]] Block encrypt(Block block) const {
    return backend_->serial.encrypt_block(key_, block);
  }
  void encrypt(std::span<Block> blocks) const {
    backend_->batch.encrypt_blocks(key_, blocks.data(), blocks.size());
  }
  void feistel(const FeistelPlan& plan, Direction direction, const Block& prefix,
               u64 (&halves)[2]) const {
    backend_->serial.feistel(key_, plan, direction, prefix, halves);
  }
  void feistel(const FeistelPlan& plan, Direction direction, FeistelTile& tile) const {
    backend_->batch.feistel(key_, plan, direction, tile);
  }
  void swap_or_not(const SwapLevel& level, Direction direction, std::span<u64> values) const {
    backend_->batch.swap_or_not(key_, level, direction, values.data(), values.size());
  }
  void sweep(const SwapLevel& level, u8* bytes) const { backend_->batch.sweep(key_, level, bytes); }

  [[nodiscard]] const Backend& backend() const { return *backend_; }

 private:
  const Backend* backend_;
  Wiped<AesKey> key_;
};

// The AES-256 keys of up to RowKeys::capacity rows.
class RowAesKeys {
 public:
  explicit RowAesKeys(const RowKernels& kernels) : kernels_(kernels) {}

  // key_of(i) points to the 32 bytes of row i's key.
  template <class KeyOf>
  void set(size_t count, const KeyOf& key_of) {
    keys_.count = count;
    for (size_t i = 0; i < count; ++i) {
      std::memcpy(&keys_.blocks[0][i], key_of(i), sizeof(Block));
      std::memcpy(&keys_.blocks[1][i], key_of(i) + sizeof(Block), sizeof(Block));
    }
    kernels_.expand_keys(keys_);
  }

  void encrypt(Block* blocks) const { kernels_.encrypt(keys_, blocks); }
  void derive_swap_keys(SwapTile& tile) const { kernels_.derive_swap_keys(keys_, tile); }
  void swap_or_not(Direction direction, SwapTile& tile) const {
    kernels_.swap_or_not(keys_, direction, tile);
  }

 private:
  const RowKernels& kernels_;
  Wiped<RowKeys> keys_{};
};

}  // namespace ff
