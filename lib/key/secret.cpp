#include "key/secret.hpp"

#include <sodium.h>

#include <new>

#include "support/error.hpp"

namespace ff {

void require_sodium() {
  static const bool started = sodium_init() >= 0;
  if (!started) throw Error(Cause::crypto);
}

Secret secret_from(Bytes bytes) {
  if (bytes.size() != secret_bytes) throw Error(Cause::secret_length);
  Secret secret;
  std::ranges::copy(bytes, secret.begin());
  return secret;
}

Secret generate_secret() {
  require_sodium();
  Secret secret;
  randombytes_buf(secret.data(), secret.size());
  return secret;
}

Secret secret_from_passphrase(Bytes passphrase, std::span<const u8, salt_bytes> salt, u32 passes,
                              u32 memory_kib) {
  static_assert(salt_bytes == crypto_pwhash_argon2id_SALTBYTES);
  if (passphrase.empty()) throw Error(Cause::argument, "the passphrase is empty");
  if (passphrase.size() > crypto_pwhash_argon2id_PASSWD_MAX) {
    throw Error(Cause::limit, "a passphrase has fewer than 2^32 bytes");
  }
  if (passes < 1 || memory_kib < 8) {
    throw Error(Cause::argument, "Argon2id needs at least 1 pass and 8 KiB");
  }
  require_sodium();
  Secret secret;
  if (crypto_pwhash(secret.data(), secret.size(), reinterpret_cast<const char*>(passphrase.data()),
                    passphrase.size(), salt.data(), passes, size_t{memory_kib} * 1024,
                    crypto_pwhash_ALG_ARGON2ID13) != 0) {
    throw std::bad_alloc();  // the arguments are valid, so only its memory can fail
  }
  return secret;
}

Fingerprint fingerprint(const Secret& secret) {
  static constexpr std::array<u8, 16> personal = {"ffperm id v1"};
  require_sodium();
  std::array<u8, 32> digest{};
  crypto_generichash_blake2b_salt_personal(digest.data(), digest.size(), nullptr, 0, secret.data(),
                                           secret.size(), nullptr, personal.data());
  Fingerprint result{};
  std::copy_n(digest.begin(), result.size(), result.begin());
  return result;
}

}  // namespace ff
