/* What the server asks of every loadable module. */
#include <postgres.h>

#include <fmgr.h>

#if PG_VERSION_NUM < 140000
#error "ffperm needs PostgreSQL 14 or later"
#endif

PG_MODULE_MAGIC;
