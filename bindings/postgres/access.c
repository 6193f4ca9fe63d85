#include "access.h"

#include <access/genam.h>
#include <access/htup_details.h>
#include <access/table.h>
#include <access/xact.h>
#include <commands/trigger.h>
#include <miscadmin.h>
#include <utils/acl.h>
#include <utils/builtins.h>
#include <utils/fmgroids.h>
#include <utils/inval.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>
#include <utils/rel.h>
#include <utils/syscache.h>

/* In the order of the bits of Right. */
static const char* const ACTIONS[] = {"encrypt", "decrypt", "nextval"};

/* ---- Changes, which reach every connection as those to the server's own catalogues do ---- */

enum { SECRETS, RIGHTS };
static const char* const TABLE_NAMES[] = {"secrets", "rights"};
static Oid tables[2]; /* as they were last read */
static uint64 changes;

static void on_table_change(Datum unused, Oid table) {
  (void)unused;
  if (!OidIsValid(table) || table == tables[SECRETS] || table == tables[RIGHTS]) ++changes;
}

static void on_role_change(Datum unused, int cache, uint32 hash) {
  (void)unused, (void)cache, (void)hash;
  ++changes;
}

void watch_changes(void) {
  CacheRegisterRelcacheCallback(on_table_change, 0);
  CacheRegisterSyscacheCallback(AUTHOID, on_role_change, 0);
  CacheRegisterSyscacheCallback(AUTHMEMROLEMEM, on_role_change, 0);
  CacheRegisterSyscacheCallback(DATABASEOID, on_role_change, 0); /* for pg_database_owner */
}

void require_superuser(void) {
  if (superuser()) return;
  ereport(ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
          errmsg("only a superuser may change secrets and rights"));
}

PG_FUNCTION_INFO_V1(ffperm_require_superuser);
Datum ffperm_require_superuser(PG_FUNCTION_ARGS) {
  (void)fcinfo;
  require_superuser();
  PG_RETURN_BOOL(true);
}

PG_FUNCTION_INFO_V1(ffperm_before_change);
Datum ffperm_before_change(PG_FUNCTION_ARGS) {
  if (!CALLED_AS_TRIGGER(fcinfo)) elog(ERROR, "ffperm._before_change is a trigger");
  require_superuser();
  CacheInvalidateRelcache(((TriggerData*)fcinfo->context)->tg_relation);
  PG_RETURN_POINTER(NULL);
}

/* ---- Reading the tables ---- */

/* Both tables have three columns, none of them null, and the secret's name is the first. */
enum { COLUMNS = 3 };
typedef void Visitor(Access* access, const Datum* row);

/* Visits the rows of a table that are about this secret. It reads the latest committed rows, as the
 * server reads its own catalogues, and needs no privilege on the table. */
static void visit_rows(Oid schema, int which, Access* access, Visitor* visit) {
  tables[which] = get_relname_relid(TABLE_NAMES[which], schema);
  Relation table = table_open(tables[which], AccessShareLock);
  if (RelationGetNumberOfAttributes(table) != COLUMNS)
    elog(ERROR, "ffperm.%s was altered", TABLE_NAMES[which]);
#if PG_VERSION_NUM >= 180000
  const Oid index = RelationGetPrimaryKeyIndex(table, false);
#else
  const Oid index = RelationGetPrimaryKeyIndex(table);
#endif
  const text* name = cstring_to_text_with_len(access->name.data, (int)access->name.len);
  ScanKeyData key;
  ScanKeyInit(&key, 1, BTEqualStrategyNumber, F_TEXTEQ, PointerGetDatum(name));
  SysScanDesc scan = systable_beginscan(table, index, true, NULL, 1, &key);
  for (HeapTuple tuple; (tuple = systable_getnext(scan)) != NULL;) {
    Datum row[COLUMNS];
    bool nulls[COLUMNS];
    heap_deform_tuple(tuple, RelationGetDescr(table), row, nulls);
    if (!nulls[1] && !nulls[2]) visit(access, row);
  }
  systable_endscan(scan);
  table_close(table, AccessShareLock);
}

static void note_file(Access* access, const Datum* row) {
  access->path = TextDatumGetCString(row[1]);
  strlcpy(access->fingerprint.hex, TextDatumGetCString(row[2]), sizeof access->fingerprint.hex);
}

static void note_right(Access* access, const Datum* row) {
  if (!has_privs_of_role(GetUserId(), DatumGetObjectId(row[1]))) return;
  for (unsigned bit = 0; bit < lengthof(ACTIONS); ++bit) {
    if (spans_equal(span_of_datum(row[2]), span_of_string(ACTIONS[bit])))
      access->rights |= 1U << bit;
  }
}

static Access* look_up(Accesses* known, const FmgrInfo* function, Span name) {
  MemoryContext callers = MemoryContextSwitchTo(known->memory);
  Access* access = palloc0(sizeof(Access));
  access->name = (Span){pnstrdup(name.data, name.len), name.len};
  const Oid schema = get_func_namespace(function->fn_oid);
  visit_rows(schema, SECRETS, access, note_file);
  if (access->path == NULL) {
    /* The name is not quoted: with arguments in the wrong order, it would be a value. */
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT), errmsg("there is no secret of that name"),
            errhint("A superuser adds one with ffperm.add_secret."));
  }
  if (superuser()) access->rights = MAY_ENCRYPT | MAY_DECRYPT | MAY_NEXTVAL;
  visit_rows(schema, RIGHTS, access, note_right);
  MemoryContextSwitchTo(callers);
  if (access->rights != 0) secret_of(access->path, &access->fingerprint);
  access->next = known->first;
  known->first = access;
  return access;
}

static void forget_if_stale(Accesses* known, const FmgrInfo* function) {
  AcceptInvalidationMessages();
  if (known->role == GetUserId() && known->statement == GetCurrentStatementStartTimestamp() &&
      known->changes == changes) {
    return;
  }
  if (known->memory == NULL) {
    known->memory = AllocSetContextCreate(function->fn_mcxt, "ffperm rights", ALLOCSET_SMALL_SIZES);
  }
  MemoryContextReset(known->memory);
  known->first = NULL;
  known->role = GetUserId();
  known->changes = changes;
  known->statement = GetCurrentStatementStartTimestamp();
}

const Access* require_access(Accesses* known, const FmgrInfo* function, Span name,
                             unsigned rights) {
  forget_if_stale(known, function);
  const Access* access = known->first;
  while (access != NULL && !spans_equal(access->name, name)) access = access->next;
  if (access == NULL) access = look_up(known, function, name);
  const unsigned lacking = rights & ~access->rights;
  for (unsigned bit = 0; lacking != 0 && bit < lengthof(ACTIONS); ++bit) {
    if ((lacking >> bit & 1) == 0) continue;
    const bool needs_both = rights == (MAY_ENCRYPT | MAY_DECRYPT);
    ereport(
        ERROR, errcode(ERRCODE_INSUFFICIENT_PRIVILEGE),
        errmsg("permission denied to %s with the secret \"%s\"", ACTIONS[bit], access->name.data),
        needs_both ? errdetail("Any m but 1 takes the rights both to encrypt and to decrypt.") : 0,
        errhint("A superuser gives a right with ffperm.allow."));
  }
  return access;
}
