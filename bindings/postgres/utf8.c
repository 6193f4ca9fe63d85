#include "utf8.h"

#include <catalog/pg_conversion.h>
#include <catalog/pg_namespace.h>
#include <common/unicode_norm.h>
#include <mb/pg_wchar.h>

static bool recode(Span* string, int from, int to) {
  /* SQL_ASCII says nothing about its bytes, so they go on as they are and the library checks them.
   */
  if (from == to || GetDatabaseEncoding() == PG_SQL_ASCII) return true;
  /* Only from pg_catalog, so that the search path cannot change a token. */
  const Oid conversion = FindDefaultConversion(PG_CATALOG_NAMESPACE, from, to);
  if (!OidIsValid(conversion)) return false;
  const size_t room = string->len * MAX_CONVERSION_GROWTH + 1;
  char* result = palloc(room);
  const int used = pg_do_encoding_conversion_buf(
      conversion, from, to, (unsigned char*)pnstrdup(string->data, string->len), (int)string->len,
      (unsigned char*)result, (int)room, true);
  if ((size_t)used != string->len) return false;
  *string = span_of_string(result);
  return true;
}

bool to_utf8(Span* string) { return recode(string, GetDatabaseEncoding(), PG_UTF8); }

bool from_utf8(Span* string) {
  return memchr(string->data, 0, string->len) == NULL &&
         recode(string, PG_UTF8, GetDatabaseEncoding());
}

Span utf8_argument(Span string, const char* name) {
  if (!to_utf8(&string)) {
    ereport(ERROR, errcode(ERRCODE_UNTRANSLATABLE_CHARACTER),
            errmsg("%s has a character that Unicode lacks", name));
  }
  return string;
}

bool compose(Span* string) {
  const int len = (int)string->len;
  if (pg_encoding_verifymbstr(PG_UTF8, string->data, len) != len) return false;
  pg_wchar* points = palloc((string->len + 1) * sizeof(pg_wchar));
  pg_encoding_mb2wchar_with_len(PG_UTF8, string->data, points, len);
  const pg_wchar* composed = unicode_normalize(UNICODE_NFC, points);
  const size_t count = pg_wchar_strlen(composed);
  char* result = palloc(count * MAX_MULTIBYTE_CHAR_LEN + 1);
  pg_encoding_wchar2mb_with_len(PG_UTF8, composed, result, (int)count);
  const Span before = *string;
  *string = span_of_string(result);
  return !spans_equal(before, *string);
}
