/* ffperm: format-preserving encryption with fast-forward permutations.
 *
 * A key defines a pseudorandom permutation P of [0, N). ff_encrypt gives P^m(x), the m-th iterate,
 * at the same cost for every m. The output is format v1 (docs/specification.md) and never changes.
 * Encryption is deterministic and unauthenticated, and m is not a tweak: see docs/security.md.
 *
 * Which call to use. Each has a counterpart that decrypts.
 *
 *   You have                    Handle      One value            Many values
 *   integers, N <= 2^64         ff_key      ff_encrypt           ff_encrypt_batch
 *     with m or tweak by row    ff_key                           ff_encrypt_each
 *   integers, any N             ff_key      ff_encrypt_wide      ff_encrypt_wide
 *   cards, names, dates, ...    ff_cipher   ff_cipher_encrypt    ff_cipher_encrypt_batch
 *     and some may be bad       ff_cipher                        ff_cipher_convert
 *     in types of their own     ff_cipher   ff_encrypt_value     ff_convert_column
 *   data of standard FF1        ff_ff1      ff_ff1_encrypt_text  ff_ff1_encrypt_text_batch
 *
 * The suffixes differ between the three families:
 *
 *   ff_key     _batch takes one m and no tweaks. _each takes an m and a tweak for each row. _wide
 *              is _each with values and m of any size, as big-endian bytes.
 *   ff_cipher  _batch already takes an m and a tweak for each row, so there is no _each. _wide
 *              widens only m: values are text, whatever their N.
 *   ff_ff1     _batch takes a tweak for each row. There is no m.
 *
 * These rules hold for every function.
 *
 * Errors     A function returns FF_OK or the reason for refusing. Nothing aborts, prints or throws.
 *            A call that fails leaves its outputs untouched, except for `bad_index` and `error`,
 *            which are written only on failure. Any call that allocates can return FF_ERR_MEMORY,
 *            and any that runs a cipher FF_ERR_CRYPTO.
 * NULL       `options`, `tweaks`, `bad_index` and `error` may be NULL, and so may an array of
 *            length 0. Any other NULL is FF_ERR_NULL. Freeing NULL does nothing.
 * Memory     Inputs are read during the call, and no pointer to them is kept. An output array may
 *            be its input array itself. Any other overlap is refused, or else does no harm.
 * Threads    A handle can be used from any number of threads at once, and after fork. There is no
 *            init call. Freeing a handle wipes its key material.
 * Options    Each options struct starts with its own size, so that it can grow. Start from its
 *            FF_*_INIT; zero is the default for every other field. Fields beyond `size` take their
 *            defaults, and a field that this library does not know must be zero.
 */
#ifndef FFPERM_H
#define FFPERM_H

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

#ifdef __GNUC__
#define FF_API __attribute__((visibility("default")))
#else
#define FF_API
#endif

#define FF_VERSION "1.2.0"

#define FF_SECRET_BYTES 32
#define FF_MAX_DOMAIN_BITS 4096 /* N is at most 2^4096 */
#define FF_MAX_TWEAK_BYTES 65536
#define FF_MAX_WIDTH 65536 /* bytes that a wide value may be padded to */
#define FF_MAX_THREADS 1024

/* ---- Status ---------------------------------------------------------------------------------- */

/* Later releases may add codes. */
typedef enum ff_status {
  FF_OK = 0,
  FF_ERR_MEMORY = 1,            /* out of memory */
  FF_ERR_CRYPTO = 2,            /* OpenSSL or libsodium failed */
  FF_ERR_BACKEND = 3,           /* FFPERM_BACKEND names nothing that this CPU runs */
  FF_ERR_NULL = 4,              /* a required pointer is NULL */
  FF_ERR_ARGUMENT = 5,          /* an argument is invalid; `error` says which */
  FF_ERR_OPTIONS = 6,           /* an options struct has a bad size or field */
  FF_ERR_COUNT = 7,             /* steps or tweaks number neither 1 nor the rows */
  FF_ERR_OVERLAP = 8,           /* the output overlaps an input */
  FF_ERR_OFFSETS = 9,           /* offsets decrease, or point outside their data */
  FF_ERR_WIDTH = 10,            /* a result may not fit the call's integers */
  FF_ERR_CAPACITY = 11,         /* the output buffer is too small */
  FF_ERR_SECRET_LENGTH = 12,    /* the secret is not 32 bytes */
  FF_ERR_EMPTY_DOMAIN = 13,     /* N is 0 */
  FF_ERR_DOMAIN_TOO_LARGE = 14, /* N is above 2^4096 */
  FF_ERR_DOMAIN_TOO_SMALL = 15, /* a value's domain is below the minimum */
  FF_ERR_RUNS = 16,             /* the runs do not cover exactly N points */
  FF_ERR_PRECOMPUTE = 17,       /* tables were asked for, but N is not below 10^6 */
  FF_ERR_TWEAK_LENGTH = 18,     /* a tweak is over 65,536 bytes */
  FF_ERR_TWEAK_CONFLICT = 19,   /* tweaks were given to a handle that has one */
  FF_ERR_RANGE = 20,            /* a value is not below N */
  FF_ERR_MISMATCH = 21,         /* two handles have different domains */
  FF_ERR_AES_KEY_LENGTH = 22,   /* an AES key is not 16, 24 or 32 bytes */
  FF_ERR_RADIX = 23,            /* the radix is not in 2..65,536 */
  FF_ERR_ALPHABET = 24,         /* the alphabet is missing, too short or long, or has a repeat */
  FF_ERR_LENGTH = 25,           /* a string is too short or too long */
  FF_ERR_SYMBOL = 26,           /* a symbol is outside the alphabet or radix */
  FF_ERR_UTF8 = 27,             /* text is not valid UTF-8 */
  FF_ERR_SPEC = 28,             /* a format spec is invalid */
  FF_ERR_FORMAT = 29,           /* a value is not in its format */
  FF_ERR_LIMIT = 30,            /* a documented limit is exceeded */
  FF_ERR_TYPE = 31,             /* a type cannot hold a format's values, or all of their tokens */
  FF_ERR_PASSPHRASE = 32        /* a secret file needs a passphrase, and none was given */
} ff_status;

