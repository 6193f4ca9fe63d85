/* One value through one cipher, or through two. */
#pragma once

#include "ciphers.h"
#include "types.h"

/* Gives a notice, once in a session, if the text has a space at either end. */
void warn_of_padding(Span text);

typedef struct Pass {
  const ff_cipher* cipher;
  bool decrypts;
  int64 m;
  Span row_tweak; /* UTF-8, for a cipher without a tweak of its own; or empty */
} Pass;

typedef struct Conversion {
  const SqlType *takes, *gives;
  Pass passes[2];
  int count; /* of passes */
} Conversion;

/* Replaces *datum with its result. Raises an error for a type that does not suit the format. */
bool convert(const Conversion* conversion, Datum* datum, Refusal* refusal);

/* Raises the error for a refused value. */
void raise_refusal(const Refusal* refusal);
