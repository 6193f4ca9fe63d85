// Runs the C API under Valgrind with secrets, values, steps and tweaks marked as undefined, so that
// Memcheck reports each branch or address that depends on one. The library must be built with
// FFPERM_TAINT, which lets through what support/declassify.hpp names. An argument plants a leak.
#include <valgrind/memcheck.h>

#include <algorithm>
#include <cstdio>
#include <cstdlib>
#include <random>
#include <string>
#include <string_view>
#include <vector>

#include "ffperm.h"

namespace {

using u128 = __uint128_t;
using Bytes = std::vector<uint8_t>;

// Enough for whole groups of vectors and a ragged end.
constexpr size_t rows = 75;

size_t calls_checked = 0;

uint64_t random_word() {
  static std::mt19937_64 generator(1);
  return generator();
}

void require(bool condition, const char* fault) {
  if (condition) return;
  VALGRIND_PRINTF_BACKTRACE("%s\n", fault);
  std::fprintf(stderr, "error: %s\n", fault);
  std::exit(1);
}

void succeed(ff_status status) { require(status == FF_OK, ff_status_message(status)); }

template <class Array>
Array tainted(Array array) {
  VALGRIND_MAKE_MEM_UNDEFINED(array.data(), array.size() * sizeof array[0]);
  return array;
}

// Tainted values in [0, last].
template <class T>
std::vector<T> draw(size_t count, u128 last = T(~T{})) {
  std::vector<T> values(count);
  for (T& value : values) value = static_cast<T>(random_word() % (last + 1));
  return tainted(values);
}

bool is_tainted(const void* memory, size_t size) {
  Bytes undefined_bits(size);
  return VALGRIND_GET_VBITS(memory, undefined_bits.data(), size) == 1 &&
         std::ranges::any_of(undefined_bits, [](uint8_t bits) { return bits != 0; });
}

// Runs call(out) on `count` clean Ts. Were they still clean afterwards, the taint would have been
// lost on the way, and Memcheck's silence would mean nothing.
template <class T, class Call>
void check(size_t count, const Call& call) {
  std::vector<T> out(count);
  succeed(call(out.data()));
  require(is_tainted(out.data(), count * sizeof(T)), "the taint did not reach the output");
  ++calls_checked;
}

// Tainted tweaks of 0 to 19 bytes, one for each row.
struct RowTweaks {
  explicit RowTweaks(size_t count) {
    for (size_t row = 0; row < count; ++row) offsets.push_back(offsets.back() + int64_t(row % 20));
    data = draw<char>(static_cast<size_t>(offsets.back()), 127);
    strings = {data.data(), data.size(), offsets.data(), count};
  }

