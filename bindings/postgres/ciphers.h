/* The connection's ciphers. Having one gives no right: callers check that first. */
#pragma once

#include "access.h"

/* What sets one cipher apart from another of the same secret, in the database's encoding. */
typedef struct CipherKey {
  Span format;
  Span tweak;
  Datum missing; /* a text[], or 0 for none */
  Oid type;      /* of values that take the format's `typed_spec`, or InvalidOid for text */
} CipherKey;

typedef struct Cipher {
  ff_cipher* handle;
  const ff_cipher_info* info;
} Cipher;

/* Finds or makes a cipher, and checks that the type fits it, or raises an error. The least recently
 * used one makes room, so a result stays valid while a few more are fetched. `*slot` remembers
 * where to look first; start it at 0.
 */
Cipher cached_cipher(const Access* access, const CipherKey* key, unsigned* slot);

/* The SQLSTATE for a failure of the library. */
int sqlstate_of(ff_status status);
