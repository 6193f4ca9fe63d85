#include "secret_file.h"

#include <access/xact.h>
#include <fcntl.h>
#include <storage/fd.h>
#include <sys/stat.h>
#include <unistd.h>
#include <utils/builtins.h>
#include <utils/memutils.h>

enum { MAX_FILE_BYTES = 4096, SECRET_DIGITS = 2 * FF_SECRET_BYTES };

/* Gives the file's length, or -1 with errno set. Longer files give MAX_FILE_BYTES + 1. */
static ssize_t read_file(const char* path, char* content) {
  /* Without O_NONBLOCK, opening a named pipe would wait for a writer. */
  const int file = OpenTransientFile(path, O_RDONLY | O_NONBLOCK);
  if (file < 0) return -1;
  struct stat status;
  const bool is_regular = fstat(file, &status) == 0 && S_ISREG(status.st_mode);
  const ssize_t len = is_regular ? read(file, content, MAX_FILE_BYTES + 1) : 0;
  const int cause = errno;
  CloseTransientFile(file);
  errno = cause;
  return len;
}

/* Rewrites the content as a string of lower-case words with single spaces between them. Dropping a
 * byte-order mark and all zero bytes turns UTF-16 into the ASCII that it stands for. */
static void tidy(char* content, size_t len) {
  size_t at = 0;
  if (len >= 3 && memcmp(content, "\xEF\xBB\xBF", 3) == 0) at = 3;
  if (len >= 2 && (memcmp(content, "\xFF\xFE", 2) == 0 || memcmp(content, "\xFE\xFF", 2) == 0))
    at = 2;
  size_t kept = 0;
  bool after_space = false;
  for (; at < len; ++at) {
    const char c = content[at];
    if (c == '\0') continue;
    const bool is_space = strchr(" \t\n\v\f\r", c) != NULL;
    if (!is_space && after_space && kept > 0) content[kept++] = ' ';
    if (!is_space) content[kept++] = (char)pg_ascii_tolower((unsigned char)c);
    after_space = is_space;
  }
  content[kept] = '\0';
}

static bool skip(const char** rest, const char* word) {
  if (strncmp(*rest, word, strlen(word)) != 0) return false;
  *rest += strlen(word);
  return true;
}

/* Gives NULL, or what is wrong with the file. It raises no error, so the caller can wipe first. */
static const char* parse(const char* rest, uint8_t* secret, Fingerprint* fingerprint) {
  if (skip(&rest, "ffperm-passphrase-")) return "needs a passphrase, which a server cannot ask for";
  const bool has_fields = skip(&rest, "ffperm-secret-v1 secret=");
  if (strspn(rest, "0123456789abcdef") != SECRET_DIGITS) {
    return "holds neither what `ffperm keygen` writes nor 64 hexadecimal digits";
  }
  hex_decode(rest, SECRET_DIGITS, (char*)secret);
  rest += SECRET_DIGITS;
  uint8_t bytes[FF_FINGERPRINT_BYTES];
  if (ff_secret_fingerprint(secret, FF_SECRET_BYTES, bytes) != FF_OK) return "could not be hashed";
  fingerprint->hex[hex_encode((const char*)bytes, sizeof bytes, fingerprint->hex)] = '\0';
  if (has_fields && !(skip(&rest, " fingerprint=") && skip(&rest, fingerprint->hex))) {
    return "is damaged: its secret does not match its fingerprint";
  }
  return *rest == '\0' ? NULL : "is damaged: more follows the secret";
}

/* `expected` and `secret` may be NULL. `secret` is written only on success. */
static Fingerprint read_secret_file(const char* path, const Fingerprint* expected,
                                    uint8_t* secret) {
  char content[MAX_FILE_BYTES + 1];
  const ssize_t len = read_file(path, content);
  if (len < 0) {
    const char* cause = strerror(errno); /* the path is not quoted, in case it is the secret */
    ereport(ERROR, errcode_for_file_access(),
            errmsg("could not read the secret's file: %s", cause));
  }
  uint8_t found[FF_SECRET_BYTES];
  Fingerprint fingerprint = {{0}};
  const char* fault = "is too large to be a secret file";
  if (len <= MAX_FILE_BYTES) {
    tidy(content, (size_t)len);
    fault = parse(content, found, &fingerprint);
  }
  if (fault == NULL && expected != NULL && strcmp(expected->hex, fingerprint.hex) != 0) {
    fault = "holds another secret than when it was added: its fingerprint has changed";
  }
  if (fault == NULL && secret != NULL) memcpy(secret, found, sizeof found);
  explicit_bzero(content, sizeof content);
  explicit_bzero(found, sizeof found);
  if (fault != NULL) {
    ereport(ERROR, errcode(ERRCODE_CONFIG_FILE_ERROR), errmsg("the file \"%s\" %s", path, fault));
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
    strlcpy(file->path, path, strlen(path) + 1);
    file->next = files;
    files = file;
  }
  if (strcmp(file->fingerprint.hex, expected->hex) != 0) {
    file->fingerprint = read_secret_file(path, expected, file->secret);
  }
  return file->secret;
}
