// Standard FF1 on strings of digits, singly and in batches.
#pragma once

#include <span>
#include <vector>

#include "prp/feistel.hpp"
#include "support/radix.hpp"
#include "support/strings.hpp"

namespace ff {

inline constexpr size_t max_ff1_length = 65536;

class Ff1 {
 public:
  struct Settings {
    bool allow_small_domain = false;  // the 2016 minimum of 100, in place of 10^6
    unsigned threads = 1;
  };

  Ff1(const Backend& backend, Bytes key, u32 radix, Settings settings);

  // Throw unless a string of this length, or these digits, can be enciphered.
  void check_length(size_t length) const;
  void check(std::span<const u16> digits) const;

  // These require input that passed the checks above. The first may work in place, and writes
  // nothing if it throws. The second writes the rows end to end, somewhere other than the input.
  void apply(Direction direction, Bytes tweak, std::span<const u16> digits, u16* out) const;
  void apply(Direction direction, const Tweaks& tweaks, Rows<u16> rows, u16* out) const;

  // A short cut for radix 10 that goes from ASCII to ASCII. It declines, by returning false, a row
  // that is too short, longer than 16 characters or not all digits; the general path then serves
  // the input or names its fault. The single form writes nothing when it declines.
  [[nodiscard]] bool try_decimal(Direction direction, Bytes tweak, std::string_view text,
                                 char* out) const;
  [[nodiscard]] bool try_decimal(Direction direction, const Tweaks& tweaks, Strings rows,
                                 char* out) const;

 private:
  [[nodiscard]] bool on_kernels(size_t length) const {
    return length - least_length_ < feistels_.size();
  }
  [[nodiscard]] const Feistel<u64>& feistel(size_t length) const {
    return feistels_[length - least_length_];
  }
  template <class Half>
  void apply_as(const Feistel<Half>& feistel, Direction direction, Bytes tweak,
                std::span<const u16> digits, u16* out) const;

  Aes aes_;
  Radix radix_;
  Settings settings_;
  size_t least_length_ = 2;
  size_t longest_fixed_width_ = 0;      // the longest string whose halves fit 12 bytes
  std::vector<Feistel<u64>> feistels_;  // for each length whose halves fit a word
};

}  // namespace ff
