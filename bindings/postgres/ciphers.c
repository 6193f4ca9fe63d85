#include "ciphers.h"

#include <catalog/pg_type.h>
#include <lib/stringinfo.h>
#include <utils/array.h>
#include <utils/memutils.h>

#include "utf8.h"

/* A query that used more ciphers in each row would make them anew for every value. */
enum { MAX_CIPHERS = 64 };

typedef struct Entry {
  ff_cipher* cipher; /* NULL while the entry is free */
  uint64 last_use;
  Fingerprint fingerprint;
  Span format, tweak, missing; /* end to end in `bytes` */
  char* bytes;
} Entry;

static Entry entries[MAX_CIPHERS];
static uint64 uses;

int sqlstate_of(ff_status status) {
  switch (status) {
    case FF_ERR_FORMAT:
      return ERRCODE_INVALID_TEXT_REPRESENTATION;
    case FF_ERR_UTF8:
      return ERRCODE_CHARACTER_NOT_IN_REPERTOIRE;
    case FF_ERR_TYPE:
      return ERRCODE_DATATYPE_MISMATCH;
    case FF_ERR_WIDTH:
      return ERRCODE_NUMERIC_VALUE_OUT_OF_RANGE;
    case FF_ERR_LIMIT:
    case FF_ERR_DOMAIN_TOO_LARGE:
    case FF_ERR_TWEAK_LENGTH:
      return ERRCODE_PROGRAM_LIMIT_EXCEEDED;
    case FF_ERR_MEMORY:
      return ERRCODE_OUT_OF_MEMORY;
    case FF_ERR_CRYPTO:
    case FF_ERR_BACKEND:
      return ERRCODE_SYSTEM_ERROR;
    default:
      return ERRCODE_INVALID_PARAMETER_VALUE;
  }
}

static ff_strings placeholders_of(Datum missing) {
  Datum* items = NULL;
  bool* nulls = NULL;
  int count = 0;
  if (missing != 0) {
    deconstruct_array(DatumGetArrayTypeP(missing), TEXTOID, -1, false, TYPALIGN_INT, &items, &nulls,
                      &count);
  }
  StringInfo data = makeStringInfo();
  int64_t* offsets = palloc0(((size_t)count + 1) * sizeof(int64_t));
  for (int i = 0; i < count; ++i) {
    if (nulls[i]) {
      ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED),
              errmsg("missing must not hold a NULL"),
              errhint("NULL passes anyway. For the text, write ARRAY['NULL']."));
    }
    const Span item = utf8_argument(span_of_datum(items[i]), "a placeholder");
    appendBinaryStringInfo(data, item.data, (int)item.len);
    offsets[i + 1] = data->len;
  }
  return (ff_strings){data->data, (size_t)data->len, offsets, (size_t)count};
}

static ff_cipher* make_cipher(const Access* access, const CipherKey* key) {
  const Span spec = utf8_argument(key->format, "the format");
  const Span tweak = utf8_argument(key->tweak, "the tweak");
  const ff_strings missing = placeholders_of(key->missing);
  ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
  options.tweak = (const uint8_t*)tweak.data;
  options.tweak_len = tweak.len;
  options.missing = &missing;

  const uint8_t* secret = secret_of(access->path, &access->fingerprint);
  ff_cipher* cipher = NULL;
  ff_error error = {FF_NOWHERE, FF_NOWHERE, ""};
  const ff_status status =
      ff_cipher_new(&cipher, secret, FF_SECRET_BYTES, spec.data, spec.len, &options, &error);
  if (status == FF_OK) return cipher;

  const char* what = status == FF_ERR_TWEAK_LENGTH ? "the tweak"
                     : error.index == FF_NOWHERE   ? "the format"
                                                   : "a placeholder";
  ereport(ERROR, errcode(sqlstate_of(status)), errmsg("%s is refused: %s", what, error.reason),
          error.position == FF_NOWHERE
              ? 0
              : errdetail("The fault is at character %zu.", error.position + 1));
}

static Span append(char** end, Span part) {
  if (part.len > 0) memcpy(*end, part.data, part.len);
  *end += part.len;
  return (Span){*end - part.len, part.len};
}

/* Each step can raise an error, and leaves the entry either free or whole, with nothing lost. */
static void refill(Entry* entry, const Access* access, const CipherKey* key, Span missing) {
  ff_cipher_free(entry->cipher);
  if (entry->bytes != NULL) pfree(entry->bytes);
  *entry = (Entry){.fingerprint = access->fingerprint};
  entry->bytes =
      MemoryContextAlloc(TopMemoryContext, key->format.len + key->tweak.len + missing.len);
  char* end = entry->bytes;
  entry->format = append(&end, key->format);
  entry->tweak = append(&end, key->tweak);
  entry->missing = append(&end, missing);
  entry->cipher = make_cipher(access, key);
}

static bool holds(const Entry* entry, const Access* access, const CipherKey* key, Span missing) {
  return entry->cipher != NULL &&
         memcmp(&entry->fingerprint, &access->fingerprint, sizeof(Fingerprint)) == 0 &&
         spans_equal(entry->format, key->format) && spans_equal(entry->tweak, key->tweak) &&
         spans_equal(entry->missing, missing);
}

const ff_cipher* cached_cipher(const Access* access, const CipherKey* key, unsigned* slot) {
  const Span missing = key->missing == 0 ? (Span){NULL, 0} : span_of_datum(key->missing);
  if (!holds(&entries[*slot], access, key, missing)) {
    unsigned at = 0;
    unsigned oldest = 0;
    for (; at < MAX_CIPHERS && !holds(&entries[at], access, key, missing); ++at) {
      if (entries[at].last_use < entries[oldest].last_use) oldest = at;
    }
    *slot = at < MAX_CIPHERS ? at : oldest;
    if (at == MAX_CIPHERS) refill(&entries[oldest], access, key, missing);
  }
  Entry* entry = &entries[*slot];
  entry->last_use = ++uses;
  return entry->cipher;
}

const ff_cipher_info* describe(const ff_cipher* cipher) {
  const ff_cipher_info* info = NULL;
  if (ff_cipher_describe(cipher, &info) != FF_OK) elog(ERROR, "a cipher has no description");
  return info;
}
