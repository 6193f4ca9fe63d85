#include "convert.h"

#include "utf8.h"

/* A tweak for each row needs the batch call. Its result is copied and freed here, where nothing can
 * raise an error in between. */
static ff_status call_with_tweak(const Pass* pass, Span value, char* room, size_t* len,
                                 ff_error* error) {
  const int64_t value_offsets[] = {0, (int64_t)value.len};
  const int64_t tweak_offsets[] = {0, (int64_t)pass->row_tweak.len};
  const ff_strings values = {value.data, value.len, value_offsets, 1};
  const ff_strings tweaks = {pass->row_tweak.data, pass->row_tweak.len, tweak_offsets, 1};
  const int64_t m = pass->m;
  ff_strings* out = NULL;
  const ff_status status = (pass->decrypts ? ff_cipher_decrypt_batch : ff_cipher_encrypt_batch)(
      pass->cipher.handle, &values, &m, 1, &tweaks, &out, error);
  if (status != FF_OK) return status;
  *len = (size_t)(out->offsets[1] - out->offsets[0]);
  if (*len > 0) memcpy(room, out->data + out->offsets[0], *len);
  ff_strings_free(out);
  return FF_OK;
}

static ff_status call(const Pass* pass, Span value, char* room, size_t* len, ff_error* error) {
  if (pass->row_tweak.len > 0) return call_with_tweak(pass, value, room, len, error);
  return (pass->decrypts ? ff_cipher_decrypt : ff_cipher_encrypt)(
      pass->cipher.handle, value.data, value.len, pass->m, room, FF_MAX_VALUE_BYTES, len, error);
}

static void tell_of_decomposed_text(void) {
  static bool told;
  if (told) return;
  told = true;
  ereport(NOTICE, errmsg("decomposed text gets the token of its NFC form, and decrypts to that"));
}

bool convert(const Pass* pass, Span* value, char* room, Refusal* refusal) {
  size_t len = 0;
  ff_error error = {FF_NOWHERE, FF_NOWHERE, ""};
  ff_status status = call(pass, *value, room, &len, &error);
  if (status == FF_ERR_FORMAT && pass->cipher.info->wants_nfc && compose(value)) {
    tell_of_decomposed_text();
    status = call(pass, *value, room, &len, &error);
  }
  if (status == FF_OK) {
    room[len] = '\0';
    *value = (Span){room, len};
    return true;
  }
  *refusal = (Refusal){sqlstate_of(status), error.reason, error.position};
  if (status == FF_ERR_MEMORY || status == FF_ERR_CRYPTO) { /* no fault of the value */
    ereport(ERROR, errcode(refusal->sqlstate), errmsg("%s", refusal->reason));
  }
  return false;
}

void raise_refusal(const Refusal* refusal) {
  ereport(ERROR, errcode(refusal->sqlstate), errmsg("a value is refused: %s", refusal->reason),
          refusal->position == FF_NOWHERE
              ? 0
              : errdetail("The fault is at character %zu.", refusal->position + 1));
}
