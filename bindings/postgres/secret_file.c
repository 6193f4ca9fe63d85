#include "secret_file.h"

#include <access/xact.h>
#include <fcntl.h>
#include <storage/fd.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utils/builtins.h>
#include <utils/memutils.h>

enum { NOT_REGULAR = -2 };

/* Gives the file's length, or -1 with errno set, or NOT_REGULAR. One that is too long gives a byte
 * too many. */
static ssize_t read_file(const char* path, char* content) {
  /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
  const int file = OpenTransientFile(path, O_RDONLY | O_NONBLOCK);
  if (file < 0) return -1;
  struct stat status;
  const bool is_regular = fstat(file, &status) == 0 && S_ISREG(status.st_mode);
  const ssize_t len = is_regular ? read(file, content, FF_MAX_SECRET_FILE_BYTES + 1) : NOT_REGULAR;
  const int cause = errno;
  CloseTransientFile(file);
  errno = cause;
  return len;
}

/* `expected` and `secret` may be NULL. `secret` is written only on success. */
static Fingerprint read_secret_file(const char* path, const Fingerprint* expected,
                                    uint8_t* secret) {
  char content[FF_MAX_SECRET_FILE_BYTES + 1];
  const ssize_t len = read_file(path, content);
  if (len == NOT_REGULAR) {
    ereport(ERROR, errcode(ERRCODE_CONFIG_FILE_ERROR),
            errmsg("the secret's path names a directory, a pipe or a device, and not a file"));
  }
  if (len < 0) {
    const char* cause = strerror(errno); /* the path is not quoted, in case it is the secret */
    ereport(ERROR, errcode_for_file_access(),
            errmsg("could not read the secret's file: %s", cause));
  }
  /* An error jumps out of the function, so nothing may raise one until the secret is wiped. */
  uint8_t found[FF_SECRET_BYTES];
  uint8_t hash[FF_FINGERPRINT_BYTES] = {0};
  ff_error error = {FF_NOWHERE, FF_NOWHERE, "the secret file could not be hashed"};
  ff_status status = ff_secret_parse(found, sizeof found, content, (size_t)len, NULL, 0, &error);
  if (status == FF_OK) status = ff_secret_fingerprint(found, sizeof found, hash);
  Fingerprint fingerprint = {{0}};
  hex_encode((const char*)hash, sizeof hash, fingerprint.hex);
  const char* fault = status == FF_OK ? NULL : error.reason;
  if (fault == NULL && expected != NULL && strcmp(expected->hex, fingerprint.hex) != 0) {
    fault =
        "the secret file holds another secret than when it was added: its fingerprint has changed";
  }
  if (fault == NULL && secret != NULL) memcpy(secret, found, sizeof found);
  explicit_bzero(content, sizeof content);
  explicit_bzero(found, sizeof found);
  if (fault != NULL) {
    ereport(ERROR, errcode(ERRCODE_CONFIG_FILE_ERROR), errmsg("\"%s\": %s", path, fault),
            status == FF_ERR_PASSPHRASE ? errdetail("A server cannot ask for one.") : 0);
  }
  return fingerprint;
}

Fingerprint fingerprint_of(const char* path) { return read_secret_file(path, NULL, NULL); }

/* A file that was read during the statement that started at `read_at`. */
typedef struct SecretFile {
  struct SecretFile* next;
  Fingerprint fingerprint;
  uint8_t secret[FF_SECRET_BYTES];
  char path[];
} SecretFile;

static SecretFile* files;
static TimestampTz read_at;

const uint8_t* secret_of(const char* path, const Fingerprint* expected) {
  while (files != NULL && read_at != GetCurrentStatementStartTimestamp()) {
    SecretFile* stale = files;
    files = stale->next;
    explicit_bzero(stale->secret, sizeof stale->secret);
    pfree(stale);
  }
  read_at = GetCurrentStatementStartTimestamp();
  SecretFile* file = files;
  while (file != NULL && strcmp(file->path, path) != 0) file = file->next;
  if (file == NULL) {
    file = MemoryContextAllocZero(TopMemoryContext, sizeof(SecretFile) + strlen(path) + 1);
    const size_t path_size = strlen(path) + 1;
    memcpy(file->path, path, path_size);
    file->next = files;
    files = file;
  }
  if (strcmp(file->fingerprint.hex, expected->hex) != 0) {
    file->fingerprint = read_secret_file(path, expected, file->secret);
  }
  return file->secret;
}
