/* A program of release 1.1, compiled against that release's header, which is beside it. It uses
 * what that release added: placeholders, no_tables, ff_cipher_convert and the two descriptions.
 *
 *   caller SECRET TWEAK convert SPEC M VALUE    prints the token
 *   caller SECRET TWEAK describe SPEC           prints the fields of ff_cipher_info
 *   caller SECRET TWEAK formats                 prints each format, and its example's token
 *
 * SECRET and TWEAK are hexadecimal.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "ffperm.h"

/* One byte each. No format takes the second, since it is not UTF-8. */
#define PLACEHOLDER "?"
#define BAD_VALUE "\xfe"

static uint8_t secret[FF_SECRET_BYTES];
static uint8_t tweak[FF_MAX_TWEAK_BYTES];
static size_t tweak_len;

static size_t from_hex(const char* text, uint8_t* out) {
  const size_t size = strlen(text) / 2;
  for (size_t i = 0; i < size; ++i) {
    const char pair[] = {text[2 * i], text[2 * i + 1], 0};
    out[i] = (uint8_t)strtoul(pair, NULL, 16);
  }
  return size;
}

/* NULL if the library refuses the spec. */
static ff_cipher* new_cipher(const char* spec) {
  /* What follows the options is not zero, as a library that read past them would need it to be. */
  struct {
    ff_cipher_options options;
    uint8_t beyond[64];
  } memory = {FF_CIPHER_OPTIONS_INIT, {0}};
  for (size_t i = 0; i < sizeof memory.beyond; ++i) memory.beyond[i] = UINT8_MAX;
  const int64_t offsets[] = {0, 1};
  const ff_strings placeholders = {PLACEHOLDER, 1, offsets, 1};
  memory.options.tweak = tweak;
  memory.options.tweak_len = tweak_len;
  memory.options.missing = &placeholders;
  memory.options.no_tables = 1;
  ff_cipher* cipher = NULL;
  ff_cipher_new(&cipher, secret, sizeof secret, spec, strlen(spec), &memory.options, NULL);
  return cipher;
}

/* Converts three rows: a placeholder, which must pass, a bad value, which must be marked, and the
 * value. Prints the value's token. */
static int convert(const char* spec, int64_t m, const char* value) {
  uint8_t magnitude[sizeof m];
  uint64_t rest = m < 0 ? 0 - (uint64_t)m : (uint64_t)m;
  for (size_t i = sizeof magnitude; i-- > 0; rest >>= 8) magnitude[i] = (uint8_t)rest;
  const ff_int steps = {magnitude, sizeof magnitude, m < 0};

  static char rows[2 + FF_MAX_VALUE_BYTES] = PLACEHOLDER BAD_VALUE;
  size_t size = 2;
  while (*value != 0 && size < sizeof rows) rows[size++] = *value++;
  const int64_t offsets[] = {0, 1, 2, (int64_t)size};
  const ff_strings values = {rows, size, offsets, 3};

  ff_cipher* cipher = new_cipher(spec);
  ff_strings* out = NULL;
  uint8_t refused[3];
  const int ok =
      ff_cipher_convert(NULL, cipher, &values, &steps, 1, NULL, &out, refused, NULL) == FF_OK &&
      memcmp(refused, "\0\1\0", 3) == 0 && out->offsets[2] == 1 && out->data[0] == rows[0];
  if (ok) printf("%.*s", (int)(out->offsets[3] - 1), out->data + 1);
  ff_strings_free(out);
  ff_cipher_free(cipher);
  return ok;
}

static int describe(const char* spec) {
  ff_cipher* cipher = new_cipher(spec);
  const ff_cipher_info* info = NULL;
  const int ok = ff_cipher_describe(cipher, &info) == FF_OK;
  if (ok) {
    printf("%s|%s|%s|%s|%u %u %u %u %u %u", info->format, info->typed_spec, info->lowest,
           info->highest, info->takes, info->gives, info->scale, info->may_gain_leading_zero,
           info->has_own_characters, info->wants_nfc);
  }
  ff_cipher_free(cipher);
  return ok;
}

static int list_formats(void) {
  for (size_t i = 0; ff_format_at(i) != NULL; ++i) {
    const ff_format_info* format = ff_format_at(i);
    printf("%s ", format->name);
    if (!convert(format->example_spec, 1, format->example_value)) return 0;
    printf("\n");
  }
  return 1;
}

int main(int argc, char** argv) {
  if (argc < 4) return 2;
  from_hex(argv[1], secret);
  tweak_len = from_hex(argv[2], tweak);
  if (argc == 4) return !list_formats();
  if (argc == 5) return !describe(argv[4]);
  return argc == 7 ? !convert(argv[4], strtoll(argv[5], NULL, 10), argv[6]) : 2;
}
