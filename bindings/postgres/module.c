/* What the server asks of every loadable module. */
#include "access.h"

#if PG_VERSION_NUM < 140000
#error "ffperm needs PostgreSQL 14 or later"
#endif

PG_MODULE_MAGIC;

/* The server gives the name. NOLINTNEXTLINE(bugprone-reserved-identifier) */
PGDLLEXPORT void _PG_init(void) { watch_changes(); }