  std::vector<int64_t> offsets{0};
  std::vector<char> data;
  ff_strings strings{};
};

void append_big_endian(u128 value, size_t width, Bytes& out) {
  for (size_t i = width; i-- > 0;) out.push_back(i < 16 ? static_cast<uint8_t>(value >> 8 * i) : 0);
}

// A key on [0, last].
ff_key* new_key(const Bytes& secret, u128 last, const ff_options& options) {
  Bytes n{last + 1 == 0};
  append_big_endian(last + 1, 16, n);
  ff_key* key = nullptr;
  succeed(ff_key_new_wide(&key, secret.data(), secret.size(), n.data(), n.size(), &options));
  return key;
}

void check_words(const ff_key* key, const ff_key* other, u128 last) {
  using T = uint64_t;
  const auto x = draw<T>(rows, last);
  const auto m = draw<int64_t>(rows, UINT64_MAX);
  const RowTweaks tweaks(4);
  check<T>(1, [&](T* y) { return ff_encrypt(key, x[0], m[0], y); });
  check<T>(1, [&](T* y) { return ff_decrypt(key, x[1], m[1], y); });
  check<T>(rows, [&](T* y) { return ff_encrypt_batch(key, x.data(), rows, m[0], y, nullptr); });
  check<T>(rows, [&](T* y) {
    return ff_decrypt_each(key, x.data(), rows, m.data(), rows, nullptr, y, nullptr);
  });
  check<T>(4, [&](T* y) {
    return ff_encrypt_each(key, x.data(), 4, m.data(), 4, &tweaks.strings, y, nullptr);
  });
  check<T>(4, [&](T* y) { return ff_rekey(key, other, x.data(), 4, m[0], y, nullptr); });
  check<T>(rows, [&](T* y) { return ff_orbit(key, x[0], rows, m[0], m[1], y); });
}

// The size of a wide m is public, so its first byte is clean.
void check_wide(const ff_key* key, const ff_key* other, u128 last, size_t width, size_t m_size) {
  using T = uint8_t;
  const size_t count = last >> 64 == 0 ? 4 : rows;
  Bytes x;
  for (size_t row = 0; row < count; ++row) {
    append_big_endian((u128{random_word()} << 64 | random_word()) % last, width, x);
  }
  x = tainted(x);
  Bytes magnitude = draw<T>(m_size);
  magnitude[0] = 1;
  const ff_int m{magnitude.data(), m_size, 0};
  const RowTweaks tweaks(4);
  check<T>(width, [&](T* y) {
    return ff_encrypt_wide(key, x.data(), width, 1, &m, 1, nullptr, y, nullptr);
  });
  check<T>(x.size(), [&](T* y) {
    return ff_decrypt_wide(key, x.data(), width, count, &m, 1, nullptr, y, nullptr);
  });
  check<T>(4 * width, [&](T* y) {
    return ff_encrypt_wide(key, x.data(), width, 4, &m, 1, &tweaks.strings, y, nullptr);
  });
  check<T>(4 * width,
           [&](T* y) { return ff_rekey_wide(key, other, x.data(), width, 4, &m, y, nullptr); });
  check<T>(x.size(), [&](T* y) { return ff_orbit_wide(key, x.data(), width, count, &m, &m, y); });
}

void check_keys() {
  constexpr u128 one = 1;
  // Both ciphers, both kernel mixers, domains that FF1 fits exactly, and ones that need a walk.
  for (const u128 n :
       {u128{2}, u128{1000}, u128{999'999}, u128{1'000'001}, (one << 32) + 15,
        u128{10'000'000'000'000'000}, one << 64, (one << 64) + 1, (one << 96) - 17, u128{0}}) {
    const u128 last = n - 1;  // 0 stands for 2^128
    for (const uint32_t shape : {FF_SHAPE_RANDOM, FF_SHAPE_CYCLE, FF_SHAPE_INVOLUTION}) {
      ff_options options = FF_OPTIONS_INIT;
      options.shape = shape;
      ff_key* const key = new_key(draw<uint8_t>(FF_SECRET_BYTES), last, options);
      const Bytes tweak = draw<uint8_t>(20);
      options.tweak = tweak.data();
      options.tweak_len = tweak.size();
      ff_key* const other = new_key(draw<uint8_t>(FF_SECRET_BYTES), last, options);
      if (last >> 64 == 0) check_words(key, other, last);
      check_wide(key, other, last, 16 + shape, 8 + 13 * shape);
      ff_key_free(key);
      ff_key_free(other);
    }
  }
}

// Rows of two lengths, the longer being `length`.
std::vector<int64_t> row_offsets(size_t length) {
  std::vector<int64_t> offsets{0};
  for (size_t row = 0; row < rows; ++row) {
    offsets.push_back(offsets.back() + static_cast<int64_t>(length - row % 2));
  }
  return offsets;
}

void check_ff1_digits(size_t key_size, uint32_t radix, size_t length) {
  using T = uint16_t;
  ff_ff1* ff1 = nullptr;
  succeed(ff_ff1_new(&ff1, draw<uint8_t>(key_size).data(), key_size, radix, nullptr));
  const auto offsets = row_offsets(length);
  const auto x = draw<T>(rows * length, radix - 1);
  const Bytes tweak = draw<uint8_t>(21);
  const RowTweaks tweaks(rows);
  for (const auto one : {ff_ff1_encrypt, ff_ff1_decrypt}) {
    check<T>(length,
             [&](T* y) { return one(ff1, x.data(), length, tweak.data(), 21, y, nullptr); });
  }
  for (const auto batch : {ff_ff1_encrypt_batch, ff_ff1_decrypt_batch}) {
    for (const ff_strings* each : {&tweaks.strings, static_cast<const ff_strings*>(nullptr)}) {
      check<T>(x.size(), [&](T* y) {
        return batch(ff1, x.data(), x.size(), offsets.data(), rows, each, y, nullptr);
      });
    }
  }
  ff_ff1_free(ff1);
}

void check_ff1_text(std::string_view alphabet, size_t length) {
  ff_ff1* ff1 = nullptr;
  succeed(ff_ff1_new_text(&ff1, draw<uint8_t>(32).data(), 32, alphabet.data(), alphabet.size(),
                          nullptr, nullptr));
  std::string x(rows * length, '\0');
  for (char& symbol : x) symbol = alphabet[random_word() % alphabet.size()];
  x = tainted(x);
  const auto offsets = row_offsets(length);
  const ff_strings texts{x.data(), x.size(), offsets.data(), rows};
  size_t size = 0;
  for (const auto one : {ff_ff1_encrypt_text, ff_ff1_decrypt_text}) {
    check<char>(length, [&](char* y) {
      return one(ff1, x.data(), length, nullptr, 0, y, length, &size, nullptr);
    });
  }
  for (const auto batch : {ff_ff1_encrypt_text_batch, ff_ff1_decrypt_text_batch}) {
    check<char>(x.size(), [&](char* y) {
      ff_strings* out = nullptr;
      const ff_status status = batch(ff1, &texts, nullptr, &out, nullptr);
      if (status == FF_OK) std::copy_n(out->data, out->size, y);
      ff_strings_free(out);
      return status;
    });
  }
  ff_ff1_free(ff1);
}

// Halves of up to 32, 64 and 96 bits take different code.
void check_ff1() {
  for (const size_t length : {7U, 18U, 19U, 38U, 39U, 56U}) check_ff1_digits(16, 10, length);
  for (const size_t length : {21U, 64U, 128U, 192U}) check_ff1_digits(24, 2, length);
  for (const size_t length : {3U, 8U, 12U}) check_ff1_digits(32, 65536, length);
  for (const size_t length : {7U, 9U, 16U, 38U}) check_ff1_text("0123456789", length);
  for (const size_t length : {6U, 24U}) check_ff1_text("0123456789abcdefghjkmnpqrstvwxyz_", length);
}

void plant(std::string_view leak) {
  ff_options options = FF_OPTIONS_INIT;
  options.precompute = leak == "table-look-up";  // the library's own indexing by a secret
  const bool on_secret = leak == "branch-on-secret";
  const Bytes secret(FF_SECRET_BYTES);
  ff_key* const key =
      new_key(on_secret ? tainted(secret) : secret, options.precompute ? 99 : UINT64_MAX, options);
  uint64_t y = 0;
  succeed(ff_encrypt(key, on_secret ? 0 : draw<uint64_t>(1, 99)[0], 1, &y));
  if (!options.precompute && y % 2 == 0) std::puts("even");
  ff_key_free(key);
}

}  // namespace

int main(int argc, char** argv) {
  require(is_tainted(draw<uint8_t>(1).data(), 1), "this check needs Valgrind: run scripts/timing");
  if (argc > 1) {
    plant(argv[1]);
    return 0;
  }
  for (size_t i = 0; const char* const backend = ff_backend_at(i); ++i) {
    setenv("FFPERM_BACKEND", backend, 1);
    calls_checked = 0;
    check_keys();
    check_ff1();
    std::printf("%s: %zu calls checked\n", backend, calls_checked);
  }
}
