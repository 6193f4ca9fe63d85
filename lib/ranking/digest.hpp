// H, the hash that brings the long parts of a format's tweak to one size.
#pragma once

#include <sodium.h>

#include <string>

#include "key/secret.hpp"

namespace ff {

inline constexpr size_t digest_bytes = 32;

// Appends the message's BLAKE2b-256, with no key.
inline void append_digest(Bytes message, std::string& out) {
  require_sodium();
  std::array<u8, digest_bytes> digest{};
  crypto_generichash_blake2b(digest.data(), digest.size(), message.data(), message.size(), nullptr,
                             0);
  out.append(reinterpret_cast<const char*>(digest.data()), digest.size());
}

}  // namespace ff
