/* The functions that ffperm--*.sql declares: their arguments, and the rights that each takes. */
#include "convert.h"
#include "literals.h"
#include "utf8.h"

/* These need postgres.h before them. */
#include <access/htup_details.h>
#include <catalog/pg_sequence.h>
#include <catalog/pg_type.h>
#include <commands/sequence.h>
#include <utils/builtins.h>
#include <utils/lsyscache.h>
#include <utils/syscache.h>

typedef struct SiteCipher {
  unsigned slot;    /* for cached_cipher */
  Span first_tweak; /* with NULL data before the first row */
  bool tweak_varies;
} SiteCipher;

/* What one call in a query keeps from row to row. */
typedef struct CallSite {
  Accesses accesses;
  const SqlType *takes, *gives;
  SiteCipher ciphers[2]; /* to encrypt, and to decrypt */
} CallSite;

static CallSite* site_of(FunctionCallInfo fcinfo) {
  FmgrInfo* function = fcinfo->flinfo;
  if (function->fn_extra != NULL) return function->fn_extra;
  CallSite* site = MemoryContextAllocZero(function->fn_mcxt, sizeof(CallSite));
  Oid* types = NULL;
  int count = 0;
  site->gives = sql_type(get_func_signature(function->fn_oid, &types, &count));
  /* nextval converts a number of the sequence that it is given. */
  site->takes = types[0] == REGCLASSOID ? site->gives : sql_type(types[0]);
  function->fn_extra = site;
  return site;
}

static Datum required(FunctionCallInfo fcinfo, int at, const char* name) {
  if (PG_ARGISNULL(at)) {
    ereport(ERROR, errcode(ERRCODE_NULL_VALUE_NOT_ALLOWED), errmsg("%s must not be NULL", name));
  }
  return PG_GETARG_DATUM(at);
}

static Span required_text(FunctionCallInfo fcinfo, int at, const char* name) {
  return span_of_datum(required(fcinfo, at, name));
}

/* Where the arguments of one pass stand in the call. */
typedef struct ArgumentPositions {
  int format, secret, tweak, m, missing, errors;
} ArgumentPositions;

enum { TO_SECRET = 3, TO_FORMAT = 8, TO_TWEAK = 9 };
static const ArgumentPositions ENCRYPT_DECRYPT_ARGS = {1, 2, 3, 4, 5, 6};
static const ArgumentPositions REKEY_ARGS = {1, 2, 4, 5, 6, 7};

/* A constant tweak goes into the cipher, which is faster. One that varies by row would fill the
 * cache with ciphers that are used once. A parameter can be either. */
static void fetch_cipher(FunctionCallInfo fcinfo, const Access* access, CipherKey key, int tweak_at,
                         Pass* pass) {
  SiteCipher* site = &site_of(fcinfo)->ciphers[pass->decrypts];
  if (site->first_tweak.data == NULL) {
    char* copy = MemoryContextAlloc(fcinfo->flinfo->fn_mcxt, key.tweak.len);
    site->first_tweak = (Span){memcpy(copy, key.tweak.data, key.tweak.len), key.tweak.len};
    site->tweak_varies = !get_fn_expr_arg_stable(fcinfo->flinfo, tweak_at);
  }
  site->tweak_varies = site->tweak_varies || !spans_equal(key.tweak, site->first_tweak);
  warn_of_padding(key.tweak);
  if (site->tweak_varies) {
    pass->row_tweak = utf8_argument(key.tweak, "the tweak");
    key.tweak.len = 0;
  }
  pass->cipher = cached_cipher(access, &key, &site->slot);
}

static Pass pass_of(FunctionCallInfo fcinfo, const ArgumentPositions* positions, bool decrypts) {
  CallSite* site = site_of(fcinfo);
  Pass pass = {.decrypts = decrypts, .m = DatumGetInt64(required(fcinfo, positions->m, "m"))};
  /* Whoever may choose m can go both ways. */
  const unsigned rights = pass.m != 1 ? MAY_ENCRYPT | MAY_DECRYPT
                          : decrypts  ? MAY_DECRYPT
                                      : MAY_ENCRYPT;
  const Span name = required_text(fcinfo, positions->secret, "the secret's name");
  const Access* access = require_access(&site->accesses, fcinfo->flinfo, name, rights);
  const CipherKey key = {.format = required_text(fcinfo, positions->format, "the format"),
                         .tweak = PG_ARGISNULL(positions->tweak)
                                      ? (Span){"", 0}
                                      : span_of_datum(PG_GETARG_DATUM(positions->tweak)),
                         .missing = required(fcinfo, positions->missing, "missing")};
  fetch_cipher(fcinfo, access, key, positions->tweak, &pass);

  if (site->takes != site->gives && describe(pass.cipher)->takes == describe(pass.cipher)->gives) {
    ereport(ERROR, errcode(ERRCODE_DATATYPE_MISMATCH),
            errmsg("the format must be a code, such as code:8"));
  }
  return pass;
}

static bool wants_null(FunctionCallInfo fcinfo, const ArgumentPositions* positions) {
  const Span errors = required_text(fcinfo, positions->errors, "errors");
  if (spans_equal(errors, span_of_string("raise"))) return false;
  if (spans_equal(errors, span_of_string("null"))) return true;
  ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
          errmsg("errors must be 'raise' or 'null'"));
}