/* A static sentence for any code, known or not. */
FF_API const char* ff_status_message(ff_status status);

/* In `bad_index` or an ff_error: the fault has no such place. */
#define FF_NOWHERE ((size_t)-1)

/* Where and why a call on strings failed. It never holds a plaintext or a secret. */
typedef struct ff_error {
  size_t index;       /* the row of a batch, from 0 */
  size_t position;    /* the character of a value, spec or alphabet, from 0 */
  const char* reason; /* a static sentence, at least as exact as the status's */
} ff_error;

/* ---- The library ----------------------------------------------------------------------------- */

/* The FF_VERSION of the library that is linked. */
FF_API const char* ff_version(void);

/* The static name of the AES back end that a handle made now would use: the one that the
 * environment variable FFPERM_BACKEND names, or else the fastest. All give the same results. */
FF_API ff_status ff_backend(const char** name);

/* The back ends that this CPU runs, fastest first from index 0; NULL past the last. */
FF_API const char* ff_backend_at(size_t index);

/* ---- Shared types ---------------------------------------------------------------------------- */

/* A signed integer of any size. */
typedef struct ff_int {
  const uint8_t* bytes; /* the magnitude, big-endian */
  size_t len;
  int negative;
} ff_int;

/* Strings in Arrow's large layout: row i is the bytes from offsets[i] up to offsets[i + 1]. There
 * are count + 1 offsets, which never decrease and lie in [0, size]. Nothing is NUL-terminated. */
typedef struct ff_strings {
  const char* data;
  size_t size;
  const int64_t* offsets;
  size_t count;
} ff_strings;

/* Frees strings that the library returned. Their offsets start at 0. */
FF_API void ff_strings_free(ff_strings* strings);

/* ---- Secrets --------------------------------------------------------------------------------- */

/* Fills a secret from the system's random source. `secret_len` is FF_SECRET_BYTES. */
FF_API ff_status ff_secret_generate(uint8_t* secret, size_t secret_len);

#define FF_SALT_BYTES 16

/* Derives a secret with Argon2id (version 1.3, one lane) from a passphrase that is not empty. Store
 * the salt, which should be random, and both costs: passes >= 1 and memory_kib >= 8. */
FF_API ff_status ff_secret_from_passphrase(uint8_t* secret, size_t secret_len,
                                           const char* passphrase, size_t passphrase_len,
                                           const uint8_t salt[FF_SALT_BYTES], uint32_t passes,
                                           uint32_t memory_kib, ff_error* error);

#define FF_FINGERPRINT_BYTES 8

/* A short public name for a secret, to check that one holds the right one. */
FF_API ff_status ff_secret_fingerprint(const uint8_t* secret, size_t secret_len,
                                       uint8_t fingerprint[FF_FINGERPRINT_BYTES]);

#define FF_MAX_SECRET_FILE_BYTES 4096

/* Reads the text of a secret file: what `ffperm keygen` writes, or just the secret, as 64
 * hexadecimal digits or in base64. White space, a byte-order mark and UTF-16 do no harm.
 * `passphrase` is NULL unless the file was made from one, in which case NULL is FF_ERR_PASSPHRASE.
 * A damaged file, and a wrong or needless passphrase, are FF_ERR_ARGUMENT. Each reason starts with
 * "the secret file ", so that a caller can put the file's name there. */
