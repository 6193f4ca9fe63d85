/* One value through one cipher. */
#pragma once

#include "ciphers.h"

typedef struct Pass {
  Cipher cipher;
  bool decrypts;
  int64 m;
  Span row_tweak; /* UTF-8, for a cipher without a tweak of its own; or empty */
} Pass;

enum { RESULT_BYTES = FF_MAX_VALUE_BYTES + 1 };

/* Writes the result and a NUL into `room`, which has RESULT_BYTES, and points *value at it. */
bool convert(const Pass* pass, Span* value, char* room, Refusal* refusal);

/* Raises the error for a refused value. */
void raise_refusal(const Refusal* refusal);
