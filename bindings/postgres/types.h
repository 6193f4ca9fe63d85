/* Values of SQL types as the library takes them, and back. Which type goes with which format, and
 * what a value's token is, the library decides. */
#pragma once

#include "span.h"

typedef struct SqlType {
  Oid oid;
  ff_type type;
  int64 epoch;              /* 2000-01-01, from where SQL counts times, in units since 1970 */
  PGFunction output, input; /* of a type that crosses as its text, which depends on no setting */
} SqlType;

/* Requires the type of one of the extension's functions. */
const SqlType* sql_type(Oid oid);

/* *value may point into `room`. An infinite date or timestamp becomes text. */
bool to_library(const SqlType* type, Datum datum, Datum* room, ff_value* value, Refusal* refusal);

/* Requires a value that the library wrote, with a NUL after it. */
bool from_library(const SqlType* type, const ff_value* value, Datum* datum, Refusal* refusal);