FF_API ff_status ff_secret_parse(uint8_t* secret, size_t secret_len, const char* text,
                                 size_t text_len, const char* passphrase, size_t passphrase_len,
                                 ff_error* error);

/* ---- Keys ------------------------------------------------------------------------------------ */

typedef struct ff_key ff_key;

/* Values of ff_options.shape: the permutation's cycle structure. Only the first cannot be told from
 * a random permutation by asking for iterates. */
enum {
  FF_SHAPE_RANDOM = 0,     /* that of a random permutation */
  FF_SHAPE_CYCLE = 1,      /* one cycle through all N values */
  FF_SHAPE_INVOLUTION = 2, /* pairs, and one fixed point if N is odd */
  FF_SHAPE_RUNS = 3        /* as `runs` or `wide_runs` prescribe */
};

/* `count` cycles of `length` points each. */
typedef struct ff_run {
  uint64_t length;
  uint64_t count;
} ff_run;

typedef struct ff_options {
  size_t size;
  const uint8_t* tweak; /* each tweak gives an unrelated permutation */
  size_t tweak_len;
  size_t threads; /* the most that a large batch may use; 0 means 1 */
  uint32_t shape;
  /* 1 builds tables of 8 * N bytes, for N < 10^6. The mapping is the same and far faster, but
   * look-ups are indexed by secret values, which a process that shares the cache can observe. */
  uint32_t precompute;
  /* With FF_SHAPE_RUNS only: `run_count` runs in any order, covering exactly N points. Give either
   * `runs`, or `wide_runs`, which has each length and then its count in `run_width` bytes. */
  size_t run_count;
  const ff_run* runs;
  const uint8_t* wide_runs;
  size_t run_width;
} ff_options;

#define FF_OPTIONS_INIT {sizeof(ff_options), NULL, 0, 0, 0, 0, 0, NULL, NULL, 0}

/* Makes the key for a secret and a domain [0, n). n = 0 is an error; for N >= 2^64, give N as
 * big-endian bytes to ff_key_new_wide. A key holds O(log N) numbers, and a copy of the secret. */
FF_API ff_status ff_key_new(ff_key** key, const uint8_t* secret, size_t secret_len, uint64_t n,
                            const ff_options* options);
FF_API ff_status ff_key_new_wide(ff_key** key, const uint8_t* secret, size_t secret_len,
                                 const uint8_t* n, size_t n_len, const ff_options* options);
FF_API void ff_key_free(ff_key* key);

/* ---- Iterating --------------------------------------------------------------------------------
 *
 * The calls on uint64_t serve every key with N <= 2^64, and are FF_ERR_WIDTH for a larger N. The
 * _wide calls serve every key. Their values are `width` big-endian bytes each, end to end, and
 * `width` must hold N - 1.
 *
 * A value that is not below N is FF_ERR_RANGE, and `bad_index` gets the index of the first. For
 * N <= 2^128 and one thread, these calls allocate nothing and take no lock, except that the
 * "openssl" back end makes one context for each thread on first use. */

/* y = P^m(x), and x = P^-m(y). m = 0, or any multiple of the length of x's cycle, gives x back. */
FF_API ff_status ff_encrypt(const ff_key* key, uint64_t x, int64_t m, uint64_t* y);
FF_API ff_status ff_decrypt(const ff_key* key, uint64_t y, int64_t m, uint64_t* x);

/* The same for `count` values, many times faster than a loop. */
FF_API ff_status ff_encrypt_batch(const ff_key* key, const uint64_t* x, size_t count, int64_t m,
                                  uint64_t* y, size_t* bad_index);
FF_API ff_status ff_decrypt_batch(const ff_key* key, const uint64_t* y, size_t count, int64_t m,
                                  uint64_t* x, size_t* bad_index);

/* Batches with an m, a tweak or both for each row. `m_count` and tweaks->count are each `count`, or
 * 1 to serve all rows. With `tweaks`, a row gets what a key made with its tweak would give, and
 * `key` must have no tweak of its own. */
FF_API ff_status ff_encrypt_each(const ff_key* key, const uint64_t* x, size_t count,
                                 const int64_t* m, size_t m_count, const ff_strings* tweaks,
                                 uint64_t* y, size_t* bad_index);
FF_API ff_status ff_decrypt_each(const ff_key* key, const uint64_t* y, size_t count,
                                 const int64_t* m, size_t m_count, const ff_strings* tweaks,
                                 uint64_t* x, size_t* bad_index);
FF_API ff_status ff_encrypt_wide(const ff_key* key, const uint8_t* x, size_t width, size_t count,
                                 const ff_int* m, size_t m_count, const ff_strings* tweaks,
                                 uint8_t* y, size_t* bad_index);
