// Making a secret, and telling two apart without showing either.
#pragma once

#include <array>

#include "support/bytes.hpp"
#include "support/wiped.hpp"

namespace ff {

inline constexpr size_t secret_bytes = 32;
using Secret = Wiped<std::array<u8, secret_bytes>>;

// Starts libsodium on first use, so that callers need no init call. Throws Cause::crypto.
void require_sodium();

// Throws Cause::secret_length.
Secret secret_from(Bytes bytes);

Secret generate_secret();

inline constexpr size_t salt_bytes = 16;

// Argon2id, version 1.3, with one lane.
Secret secret_from_passphrase(Bytes passphrase, std::span<const u8, salt_bytes> salt, u32 passes,
                              u32 memory_kib);

using Fingerprint = std::array<u8, 8>;

Fingerprint fingerprint(const Secret& secret);

}  // namespace ff