/* Takes the first argument through the conversion's passes. */
static Datum run(FunctionCallInfo fcinfo, const ArgumentPositions* positions,
                 Conversion* conversion) {
  conversion->takes = site_of(fcinfo)->takes;
  conversion->gives = site_of(fcinfo)->gives;
  const bool gives_null = wants_null(fcinfo, positions);
  Refusal refusal = {ERRCODE_NULL_VALUE_NOT_ALLOWED, "its tweak is NULL", FF_NOWHERE};
  Datum value = PG_GETARG_DATUM(0);
  if (!PG_ARGISNULL(positions->tweak) && convert(conversion, &value, &refusal)) return value;
  if (!gives_null) raise_refusal(&refusal);
  PG_RETURN_NULL();
}

static Datum run_one(FunctionCallInfo fcinfo, bool decrypts) {
  if (PG_ARGISNULL(0)) PG_RETURN_NULL();
  Conversion conversion = {.passes = {pass_of(fcinfo, &ENCRYPT_DECRYPT_ARGS, decrypts)},
                           .count = 1};
  return run(fcinfo, &ENCRYPT_DECRYPT_ARGS, &conversion);
}

PG_FUNCTION_INFO_V1(ffperm_encrypt);
Datum ffperm_encrypt(PG_FUNCTION_ARGS) { return run_one(fcinfo, false); }

PG_FUNCTION_INFO_V1(ffperm_decrypt);
Datum ffperm_decrypt(PG_FUNCTION_ARGS) { return run_one(fcinfo, true); }

PG_FUNCTION_INFO_V1(ffperm_to_code);
Datum ffperm_to_code(PG_FUNCTION_ARGS) { return run_one(fcinfo, false); }

PG_FUNCTION_INFO_V1(ffperm_from_code);
Datum ffperm_from_code(PG_FUNCTION_ARGS) { return run_one(fcinfo, true); }

/* NULL, the default, keeps the old format or tweak. A NULL from the data is a fault. */
static int place_of_new(FunctionCallInfo fcinfo, int new_place, int old_place, const char* name) {
  if (PG_ARGISNULL(new_place) && is_literal(fcinfo->flinfo, new_place)) return old_place;
  required(fcinfo, new_place, name);
  return new_place;
}

PG_FUNCTION_INFO_V1(ffperm_rekey);
Datum ffperm_rekey(PG_FUNCTION_ARGS) {
  if (PG_ARGISNULL(0)) PG_RETURN_NULL();
  ArgumentPositions to = REKEY_ARGS;
  to.secret = TO_SECRET;
  to.format = place_of_new(fcinfo, TO_FORMAT, REKEY_ARGS.format, "to_format");
  to.tweak = place_of_new(fcinfo, TO_TWEAK, REKEY_ARGS.tweak, "to_tweak");
  Conversion conversion = {.count = 2};
  conversion.passes[0] = pass_of(fcinfo, &REKEY_ARGS, true);
  conversion.passes[1] = pass_of(fcinfo, &to, false);
  return run(fcinfo, &REKEY_ARGS, &conversion);
}

/* Writes the format "int:MIN..MAX" of a sequence. */
static Span format_of_sequence(Oid sequence, char* room) {
  HeapTuple tuple = SearchSysCache1(SEQRELID, ObjectIdGetDatum(sequence));
  if (!HeapTupleIsValid(tuple)) elog(ERROR, "sequence %u is not in the catalogue", sequence);
  const FormData_pg_sequence* bounds = (Form_pg_sequence)GETSTRUCT(tuple);
  char* end = stpcpy(room, "int:");
  end = stpcpy(end + pg_lltoa(bounds->seqmin, end), "..");
  end += pg_lltoa(bounds->seqmax, end);
  ReleaseSysCache(tuple);
  return (Span){room, (size_t)(end - room)};
}

PG_FUNCTION_INFO_V1(ffperm_nextval);
Datum ffperm_nextval(PG_FUNCTION_ARGS) {
  if (PG_ARGISNULL(0)) PG_RETURN_NULL();
  const Span name = required_text(fcinfo, 1, "the secret's name");
  const Access* access =
      require_access(&site_of(fcinfo)->accesses, fcinfo->flinfo, name, MAY_NEXTVAL);
  CipherKey key = {.tweak = required_text(fcinfo, 2, "the tweak")};
  /* This checks the sequence's own privilege, and locks it, so its bounds cannot change below. */
  const int64 number = nextval_internal(PG_GETARG_OID(0), true);
  char format[sizeof "int:.." + 2 * (size_t)MAXINT8LEN];
  key.format = format_of_sequence(PG_GETARG_OID(0), format);
  Conversion conversion = {site_of(fcinfo)->takes, site_of(fcinfo)->gives, {{.m = 1}}, 1};
  fetch_cipher(fcinfo, access, key, 2, conversion.passes);
  Datum value = Int64GetDatum(number);
  Refusal refusal;
  if (!convert(&conversion, &value, &refusal)) raise_refusal(&refusal);
  return value;
}

PG_FUNCTION_INFO_V1(ffperm_fingerprint);
Datum ffperm_fingerprint(PG_FUNCTION_ARGS) {
  require_superuser();
  const char* path = TextDatumGetCString(PG_GETARG_DATUM(0));
  if (!is_absolute_path(path)) {
    ereport(ERROR, errcode(ERRCODE_INVALID_PARAMETER_VALUE),
            errmsg("give the absolute path of the secret's file on the server"));
  }
  const Fingerprint fingerprint = fingerprint_of(path);
  PG_RETURN_TEXT_P(cstring_to_text(fingerprint.hex));
}