FF_API ff_status ff_decrypt_wide(const ff_key* key, const uint8_t* y, size_t width, size_t count,
                                 const ff_int* m, size_t m_count, const ff_strings* tweaks,
                                 uint8_t* x, size_t* bad_index);

/* Decrypts with `from` and encrypts with `to`, both by m steps. The keys must have the same N
 * (FF_ERR_MISMATCH). It uses the threads of `from`. */
FF_API ff_status ff_rekey(const ff_key* from, const ff_key* to, const uint64_t* y, size_t count,
                          int64_t m, uint64_t* out, size_t* bad_index);
FF_API ff_status ff_rekey_wide(const ff_key* from, const ff_key* to, const uint8_t* y, size_t width,
                               size_t count, const ff_int* m, uint8_t* out, size_t* bad_index);

/* out[i] = P^(start + i * step)(x) for i < count, at half the cost of a batch. With FF_SHAPE_CYCLE
 * and step 1, N such values are all of [0, N), and the walk can be resumed or sharded anywhere. */
FF_API ff_status ff_orbit(const ff_key* key, uint64_t x, size_t count, int64_t start, int64_t step,
                          uint64_t* out);
FF_API ff_status ff_orbit_wide(const ff_key* key, const uint8_t* x, size_t width, size_t count,
                               const ff_int* start, const ff_int* step, uint8_t* out);

/* ---- Cycles -----------------------------------------------------------------------------------
 *
 * None of these takes time in proportion to N. Their results come from the secret, so treat them as
 * secret. A length or count can be N itself; one that does not fit its output is FF_ERR_WIDTH. */

/* How many runs the key's cycle structure has. */
FF_API ff_status ff_run_count(const ff_key* key, size_t* count);

/* Writes those runs: in the order drawn, each with count 1, for FF_SHAPE_RANDOM, and otherwise
 * longest first. `capacity` is in runs. The wide form is laid out as ff_options.wide_runs. */
FF_API ff_status ff_cycle_structure(const ff_key* key, ff_run* runs, size_t capacity);
FF_API ff_status ff_cycle_structure_wide(const ff_key* key, uint8_t* runs, size_t width,
                                         size_t capacity);

/* The least m > 0 with P^m(x) = x. */
FF_API ff_status ff_cycle_length(const ff_key* key, uint64_t x, uint64_t* length);
FF_API ff_status ff_cycle_length_wide(const ff_key* key, const uint8_t* x, size_t width,
                                      uint8_t* length);

/* Sets `found` to 1 and `m` to the least m >= 0 with P^m(x) = y, or, if x and y lie on different
 * cycles, sets `found` to 0 and leaves `m` alone. */
FF_API ff_status ff_distance(const ff_key* key, uint64_t x, uint64_t y, uint64_t* m, int* found);
FF_API ff_status ff_distance_wide(const ff_key* key, const uint8_t* x, const uint8_t* y,
                                  size_t width, uint8_t* m, int* found);

/* ---- Formats ----------------------------------------------------------------------------------
 *
 * A cipher encrypts UTF-8 values and keeps their shape. Its spec names the format, such as
 * "digits", "card:keep_last=4" or "regex:[A-Z]{3}[0-9]{6}": see docs/formats.md. What a format
 * leaves visible is a value's layout. The N values of one layout are its domain, and have their own
 * permutation P.
 *
 * A value is refused if it is outside the format (FF_ERR_FORMAT, FF_ERR_UTF8), if it is too long
 * (FF_ERR_LIMIT), or if N is above 2^4096 (FF_ERR_DOMAIN_TOO_LARGE), 1 or below `min_domain`
 * (FF_ERR_DOMAIN_TOO_SMALL); only prose passes a value with N = 1. A batch names its first refused
 * row. Reading and writing values is not constant-time. */

typedef struct ff_cipher ff_cipher;

#define FF_MAX_VALUE_LENGTH 4096 /* characters, in every format but prose */
#define FF_MAX_VALUE_BYTES 16384 /* holds any such value */
#define FF_MAX_PROSE_BYTES 1048576
#define FF_MAX_DOMAIN_BYTES 513 /* holds any N */
#define FF_MAX_PLACEHOLDERS 256

