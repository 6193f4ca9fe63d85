/* Text with a length, and the reason why a value is refused. */
#pragma once

#include <postgres.h>

#include <ffperm.h>
#include <fmgr.h>
#if PG_VERSION_NUM >= 160000
#include <varatt.h>
#endif

typedef struct Span {
  const char* data;
  size_t len;
} Span;

static inline Span span_of_string(const char* string) { return (Span){string, strlen(string)}; }

/* The bytes of a text or an array. They last as long as the current memory context. */
static inline Span span_of_datum(Datum datum) {
  struct varlena* value = PG_DETOAST_DATUM_PACKED(datum);
  return (Span){VARDATA_ANY(value), VARSIZE_ANY_EXHDR(value)};
}

static inline bool spans_equal(Span a, Span b) {
  return a.len == b.len && (a.len == 0 || memcmp(a.data, b.data, a.len) == 0);
}

/* A fault of one row, which errors => 'null' turns into a NULL. Faults of the whole call, such as a
 * bad format or a missing right, are raised where they are found. */
typedef struct Refusal {
  int sqlstate;
  const char* reason; /* static, so it cannot hold the value */
  size_t position;    /* a character, from 0, or FF_NOWHERE */
} Refusal;

/* Gives false, so that a function can end with `return refuse(...)`. */
static inline bool refuse(Refusal* refusal, int sqlstate, const char* reason) {
  *refusal = (Refusal){sqlstate, reason, FF_NOWHERE};
  return false;
}
