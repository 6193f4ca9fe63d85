#include "key/row_hasher.hpp"

#include <utility>

namespace ff {
namespace {

constexpr size_t hash_block_bytes = 128;

// Moves up to a block from `rest` into a lane, and pads it with zeros.
void feed(HashTile& tile, size_t lane, Bytes& rest) {
  const size_t size = std::min(rest.size(), hash_block_bytes);
  size_t word = 0;
  for (; 8 * word + 8 <= size; ++word) std::memcpy(&tile.message[word][lane], &rest[8 * word], 8);
  u64 partial = 0;
  for (size_t i = size; i-- > 8 * word;) partial = partial << 8 | rest[i];
  for (; word < 16; ++word) tile.message[word][lane] = std::exchange(partial, 0);
  tile.counter[lane] += size;
  rest = rest.subspan(size);
}

}  // namespace

RowHasher::RowHasher(const RowKernels& kernels, size_t digest_size, Bytes key,
                     std::string_view personal)
    : kernels_(kernels) {
  // RFC 7693, section 2.5: the two sizes, then a fan-out and a depth of 1.
  std::array<u64, 8> parameters{digest_size | key.size() << 8 | 0x01010000};
  personal.copy(reinterpret_cast<char*>(&parameters[6]), 16);
  for (size_t i = 0; i < 8; ++i) start_[i] = blake2b_iv[i] ^ parameters[i];
  if (key.empty()) return;
  Wiped<HashTile> tile{};
  for (size_t i = 0; i < 8; ++i) tile.state[i][0] = start_[i];
  feed(tile, 0, key);
  start_counter_ = tile.counter[0] = hash_block_bytes;
  kernels.compress(tile);
  for (size_t i = 0; i < 8; ++i) start_[i] = tile.state[i][0];
}

// A lane takes the next message as soon as it has finished one.
void RowHasher::hash(Strings messages, std::span<Digest> digests) const {
  Wiped<HashTile> tile{};
  std::array<Bytes, HashTile::width> rest;
  std::array<Digest*, HashTile::width> targets{};
  for (size_t next = 0, done = 0; done < messages.count;) {
    for (size_t lane = 0; lane < HashTile::width; ++lane) {
      if (targets[lane] == nullptr) {
        if (next == messages.count) continue;
        rest[lane] = as_bytes(as_text(messages[next]));
        targets[lane] = &digests[next++];
        for (size_t i = 0; i < 8; ++i) tile.state[i][lane] = start_[i];
        tile.counter[lane] = start_counter_;
      }
      feed(tile, lane, rest[lane]);
      tile.is_last[lane] = rest[lane].empty() ? ~u64{0} : 0;
    }
    kernels_.compress(tile);
    for (size_t lane = 0; lane < HashTile::width; ++lane) {
      if (targets[lane] == nullptr || !rest[lane].empty()) continue;
      u8* const out = std::exchange(targets[lane], nullptr)->data();
      for (size_t i = 0; i < 8; ++i) std::memcpy(out + 8 * i, &tile.state[i][lane], 8);
      ++done;
    }
  }
}

}  // namespace ff
