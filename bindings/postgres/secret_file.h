/* Secret files, whose text the library reads. A server has nobody to ask for a passphrase,
 * so only files that hold the secret itself will do. */
#pragma once

#include "span.h"

/* In lower-case hexadecimal, with a NUL. */
typedef struct Fingerprint {
  char hex[2 * FF_FINGERPRINT_BYTES + 1];
} Fingerprint;

/* Reads the file now. Raises an error if it holds no secret. */
Fingerprint fingerprint_of(const char* path);

/* Gives the file's secret, which lasts until the next call, or raises an error if it holds another.
 * A statement reads each file once, however many calls and ciphers it has. */
const uint8_t* secret_of(const char* path, const Fingerprint* expected);
