/* Values of SQL types as the text that the library takes, and back. The spellings are those of the
 * FF_KIND_* in ffperm.h, so they depend on no setting, and a value has its usual token. */
#pragma once

#include "span.h"

/* Raises an error unless the type holds what this cipher takes and gives. */
void require_fit(Oid type, const ff_cipher_info* info);

typedef struct Spelled {
  Span text;    /* UTF-8 */
  int64 detail; /* the microseconds of a timestamp that stay visible, and so are not in the text */
  char room[48];
} Spelled;

bool spell(Oid type, const ff_cipher_info* info, Datum value, Spelled* spelled, Refusal* refusal);

/* The value of text that the library wrote, which ends with a NUL, with `detail` added back. */
bool unspell(Oid type, Span token, int64 detail, Datum* value, Refusal* refusal);
