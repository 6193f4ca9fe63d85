#include "key/secret.hpp"

#include "boundary.hpp"
#include "key/secret_file.hpp"

using namespace ff;
using namespace ff::capi;

namespace {

static_assert(secret_bytes == FF_SECRET_BYTES && salt_bytes == FF_SALT_BYTES &&
              sizeof(Fingerprint) == FF_FINGERPRINT_BYTES);
static_assert(max_secret_file_bytes == FF_MAX_SECRET_FILE_BYTES);

u8* room_for_secret(u8* secret, size_t size) {
  if (size != secret_bytes) throw Error(Cause::secret_length);
  return &required(secret);
}

}  // namespace

ff_status ff_secret_generate(uint8_t* secret, size_t secret_len) {
  return guard([&] {
    u8* const out = room_for_secret(secret, secret_len);
    std::ranges::copy(generate_secret(), out);
  });
}

ff_status ff_secret_from_passphrase(uint8_t* secret, size_t secret_len, const char* passphrase,
                                    size_t passphrase_len, const uint8_t salt[FF_SALT_BYTES],
                                    uint32_t passes, uint32_t memory_kib, ff_error* error) {
  return guard(error, [&] {
    u8* const out = room_for_secret(secret, secret_len);
    std::ranges::copy(
        secret_from_passphrase(as_bytes(text_of(passphrase, passphrase_len)),
                               array_of(salt, salt_bytes).first<salt_bytes>(), passes, memory_kib),
        out);
  });
}

ff_status ff_secret_parse(uint8_t* secret, size_t secret_len, const char* text, size_t text_len,
                          const char* passphrase, size_t passphrase_len, ff_error* error) {
  return guard(error, [&] {
    u8* const out = room_for_secret(secret, secret_len);
    const Bytes given = as_bytes(text_of(passphrase, passphrase_len));
    const auto optional = passphrase == nullptr ? std::nullopt : std::optional(given);
    std::ranges::copy(parse_secret_file(text_of(text, text_len), optional), out);
  });
}

ff_status ff_secret_fingerprint(const uint8_t* secret, size_t secret_len,
                                uint8_t fingerprint[FF_FINGERPRINT_BYTES]) {
  return guard([&] {
    std::ranges::copy(ff::fingerprint(secret_from(array_of(secret, secret_len))),
                      &required(fingerprint));
  });
}
