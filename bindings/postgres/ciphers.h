/* The connection's ciphers. Having one gives no right: callers check that first. */
#pragma once

#include "access.h"

/* What sets one cipher apart from another of the same secret, in the database's encoding. */
typedef struct CipherKey {
  Span format;
  Span tweak;
  Datum missing; /* a text[], or 0 for none */
} CipherKey;

/* Finds or makes a cipher, or raises an error. The least recently used one makes room, so a result
 * stays valid while a few more are fetched. `*slot` remembers where to look first; start it at 0.
 */
const ff_cipher* cached_cipher(const Access* access, const CipherKey* key, unsigned* slot);

const ff_cipher_info* describe(const ff_cipher* cipher);

/* The SQLSTATE for a failure of the library. */
int sqlstate_of(ff_status status);
