// The cipher over formats: rank a value, iterate the permutation of its layout, and write it back.
#pragma once

#include <optional>

#include "formats/format.hpp"
#include "formats/keyring.hpp"
#include "support/strings.hpp"

namespace ff {

class Cipher {
 public:
  struct Settings {
    Bytes tweak;
    u64 min_domain = 0;
    unsigned threads = 1;
  };

  Cipher(const Backend& backend, const Secret& secret, std::string_view spec,
         const Settings& settings);
  Cipher(const Cipher&) = delete;
  Cipher& operator=(const Cipher&) = delete;
  ~Cipher() = default;

  // Writes the m-th iterate of a value, and returns its size.
  size_t iterate(std::string_view value, const Step& m, std::span<char, max_value_bytes> out) const;

  // `tweaks`, if given, take the place of the cipher's own. Throws for the first row at fault.
  [[nodiscard]] OwnedStrings iterate(Strings values, const RowSteps& steps,
                                     const std::optional<Tweaks>& tweaks) const;

  // The least m >= 0 that takes x to y, if any does. An Error names x as row 0 and y as row 1.
  [[nodiscard]] std::optional<Big> distance(std::string_view x, std::string_view y) const;

  // N, even where it is too small to encrypt.
  [[nodiscard]] Big domain_size(std::string_view value) const;

 private:
  class Batch;

  void check_size(const Layout& layout) const;
  // The start of the key's tweak, for a tweak of the user's.
  [[nodiscard]] std::string tweak_head(Bytes tweak) const;
  template <class Work>
  decltype(auto) with_keyring(const Layout& layout, const Work& work) const;

  Secret secret_;
  std::unique_ptr<const Format> format_;
  std::string identity_;
  std::string head_;
  u64 min_domain_;
  unsigned threads_;
  Keyring<u64> words_;
  Keyring<u128> double_words_;
  Keyring<Big> bigs_;
};

}  // namespace ff
