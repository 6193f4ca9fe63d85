#include "types.h"

#include <access/tupmacs.h>
#include <catalog/pg_type.h>
#include <utils/builtins.h>
#include <utils/date.h>
#include <utils/timestamp.h>

#include "utf8.h"

enum { EPOCH_DAYS = POSTGRES_EPOCH_JDATE - UNIX_EPOCH_JDATE };

static const SqlType TYPES[] = {
    {TEXTOID, {FF_TYPE_TEXT, 0, 0, 0}, 0, NULL, NULL},
    {INT2OID, {FF_TYPE_INT, 2, 0, 0}, 0, NULL, NULL},
    {INT4OID, {FF_TYPE_INT, 4, 0, 0}, 0, NULL, NULL},
    {INT8OID, {FF_TYPE_INT, 8, 0, 0}, 0, NULL, NULL},
    {FLOAT4OID, {FF_TYPE_FLOAT, 4, 0, 0}, 0, NULL, NULL},
    {FLOAT8OID, {FF_TYPE_FLOAT, 8, 0, 0}, 0, NULL, NULL},
    {NUMERICOID, {FF_TYPE_DECIMAL, 0, 0, 0}, 0, numeric_out, numeric_in},
    {DATEOID, {FF_TYPE_DATE, 4, 0, 0}, EPOCH_DAYS, NULL, NULL},
    {TIMESTAMPOID, {FF_TYPE_TIMESTAMP, 8, 6, 0}, (EPOCH_DAYS * USECS_PER_DAY), NULL, NULL},
    {TIMESTAMPTZOID, {FF_TYPE_INSTANT, 8, 6, 0}, (EPOCH_DAYS * USECS_PER_DAY), NULL, NULL},
    {UUIDOID, {FF_TYPE_UUID, 16, 0, 0}, 0, NULL, NULL},
    {INETOID, {FF_TYPE_IP, 0, 0, 0}, 0, inet_out, inet_in},
    {MACADDROID, {FF_TYPE_MAC, 0, 0, 0}, 0, macaddr_out, macaddr_in},
};

const SqlType* sql_type(Oid oid) {
  for (size_t at = 0; at < lengthof(TYPES); ++at) {
    if (TYPES[at].oid == oid) return &TYPES[at];
  }
  elog(ERROR, "ffperm does not know the type %u", oid);
}

static bool is_infinite(const SqlType* type, Datum datum) {
  if (type->epoch == 0) return false;
  return type->oid == DATEOID ? DATE_NOT_FINITE(DatumGetDateADT(datum))
                              : TIMESTAMP_NOT_FINITE(DatumGetTimestamp(datum));
}

bool to_library(const SqlType* type, Datum datum, Datum* room, ff_value* value, Refusal* refusal) {
  *value = (ff_value){type->type, NULL, 0};
  Span bytes = {(const char*)room, type->type.width};
  if (type->oid == TEXTOID) {
    bytes = span_of_datum(datum);
    if (!to_utf8(&bytes)) {
      return refuse(refusal, ERRCODE_UNTRANSLATABLE_CHARACTER,
                    "it has a character that Unicode lacks");
    }
  } else if (type->output != NULL) {
    bytes = span_of_string(DatumGetCString(DirectFunctionCall1(type->output, datum)));
  } else if (type->oid == UUIDOID) {
    bytes.data = DatumGetPointer(datum);
  } else if (is_infinite(type, datum)) {
    value->type = sql_type(TEXTOID)->type;
    bytes = span_of_string(DatumGetInt64(datum) < 0 ? "-infinity" : "infinity");
  } else {
    /* The CPU is little-endian, so a narrower number is the first bytes of its Datum. The sum wraps
     * only for the last timestamps, and then gives a year that no format takes either. */
    *room = datum + (Datum)type->epoch;
  }
  value->data = bytes.data;
  value->len = bytes.len;
  return true;
}

bool from_library(const SqlType* type, const ff_value* value, Datum* datum, Refusal* refusal) {
  Span bytes = {value->data, value->len};
  if (type->oid == TEXTOID) {
    if (!from_utf8(&bytes)) {
      return refuse(refusal, ERRCODE_UNTRANSLATABLE_CHARACTER,
                    "its result has a character that the database's encoding lacks");
    }
    *datum = PointerGetDatum(cstring_to_text_with_len(bytes.data, (int)bytes.len));
  } else if (type->input != NULL) {
    /* These functions quote what they refuse, but the library writes nothing that they would. */
    *datum = DirectFunctionCall3(type->input, CStringGetDatum(bytes.data),
                                 ObjectIdGetDatum(InvalidOid), Int32GetDatum(-1));
  } else if (type->oid == UUIDOID) {
    *datum = PointerGetDatum(memcpy(palloc(bytes.len), bytes.data, bytes.len));
  } else {
    Datum number = 0;
    memcpy(&number, bytes.data, bytes.len);
    *datum = fetch_att(&number, true, (int)bytes.len) - (Datum)type->epoch; /* with its sign */
  }
  return true;
}
