/* Who may use which secret: the tables ffperm.secrets and ffperm.rights. */
#pragma once

#include "secret_file.h"

typedef enum Right { MAY_ENCRYPT = 1, MAY_DECRYPT = 2, MAY_NEXTVAL = 4 } Right;

/* A row of ffperm.secrets, and what the current role may do with it. */
typedef struct Access {
  Span name;
  const char* path;
  Fingerprint fingerprint;
  unsigned rights;
  struct Access* next;
} Access;

/* The secrets that one call in a query has used. Zero is empty. */
typedef struct Accesses {
  Access* first;
  MemoryContext memory;
  Oid role;
  int64 statement; /* when it started */
  uint64 changes;  /* how many to rights and roles the connection had heard of */
} Accesses;

/* Raises an error unless the current role has all these rights and the secret's file is as it was
 * added. The tables are read anew for each statement and role and after each change, and never
 * through the transaction's snapshot, so `deny` reaches open transactions, cursors and plans. */
const Access* require_access(Accesses* known, const FmgrInfo* function, Span name, unsigned rights);

/* Raises an error for any other role. */
void require_superuser(void);

/* Call it once, when the module is loaded. */
void watch_changes(void);
