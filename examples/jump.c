/* Encrypt a 16-digit number, jump 10^18 steps along its cycle, and come back.
 *
 *   cc jump.c $(pkg-config --cflags --libs ffperm)
 */
#include <ffperm.h>
#include <inttypes.h>
#include <stdio.h>

int main(void) {
  const uint64_t n = UINT64_C(10000000000000000);
  const uint64_t x = UINT64_C(4111111111111111);
  const int64_t far = INT64_C(1000000000000000000);
  uint8_t secret[FF_SECRET_BYTES];
  const char* backend = NULL;
  ff_key* key = NULL;
  uint64_t token = 0;
  uint64_t jumped = 0;
  uint64_t back = 0;

  ff_status status = ff_secret_generate(secret, sizeof secret);
  if (status == FF_OK) status = ff_backend(&backend);
  if (status == FF_OK) status = ff_key_new(&key, secret, sizeof secret, n, NULL);
  if (status == FF_OK) status = ff_encrypt(key, x, 1, &token);
  if (status == FF_OK) status = ff_encrypt(key, x, far, &jumped);
  if (status == FF_OK) status = ff_decrypt(key, jumped, far, &back);
  ff_key_free(key);
  if (status != FF_OK) {
    fprintf(stderr, "ffperm: %s\n", ff_status_message(status));
    return 1;
  }

  printf("ffperm %s on %s\n", ff_version(), backend);
  printf("value        %016" PRIu64 "\n", x);
  printf("1 step       %016" PRIu64 "\n", token);
  printf("10^18 steps  %016" PRIu64 "\n", jumped);
  printf("and back     %016" PRIu64 "\n", back);
  return back == x ? 0 : 1;
}