typedef struct ff_cipher_options {
  size_t size;
  const uint8_t* tweak; /* each tweak gives unrelated permutations */
  size_t tweak_len;
  size_t threads;      /* the most that a large batch may use; 0 means 1 */
  uint64_t min_domain; /* a value with a smaller N is refused */
  /* NULL, or up to FF_MAX_PLACEHOLDERS texts, such as "NULL" and "", that pass unchanged in both
   * directions. A token that would equal one takes m more steps, so iterates no longer add up.
   * Another spelling of a placeholder's value is refused (FF_ERR_FORMAT). */
  const ff_strings* missing;
  /* A cipher builds look-up tables for a small domain once it has seen enough rows. Where costly
   * rows repeat in calls of 16 rows or more, it also caches recent values with their tweaks and
   * results. Neither changes a token. The tables and the cache take up to 64 MiB each, and are
   * indexed by secret values. The cache holds plaintext, which is wiped on eviction and when the
   * cipher is freed, and a call's time shows whether its values came recently. 1 turns both off. */
  size_t no_tables;
  /* 1 treats each string as a cell of a table, in every call, as plans do: leading and trailing
   * white space is copied and not encrypted, and a blank string is returned unchanged. A row's
   * tweak is trimmed, unless it is FF_TYPE_BINARY. If the row has a value, it is refused
   * (FF_ERR_FORMAT) for a tweak that is empty, or that looks like a number which a spreadsheet
   * rounded, such as 1.23457E+15. */
  size_t cells;
} ff_cipher_options;

#define FF_CIPHER_OPTIONS_INIT {sizeof(ff_cipher_options), NULL, 0, 0, 0, NULL, 0, 0}

/* A bad spec is FF_ERR_SPEC or FF_ERR_UTF8, with its position. One that asks for too much is
 * FF_ERR_LIMIT or FF_ERR_DOMAIN_TOO_LARGE. A bad placeholder is named by `index`. A cipher holds a
 * copy of the secret, and a bounded cache of the keys of recent layouts. */
FF_API ff_status ff_cipher_new(ff_cipher** cipher, const uint8_t* secret, size_t secret_len,
                               const char* spec, size_t spec_len, const ff_cipher_options* options,
                               ff_error* error);
FF_API void ff_cipher_free(ff_cipher* cipher);

/* P^m and P^-m of one value, with no NUL added. A `capacity` of `len` bytes is enough for digits,
 * card, email, iban, mac, phone, prose, ssn, text and uuid. For the others FF_MAX_VALUE_BYTES is,
 * plus the white space around a cell. */
FF_API ff_status ff_cipher_encrypt(const ff_cipher* cipher, const char* text, size_t len, int64_t m,
                                   char* out, size_t capacity, size_t* out_len, ff_error* error);
FF_API ff_status ff_cipher_decrypt(const ff_cipher* cipher, const char* text, size_t len, int64_t m,
                                   char* out, size_t capacity, size_t* out_len, ff_error* error);

/* Batches, which may mix layouts. `m_count` and tweaks->count are each texts->count, or 1 to serve
 * all rows. With `tweaks`, a row gets what a cipher made with its tweak would give, and `cipher`
 * must have no tweak of its own. The _wide calls take m of any size. The caller frees *out with
 * ff_strings_free. */
FF_API ff_status ff_cipher_encrypt_batch(const ff_cipher* cipher, const ff_strings* texts,
                                         const int64_t* m, size_t m_count, const ff_strings* tweaks,
                                         ff_strings** out, ff_error* error);
FF_API ff_status ff_cipher_decrypt_batch(const ff_cipher* cipher, const ff_strings* texts,
                                         const int64_t* m, size_t m_count, const ff_strings* tweaks,
                                         ff_strings** out, ff_error* error);
FF_API ff_status ff_cipher_encrypt_wide(const ff_cipher* cipher, const ff_strings* texts,
                                        const ff_int* m, size_t m_count, const ff_strings* tweaks,
                                        ff_strings** out, ff_error* error);
FF_API ff_status ff_cipher_decrypt_wide(const ff_cipher* cipher, const ff_strings* texts,
                                        const ff_int* m, size_t m_count, const ff_strings* tweaks,
                                        ff_strings** out, ff_error* error);

/* Decrypts the batch with `from` and then encrypts it with `to`, both with these m and tweaks. The
 * specs may differ, as long as `to` accepts every plaintext. */
FF_API ff_status ff_cipher_rekey(const ff_cipher* from, const ff_cipher* to,
                                 const ff_strings* texts, const int64_t* m, size_t m_count,
                                 const ff_strings* tweaks, ff_strings** out, ff_error* error);
FF_API ff_status ff_cipher_rekey_wide(const ff_cipher* from, const ff_cipher* to,
                                      const ff_strings* texts, const ff_int* m, size_t m_count,
                                      const ff_strings* tweaks, ff_strings** out, ff_error* error);

/* The general batch call, which can also go on past bad values. It decrypts with `from` unless that
 * is NULL, and then encrypts with `to` unless that is NULL; one of them is required. Given
 * `refused`, which has a byte for each row, a refused value is no error: its byte becomes 1 and its
 * result is empty. The other bytes become 0. `refused` may be NULL. */
FF_API ff_status ff_cipher_convert(const ff_cipher* from, const ff_cipher* to,
                                   const ff_strings* texts, const ff_int* m, size_t m_count,
                                   const ff_strings* tweaks, ff_strings** out, uint8_t* refused,
                                   ff_error* error);

