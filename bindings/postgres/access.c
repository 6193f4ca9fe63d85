#include "access.h"

#include <access/genam.h>
#include <access/htup_details.h>
#include <access/table.h>
#include <access/xact.h>
#include <miscadmin.h>
#include <utils/acl.h>
#include <utils/builtins.h>
#include <utils/fmgroids.h>
#include <utils/lsyscache.h>
#include <utils/memutils.h>
#include <utils/rel.h>

/* In the order of the bits of Right. */
static const char* const ACTIONS[] = {"encrypt", "decrypt", "nextval"};

/* Both tables have three columns, none of them null, and the secret's name is the first. */
enum { COLUMNS = 3 };
typedef void Visitor(Access* access, const Datum* row);

/* Visits the rows of a table that are about this secret. It reads the latest committed rows, as the
 * server reads its own catalogues, and needs no privilege on the table. */
static void visit_rows(Oid schema, const char* table_name, Access* access, Visitor* visit) {
  Relation table = table_open(get_relname_relid(table_name, schema), AccessShareLock);
  if (RelationGetNumberOfAttributes(table) != COLUMNS)
    elog(ERROR, "ffperm.%s was altered", table_name);
  const text* name = cstring_to_text_with_len(access->name.data, (int)access->name.len);
  ScanKeyData key;
  ScanKeyInit(&key, 1, BTEqualStrategyNumber, F_TEXTEQ, PointerGetDatum(name));
  SysScanDesc scan =
      systable_beginscan(table, RelationGetPrimaryKeyIndex(table), true, NULL, 1, &key);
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
  visit_rows(schema, "secrets", access, note_file);
  if (access->path == NULL) {
    /* The name is not quoted: with arguments in the wrong order, it would be a value. */
    ereport(ERROR, errcode(ERRCODE_UNDEFINED_OBJECT), errmsg("there is no secret of that name"),
            errhint("A superuser adds one with ffperm.add_secret."));
  }
  if (superuser()) access->rights = MAY_ENCRYPT | MAY_DECRYPT | MAY_NEXTVAL;
  visit_rows(schema, "rights", access, note_right);
  MemoryContextSwitchTo(callers);
  if (access->rights != 0) read_secret_file(access->path, &access->fingerprint, NULL);
  access->next = known->first;
  known->first = access;
  return access;
}

static void forget_if_stale(Accesses* known, const FmgrInfo* function) {
  if (known->role == GetUserId() && known->statement == GetCurrentStatementStartTimestamp()) return;
  if (known->memory == NULL) {
    known->memory = AllocSetContextCreate(function->fn_mcxt, "ffperm rights", ALLOCSET_SMALL_SIZES);
  }
  MemoryContextReset(known->memory);
  known->first = NULL;
  known->role = GetUserId();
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
