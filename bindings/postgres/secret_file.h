/* Secret files, which docs/specification.md specifies. A server has nobody to ask for a passphrase,
 * so only files that hold the secret itself will do. */
#pragma once

#include "span.h"

/* In lower-case hexadecimal, with a NUL. */
typedef struct Fingerprint {
  char hex[2 * FF_FINGERPRINT_BYTES + 1];
} Fingerprint;

/* Raises an error if the file holds no secret or, given `expected`, another one. `secret` may be
 * NULL. It is written only on success, and the caller wipes it before anything can raise an error.
 */
Fingerprint read_secret_file(const char* path, const Fingerprint* expected, uint8_t* secret);