/* A value's N, however small, as `width` big-endian bytes (FF_ERR_WIDTH if it does not fit). Under
 * prose it is that of the smallest piece. */
FF_API ff_status ff_cipher_domain_size(const ff_cipher* cipher, const char* text, size_t len,
                                       uint8_t* n, size_t width, ff_error* error);

/* As ff_distance_wide; values of different layouts lie on different cycles. Separators and letter
 * case count only where they change the permutation. In `error`, x is row 0 and y is row 1. A
 * cipher with placeholders, or of prose, has no distances (FF_ERR_ARGUMENT). */
FF_API ff_status ff_cipher_distance(const ff_cipher* cipher, const char* x, size_t x_len,
                                    const char* y, size_t y_len, uint8_t* m, size_t width,
                                    int* found, ff_error* error);

/* What a cipher's values or tokens stand for, and how its `typed_spec` spells them. Take a kind
 * that a later release adds for text. */
enum {
  FF_KIND_TEXT = 0,
  FF_KIND_DIGITS = 1,    /* a string of digits, such as a card number, whose length is kept */
  FF_KIND_INTEGER = 2,   /* -42, from `lowest` to `highest` */
  FF_KIND_DECIMAL = 3,   /* -1234.50, with `scale` decimals; the count of digits is kept */
  FF_KIND_DATE = 4,      /* 2024-03-05, from `lowest` to `highest` */
  FF_KIND_TIMESTAMP = 5, /* 2024-03-05T14:30:00 in UTC, from `lowest` to `highest` */
  FF_KIND_UUID = 6,      /* with its four hyphens */
  FF_KIND_IP = 7,        /* 192.0.2.1 or 2001:db8::1 */
  FF_KIND_MAC = 8        /* 00:00:5e:00:53:01 */
};

/* What a cipher takes and gives, so that no caller has to parse a spec. Later releases may add
 * fields at the end. Its strings end with a NUL. */
typedef struct ff_cipher_info {
  const char* format; /* the name that the spec starts with */
  /* A spec with the same tokens, which reads and writes values as the FF_KIND_* show them. It is
   * empty if the cipher's spec is such a one. The calls on typed values have no need of it. */
  const char* typed_spec;
  const char* lowest; /* the bounds of values, both included; empty if the kind has none */
  const char* highest;
  uint32_t takes; /* the FF_KIND_* of values */
  uint32_t gives; /* the FF_KIND_* of tokens, which differs only for "code" */
  uint32_t scale;
  uint32_t may_gain_leading_zero; /* 1 if a token may start with 0 although its value does not */
  uint32_t has_own_characters;    /* 1 if the spec lists them, so a space may be part of a value */
  uint32_t wants_nfc;             /* 1 if values must be in Unicode's normal form C */
} ff_cipher_info;

/* *info lives as long as the cipher. */
FF_API ff_status ff_cipher_describe(const ff_cipher* cipher, const ff_cipher_info** info);

/* One of the library's formats, for a program that lists them. Later releases may add fields. */
typedef struct ff_format_info {
  const char* name;
  const char* purpose; /* a few words on what it takes */
  const char* example_spec;
  const char* example_value;
} ff_format_info;

/* The formats in the order of their names, from index 0; NULL past the last. They are static. */
FF_API const ff_format_info* ff_format_at(size_t index);

/* ---- Typed values -----------------------------------------------------------------------------
 *
 * An integer, decimal, float, date, timestamp or UUID gets the token that its text would get,
 * whatever the spec's layout= or decimal_comma. One that equals a placeholder in value is
 * returned unchanged. A typed tweak is converted to text as shown below. docs/specification.md has
 * the rules.
 *
 * A type that does not suit the format is FF_ERR_TYPE, even with no rows, and the reason says what
 * would. Where a token keeps its value's count of digits, a value is refused (FF_ERR_WIDTH) unless
 * the type holds every number with that many: up to 18 in an int64_t, and 15 in a double. */

/* Values of ff_type.id, with the widths that each may have. Width 0 means UTF-8 of any length. The
 * other widths are laid out as in Arrow, and need no alignment. */
enum {
  FF_TYPE_TEXT = 0,    /* 0 */
  FF_TYPE_BINARY = 1,  /* 0. A value must be UTF-8. A tweak is any bytes, and never trimmed */
  FF_TYPE_INT = 2,     /* 1, 2, 4, 8, or 0 for decimal digits: -42 */
  FF_TYPE_UINT = 3,    /* 1, 2, 4, 8 */
  FF_TYPE_DECIMAL = 4, /* 4, 8, 16, 32 in units of 10^-scale, or 0 for a number as in JSON: 7.50 */
  FF_TYPE_FLOAT = 5,   /* 4, 8. It counts as its shortest spelling, 7.5 or 7, and NaN as a null */
  FF_TYPE_DATE = 6,    /* 4, 8: days since 1970. 2024-03-05 */
  FF_TYPE_TIMESTAMP = 7, /* 8: units of 10^-scale seconds since 1970. 2024-03-05 14:30:00.25 */
  FF_TYPE_INSTANT = 8,   /* 8: the same in UTC, for a timestamp with a time zone */
  FF_TYPE_UUID = 9,      /* 16, in the order written. f81d4fae-7dec-41d0-a765-00a0c91e6bf6 */
  FF_TYPE_IP = 10,       /* 0: 192.0.2.1 or 2001:db8::1 */
  FF_TYPE_MAC = 11       /* 0: 00:00:5e:00:53:01 */
};

