/* A program of release 1.0, compiled against that release's header, which is beside it.
 *
 *   caller SECRET TWEAK key N M X     prints P^M(X)
 *   caller SECRET TWEAK cipher SPEC M VALUE
 *
 * SECRET and TWEAK are hexadecimal. It fails unless the batch call agrees and decryption undoes it.
 */
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ffperm.h"

static uint8_t secret[FF_SECRET_BYTES];
static uint8_t tweak[FF_MAX_TWEAK_BYTES];

static size_t from_hex(const char* text, uint8_t* out) {
  const size_t size = strlen(text) / 2;
  for (size_t i = 0; i < size; ++i) {
    const char pair[] = {text[2 * i], text[2 * i + 1], 0};
    out[i] = (uint8_t)strtoul(pair, NULL, 16);
  }
  return size;
}

static int use_key(size_t tweak_len, uint64_t n, int64_t m, uint64_t x) {
  ff_options options = FF_OPTIONS_INIT;
  options.tweak = tweak;
  options.tweak_len = tweak_len;
  ff_key* key = NULL;
  uint64_t y = 0;
  uint64_t back = 0;
  const int ok = ff_key_new(&key, secret, sizeof secret, n, &options) == FF_OK &&
                 ff_encrypt(key, x, m, &y) == FF_OK &&
                 ff_decrypt_batch(key, &y, 1, m, &back, NULL) == FF_OK && back == x;
  ff_key_free(key);
  printf("%" PRIu64, y);
  return ok;
}

static int use_cipher(size_t tweak_len, const char* spec, int64_t m, const char* value) {
  /* What follows the options is not zero, as a library that read past them would need it to be. */
  struct {
    ff_cipher_options options;
    uint8_t beyond[64];
  } memory = {FF_CIPHER_OPTIONS_INIT, {0}};
  for (size_t i = 0; i < sizeof memory.beyond; ++i) memory.beyond[i] = UINT8_MAX;
  memory.options.tweak = tweak;
  memory.options.tweak_len = tweak_len;

  static char token[FF_MAX_VALUE_BYTES];
  size_t len = 0;
  ff_cipher* cipher = NULL;
  int ok =
      ff_cipher_new(&cipher, secret, sizeof secret, spec, strlen(spec), &memory.options, NULL) ==
          FF_OK &&
      ff_cipher_encrypt(cipher, value, strlen(value), m, token, sizeof token, &len, NULL) == FF_OK;
  const int64_t offsets[] = {0, (int64_t)len};
  const ff_strings tokens = {token, len, offsets, 1};
  ff_strings* back = NULL;
  ok = ok && ff_cipher_decrypt_batch(cipher, &tokens, &m, 1, NULL, &back, NULL) == FF_OK &&
       back->size == strlen(value) && memcmp(back->data, value, back->size) == 0;
  ff_strings_free(back);
  ff_cipher_free(cipher);
  printf("%.*s", (int)len, token);
  return ok;
}

int main(int argc, char** argv) {
  if (argc != 7) return 2;
  from_hex(argv[1], secret);
  const size_t tweak_len = from_hex(argv[2], tweak);
  const int64_t m = strtoll(argv[5], NULL, 10);
  const int ok = strcmp(argv[3], "key") == 0 ? use_key(tweak_len, strtoull(argv[4], NULL, 10), m,
                                                       strtoull(argv[6], NULL, 10))
                                             : use_cipher(tweak_len, argv[4], m, argv[6]);
  return ok ? 0 : 1;
}
