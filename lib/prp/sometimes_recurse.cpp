#include "prp/sometimes_recurse.hpp"

#include <array>
#include <numeric>
#include <utility>

#include "support/declassify.hpp"

namespace ff {
namespace {

// Half the values go on to each next level, so a large group keeps the deep levels' lanes full.
constexpr size_t group_size = 2048;
constexpr u32 max_levels = 20;  // each halves the domain, and 10^6 < 2^20

// Round keys cost one pipelined block each, against a chained block for each round that uses them.
// So they are derived on use, and a key stays the same size whatever S is.
Wiped<SwapLevel> make_level(const Aes& aes, u32 size, u32 number) {
  Wiped<std::array<Block, swap_rounds>> blocks;
  for (u64 round = 0; round < swap_rounds; ++round) blocks[round] = {round << 32, number};
  aes.encrypt(blocks);
  Wiped<SwapLevel> level;
  level.number = number;
  level.size = size >> number;
  for (size_t round = 0; round < swap_rounds; ++round) {
    // floor(block * size / 2^128), which scales the 128 bits to [0, size) with no division.
    const u128 scaled =
        u128{blocks[round].second} * level.size + high(u128{blocks[round].first} * level.size);
    level.round_keys[round] = static_cast<u32>(high(scaled));
  }
  return level;
}

// Values, reordered so that those still recursing are together at the front.
class Group {
 public:
  explicit Group(std::span<u64> home) : home_(home) {
    std::ranges::copy(home, values_.begin());
    std::iota(places_.data(), places_.data() + home.size(), u16{0});
  }

  std::span<u64> front(size_t count) { return std::span(values_).first(count); }

  // Moves those of the first `count` that are below `bound` to the front, and counts them.
  size_t keep_below(size_t count, u64 bound) {
    size_t kept = 0;
    for (size_t i = 0; i < count; ++i) {
      const u64 below = declassify(less_mask(values_[i], bound), Leak::recursion_level);
      std::swap(values_[i], values_[kept]);
      std::swap(places_[i], places_[kept]);
      kept += below & 1;
    }
    return kept;
  }

  void send_home() const {
    for (size_t i = 0; i < home_.size(); ++i) home_[places_[i]] = values_[i];
  }

 private:
  std::span<u64> home_;
  std::array<u64, group_size> values_;
  std::array<u16, group_size> places_;
};

void encrypt_group(const Aes& aes, u32 size, Group& group, size_t count) {
  for (u32 level = 0; level < level_count(size) && count > 0; ++level) {
    aes.swap_or_not(make_level(aes, size, level), Direction::encrypt, group.front(count));
    count = group.keep_below(count, size >> (level + 1));
  }
}

void decrypt_group(const Aes& aes, u32 size, Group& group, size_t count) {
  std::array<size_t, max_levels> reaching{};
  u32 level = 0;
  for (; level < level_count(size) && count > 0; ++level) {
    reaching[level] = count;
    count = group.keep_below(count, size >> (level + 1));
  }
  while (level-- > 0) {
    aes.swap_or_not(make_level(aes, size, level), Direction::decrypt, group.front(reaching[level]));
  }
}

}  // namespace

void sometimes_recurse(const Aes& aes, u32 size, Direction direction, std::span<u64> values) {
  while (!values.empty()) {
    const size_t count = std::min(values.size(), group_size);
    Group group(values.first(count));
    (direction == Direction::encrypt ? encrypt_group : decrypt_group)(aes, size, group, count);
    group.send_home();
    values = values.subspan(count);
  }
}

// Sweeping an array of the numbers 0 .. S - 1 leaves D(z) at each position z. The numbers go
// through a byte at a time: a vector then holds four times as many, and the array stays in the
// cache.
CipherTables::CipherTables(const Aes& aes, u32 size)
    : forward_(std::max<size_t>(size, 2 * sweep_margin)), backward_(size) {
  // The forward table is not needed until the end, so it lends its memory.
  u8* plane = reinterpret_cast<u8*>(forward_.data()) + sweep_margin;
  plane += -reinterpret_cast<std::uintptr_t>(plane) % sweep_margin;  // to a cache line
  u32* const backward = backward_.data();
  for (u32 shift = 0; (size - 1) >> shift != 0; shift += 8) {
    for (u32 x = 0; x < size; ++x) plane[x] = static_cast<u8>(x >> shift);
    for (u32 level = 0; level < level_count(size); ++level) {
      aes.sweep(make_level(aes, size, level), plane);
    }
    for (u32 z = 0; z < size; ++z) backward[z] |= u32{plane[z]} << shift;
  }
  for (u32 z = 0; z < size; ++z) forward_[backward[z]] = z;
}

}  // namespace ff