/* For example {FF_TYPE_INT, 8, 0, 0}, or {FF_TYPE_DECIMAL, 16, 2, 6} for SQL's DECIMAL(6, 2). */
typedef struct ff_type {
  uint32_t id;
  uint32_t width;     /* the bytes of one value */
  uint32_t scale;     /* the digits after the point, of a decimal or of a time's seconds (to 9) */
  uint32_t precision; /* all the digits of a decimal. At width 0 it may be 0, for any number */
} ff_type;

/* The type for the results of decrypting with `from` and then encrypting with `to`, of which one
 * may be NULL. It is `type` if that serves. Otherwise it is a wider integer or decimal, or
 * FF_TYPE_TEXT where the results are of another kind. Under `number`, `card` and `digits`, integers
 * widen to 8 bytes. Codes decrypt to integers, unless the cipher has placeholders.
 *
 * The calls below take any result type that holds every token. Text may also become an integer of
 * any width under `int` and `code`, and then a result that does not fit is FF_ERR_WIDTH. */
FF_API ff_status ff_result_type(const ff_cipher* from, const ff_cipher* to, const ff_type* type,
                                ff_type* result, ff_error* error);

typedef struct ff_value {
  ff_type type;
  const void* data;
  size_t len; /* in bytes: the type's width, unless that is 0 */
} ff_value;

/* P^m and P^-m of one value. `tweak` is NULL, or the tweak for a cipher that has none of its own.
 * The result has `result_type`, or if that is NULL the value's own type. `out_len` may be NULL
 * unless that type's width is 0. A result of width 0 has no exponent, and no NUL is added. */
FF_API ff_status ff_encrypt_value(const ff_cipher* cipher, const ff_value* value, int64_t m,
                                  const ff_value* tweak, const ff_type* result_type, void* out,
                                  size_t capacity, size_t* out_len, ff_error* error);
FF_API ff_status ff_decrypt_value(const ff_cipher* cipher, const ff_value* value, int64_t m,
                                  const ff_value* tweak, const ff_type* result_type, void* out,
                                  size_t capacity, size_t* out_len, ff_error* error);

/* As ff_cipher_domain_size and ff_cipher_distance. */
FF_API ff_status ff_value_domain_size(const ff_cipher* cipher, const ff_value* value, uint8_t* n,
                                      size_t width, ff_error* error);
FF_API ff_status ff_value_distance(const ff_cipher* cipher, const ff_value* x, const ff_value* y,
                                   uint8_t* m, size_t width, int* found, ff_error* error);

/* `count` rows of one type. Decode a dictionary-encoded column first. */
typedef struct ff_column {
  ff_type type;
  const void* data;
  size_t size;            /* of `data`, in bytes */
  const int64_t* offsets; /* at width 0, as in ff_strings; otherwise unused */
  size_t count;
  const uint8_t* nulls; /* NULL, or a byte for each row, which is not 0 for a null */
} ff_column;

/* What to do with a column: decrypt it with `from`, and then encrypt it with `to`. */
typedef struct ff_conversion {
  size_t size;
  const ff_cipher* from; /* one of the two may be NULL */
  const ff_cipher* to;
  /* Each is NULL, or has 1 row to serve all, or one for each. A row that has a value is refused
   * if its tweak is a null. */
  const ff_column* from_tweaks;
  const ff_column* to_tweaks;
  const ff_int* m; /* NULL for one step. Otherwise `m_count` is 1, or the count of rows */
  size_t m_count;
  const ff_type* result_type; /* NULL for the values' own type */
  size_t lenient;             /* 1 makes a null of a refused row, which otherwise fails the call */
} ff_conversion;

#define FF_CONVERSION_INIT {sizeof(ff_conversion), NULL, NULL, NULL, NULL, NULL, 0, NULL, 0}

/* What became of a row. */
enum {
  FF_ROW_CONVERTED = 0,
  /* A null, a NaN, a placeholder or a blank cell, which is returned unchanged. A NaN or a blank
   * cell becomes a null if the result type cannot hold it. */
  FF_ROW_MISSING = 1,
  FF_ROW_REFUSED = 2
};

