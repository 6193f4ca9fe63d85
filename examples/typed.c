/* Open the file that `ffperm keygen` wrote, and encrypt a date and a column of IDs as they are.
 *
 *   cc typed.c $(pkg-config --cflags --libs ffperm) && ./a.out main.secret
 */
#include <ffperm.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static ff_error error;

static void check(ff_status status) {
  if (status == FF_OK) return;
  fprintf(stderr, "ffperm: %s\n", error.reason);
  exit(1);
}

static ff_cipher* new_cipher(const uint8_t* secret, const char* spec) {
  ff_cipher* cipher = NULL;
  check(ff_cipher_new(&cipher, secret, FF_SECRET_BYTES, spec, strlen(spec), NULL, &error));
  return cipher;
}

/* One date, with its row's ID as the tweak. */
static void encrypt_date(const ff_cipher* dates, int32_t day, int64_t id) {
  const ff_value value = {{FF_TYPE_DATE, sizeof day, 0, 0}, &day, sizeof day};
  const ff_value tweak = {{FF_TYPE_INT, sizeof id, 0, 0}, &id, sizeof id};
  int32_t token = 0;
  check(ff_encrypt_value(dates, &value, 1, &tweak, NULL, &token, sizeof token, NULL, &error));
  printf("day %" PRId32 " becomes %" PRId32 "\n", day, token);
}

/* A column with a null, and an ID that is out of range. */
static void encrypt_ids(const ff_cipher* ids) {
  const int64_t rows[] = {42, 0, -1};
  const uint8_t nulls[] = {0, 1, 0};
  const ff_column column = {{FF_TYPE_INT, sizeof *rows, 0, 0}, rows, sizeof rows, NULL, 3, nulls};
  ff_conversion conversion = FF_CONVERSION_INIT;
  conversion.to = ids;
  conversion.lenient = 1;
  ff_column* tokens = NULL;
  uint8_t outcomes[3];
  check(ff_convert_column(&conversion, &column, &tokens, outcomes, &error));
  for (size_t row = 0; row < tokens->count; ++row) {
    if (outcomes[row] == FF_ROW_CONVERTED) {
      printf("row %zu becomes %" PRId64 "\n", row, ((const int64_t*)tokens->data)[row]);
    } else {
      printf("row %zu is %s\n", row, outcomes[row] == FF_ROW_MISSING ? "missing" : "refused");
    }
  }
  ff_column_free(tokens);
}

int main(int argc, char** argv) {
  FILE* file = argc == 2 ? fopen(argv[1], "rb") : NULL;
  if (file == NULL) {
    fprintf(stderr, "name a secret file that can be read\n");
    return 2;
  }
  char text[FF_MAX_SECRET_FILE_BYTES + 1];
  const size_t len = fread(text, 1, sizeof text, file);
  fclose(file);
  uint8_t secret[FF_SECRET_BYTES];
  check(ff_secret_parse(secret, sizeof secret, text, len, NULL, 0, &error));

  ff_cipher* dates = new_cipher(secret, "date:1900-01-01..2099-12-31");
  ff_cipher* ids = new_cipher(secret, "int:1..10^9");
  encrypt_date(dates, 5279, 42); /* 1984-06-15 */
  encrypt_ids(ids);
  ff_cipher_free(dates);
  ff_cipher_free(ids);
  return 0;
}
