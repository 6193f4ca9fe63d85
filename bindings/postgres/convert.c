#include "convert.h"

#include <catalog/pg_type.h>
#include <utils/builtins.h>

#include "utf8.h"

static void warn_of_decomposed_text(void) {
  static bool warned;
  if (warned) return;
  warned = true;
  ereport(NOTICE, errmsg("decomposed text gets the token of its NFC form, and decrypts to that"));
}

/* The ffperm command reads a cell without the spaces around it. Here, as in C, they belong to the
 * value. */
void warn_of_padding(Span text) {
  static bool warned;
  if (warned || text.len == 0 || (text.data[0] != ' ' && text.data[text.len - 1] != ' ')) return;
  warned = true;
  ereport(NOTICE,
          errmsg("a value or tweak has spaces around it, which count here, but the ffperm command "
                 "trims them"),
          errhint("For the command's tokens, pass it through btrim."));
}

/* Any result fits here with a NUL, unless it is as long as a longer value. */
typedef char Room[FF_MAX_VALUE_BYTES + 1];

/* Replaces *value with a result of this type, which has a NUL after it. */
static ff_status call(const Pass* pass, ff_value* value, ff_type type, Room room, ff_error* error) {
  const size_t capacity = Max(value->len, FF_MAX_VALUE_BYTES);
  char* out = capacity < sizeof(Room) ? room : palloc(capacity + 1);
  size_t len = type.width;
  const ff_value tweak = {{FF_TYPE_TEXT, 0, 0, 0}, pass->row_tweak.data, pass->row_tweak.len};
  const ff_status status = (pass->decrypts ? ff_decrypt_value : ff_encrypt_value)(
      pass->cipher, value, pass->m, tweak.len > 0 ? &tweak : NULL, &type, out, capacity, &len,
      error);
  if (status != FF_OK) return status;
  out[len] = '\0';
  *value = (ff_value){type, out, len};
  return FF_OK;
}

/* Replaces text with its normal form C, if the cipher wants that and it differs. */
static bool normalize(const ff_cipher* cipher, ff_value* value) {
  Span text = {value->data, value->len};
  if (value->type.id != FF_TYPE_TEXT || !describe(cipher)->wants_nfc || !compose(&text)) {
    return false;
  }
  warn_of_decomposed_text();
  *value = (ff_value){value->type, text.data, text.len};
  return true;
}

static bool run_pass(const Pass* pass, const SqlType* takes, ff_value* value, ff_type type,
                     Room room, Refusal* refusal) {
  ff_error error = {FF_NOWHERE, FF_NOWHERE, ""};
  ff_status status = call(pass, value, type, room, &error);
  if (status == FF_ERR_FORMAT && normalize(pass->cipher, value)) {
    status = call(pass, value, type, room, &error);
  }
  if (status == FF_OK) return true;
  *refusal = (Refusal){sqlstate_of(status), error.reason, error.position};
  if (status == FF_ERR_TYPE) {
    ereport(ERROR, errcode(refusal->sqlstate),
            errmsg("the type %s does not go with this %s format: %s", format_type_be(takes->oid),
                   describe(pass->cipher)->format, error.reason));
  }
  if (status == FF_ERR_MEMORY || status == FF_ERR_CRYPTO) { /* no fault of the value */
    ereport(ERROR, errcode(refusal->sqlstate), errmsg("%s", refusal->reason));
  }
  return false;
}

bool convert(const Conversion* conversion, Datum* datum, Refusal* refusal) {
  const SqlType* takes = conversion->takes;
  const SqlType* gives = conversion->gives;
  Datum number = 0;
  ff_value value;
  if (!to_library(takes, *datum, &number, &value, refusal)) return false;
  const Span given = {value.data, value.len};
  if (takes->oid == TEXTOID) warn_of_padding(given);
  /* No format takes an empty text. It passes, as in files. */
  if (given.len == 0 && gives->oid == TEXTOID) return true;

  const bool is_infinite = value.type.id != takes->type.id;
  const ff_type type = is_infinite ? value.type : gives->type;
  Room rooms[2];
  for (int at = 0; at < conversion->count; ++at) {
    if (!run_pass(&conversion->passes[at], takes, &value, type, rooms[at], refusal)) return false;
  }
  if (!is_infinite) return from_library(gives, &value, datum, refusal);
  return spans_equal(given, (Span){value.data, value.len}) ||
         refuse(refusal, ERRCODE_INVALID_TEXT_REPRESENTATION,
                "it is infinity or -infinity, and is not listed in missing");
}

void raise_refusal(const Refusal* refusal) {
  ereport(ERROR, errcode(refusal->sqlstate), errmsg("a value is refused: %s", refusal->reason),
          refusal->position == FF_NOWHERE
              ? 0
              : errdetail("The fault is at character %zu.", refusal->position + 1));
}