/* The caller frees *out with ff_column_free. It always has `nulls`, and a null's data is empty or
 * zero. A NaN stays a NaN among floats. `outcomes` is NULL, or gets an FF_ROW_* for each row. */
FF_API ff_status ff_convert_column(const ff_conversion* conversion, const ff_column* values,
                                   ff_column** out, uint8_t* outcomes, ff_error* error);
FF_API void ff_column_free(ff_column* column);

/* The text that each row counts as when it is a tweak, before any trimming. It is empty for a null,
 * and for what can be no tweak: a year outside 1 to 9999, or a whole float with more digits than
 * its type is sure to keep. The caller frees *out with ff_strings_free. */
FF_API ff_status ff_column_texts(const ff_column* column, ff_strings** out, ff_error* error);

/* ---- Standard FF1 -----------------------------------------------------------------------------
 *
 * NIST SP 800-38G, for data that other implementations write or read. A string has 2 to 65,536
 * symbols (FF_ERR_LENGTH), and radix^length must be at least 10^6 (FF_ERR_DOMAIN_TOO_SMALL); an
 * ff_key is safe on smaller domains. A batch may mix lengths. Its `tweaks` holds one tweak for all
 * rows or one for each, and NULL means the empty tweak. */

typedef struct ff_ff1 ff_ff1;

#define FF_FF1_MAX_LENGTH 65536

typedef struct ff_ff1_options {
  size_t size;
  size_t threads;            /* the most that a large batch may use; 0 means 1 */
  size_t allow_small_domain; /* 1 admits the 2016 minimum of 100, which is unsafe, for old data */
} ff_ff1_options;

#define FF_FF1_OPTIONS_INIT {sizeof(ff_ff1_options), 0, 0}

/* An AES key of 16, 24 or 32 bytes, and a radix from 2 to 65,536. */
FF_API ff_status ff_ff1_new(ff_ff1** ff1, const uint8_t* key, size_t key_len, uint32_t radix,
                            const ff_ff1_options* options);

/* The same with an alphabet: UTF-8 whose i-th code point stands for the digit i, with no repeat.
 * Only such a handle serves the _text calls; it serves the others too. */
FF_API ff_status ff_ff1_new_text(ff_ff1** ff1, const uint8_t* key, size_t key_len,
                                 const char* alphabet, size_t alphabet_len,
                                 const ff_ff1_options* options, ff_error* error);
FF_API void ff_ff1_free(ff_ff1* ff1);

/* `len` digits in, and `len` out. */
FF_API ff_status ff_ff1_encrypt(const ff_ff1* ff1, const uint16_t* digits, size_t len,
                                const uint8_t* tweak, size_t tweak_len, uint16_t* out,
                                ff_error* error);
FF_API ff_status ff_ff1_decrypt(const ff_ff1* ff1, const uint16_t* digits, size_t len,
                                const uint8_t* tweak, size_t tweak_len, uint16_t* out,
                                ff_error* error);

/* `count` rows within `size` digits, with offsets as in ff_strings. `out` also has `size` digits,
 * and each result goes at its row's offset. */
FF_API ff_status ff_ff1_encrypt_batch(const ff_ff1* ff1, const uint16_t* digits, size_t size,
                                      const int64_t* offsets, size_t count,
                                      const ff_strings* tweaks, uint16_t* out, ff_error* error);
FF_API ff_status ff_ff1_decrypt_batch(const ff_ff1* ff1, const uint16_t* digits, size_t size,
                                      const int64_t* offsets, size_t count,
                                      const ff_strings* tweaks, uint16_t* out, ff_error* error);

/* UTF-8 in and out, with no NUL added. A `capacity` of `len` bytes is enough where all symbols have
 * one size, as in ASCII, and 4 * len always is. */
FF_API ff_status ff_ff1_encrypt_text(const ff_ff1* ff1, const char* text, size_t len,
                                     const uint8_t* tweak, size_t tweak_len, char* out,
                                     size_t capacity, size_t* out_len, ff_error* error);
FF_API ff_status ff_ff1_decrypt_text(const ff_ff1* ff1, const char* text, size_t len,
                                     const uint8_t* tweak, size_t tweak_len, char* out,
                                     size_t capacity, size_t* out_len, ff_error* error);

/* The caller frees *out with ff_strings_free. */
FF_API ff_status ff_ff1_encrypt_text_batch(const ff_ff1* ff1, const ff_strings* texts,
                                           const ff_strings* tweaks, ff_strings** out,
                                           ff_error* error);
FF_API ff_status ff_ff1_decrypt_text_batch(const ff_ff1* ff1, const ff_strings* texts,
                                           const ff_strings* tweaks, ff_strings** out,
                                           ff_error* error);

#ifdef __cplusplus
}
#endif

#endif /* FFPERM_H */
