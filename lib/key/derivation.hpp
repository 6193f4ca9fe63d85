// From a secret, N, a shape and a tweak to the two AES-256 keys (docs/specification.md, "Keys").
#pragma once

#include <array>
#include <vector>

#include "cycles/shape.hpp"
#include "key/secret.hpp"

namespace ff {

inline constexpr std::string_view derivation_label = "ffperm v1";  // BLAKE2b's personalisation
inline constexpr size_t field_length_bytes = 4;

class DerivedKeys {
 public:
  [[nodiscard]] Bytes cipher() const { return Bytes(digest_).first(32); }  // k
  [[nodiscard]] Bytes cycles() const { return Bytes(digest_).last(32); }   // k_cycles

 private:
  friend class Derivation;
  Wiped<std::array<u8, 64>> digest_;
};

class Derivation {
 public:
  // The shape is canonical, or empty for `random`.
  Derivation(const Secret& secret, const Big& n, const Shape& shape);

  // Does not allocate. Requires that the tweak is at most max_tweak_bytes long.
  [[nodiscard]] DerivedKeys keys(Bytes tweak) const;

 private:
  Secret secret_;
  std::vector<u8> fields_;  // those before the tweak's
};

}  // namespace ff
