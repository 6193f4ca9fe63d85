// The cipher over formats.
#include "formats/cipher.hpp"

#include "backends/backend.hpp"
#include "boundary.hpp"

using namespace ff;
using namespace ff::capi;
using enum Direction;

struct ff_cipher {
  Cipher cipher;
  bool has_tweak;
};

namespace {

static_assert(max_value_length == FF_MAX_VALUE_LENGTH && max_value_bytes == FF_MAX_VALUE_BYTES);

ff_status iterate_one(const ff_cipher* handle, const char* text, size_t len, const Step& m,
                      char* out, size_t capacity, size_t* out_len, ff_error* error) {
  return guard(error, [&] {
    const Cipher& cipher = required(handle).cipher;
    size_t& written = required(out_len);
    require_same_or_disjoint(array_of(text, len), array_of(out, capacity));
    std::array<char, max_value_bytes> result;
    const size_t size = cipher.iterate(text_of(text, len), m, result);
    if (size > capacity) throw Error(Cause::capacity);
    std::copy_n(result.begin(), size, out);
    written = size;
  });
}

std::optional<Tweaks> tweaks_for(const ff_cipher& handle, const ff_strings* given, size_t rows) {
  if (given == nullptr) return std::nullopt;
  const Tweaks tweaks = tweaks_of(given, rows);
  if (handle.has_tweak && rows > 0) throw Error(Cause::tweak_conflict);
  return tweaks;
}

template <class M>
OwnedStrings iterate(Direction direction, const ff_cipher& handle, Strings rows, const M* m,
                     size_t m_count, const std::optional<Tweaks>& tweaks) {
  const Steps<M> steps(m, m_count, rows.count, direction);
  return handle.cipher.iterate(rows, {[&](size_t row) { return steps[row]; }, steps.per_row()},
                               tweaks);
}

template <class M>
ff_status iterate_batch(Direction direction, const ff_cipher* cipher, const ff_strings* texts,
                        const M* m, size_t m_count, const ff_strings* tweaks, ff_strings** out,
                        ff_error* error) {
  return guard(error, [&] {
    const ff_cipher& handle = required(cipher);
    ff_strings*& result = required(out);
    const Strings rows = strings_of(texts);
    result = hand_over(
        iterate(direction, handle, rows, m, m_count, tweaks_for(handle, tweaks, rows.count)));
  });
}

template <class M>
ff_status rekey(const ff_cipher* from, const ff_cipher* to, const ff_strings* texts, const M* m,
                size_t m_count, const ff_strings* tweaks, ff_strings** out, ff_error* error) {
  return guard(error, [&] {
    ff_strings*& result = required(out);
    const Strings rows = strings_of(texts);
    const auto old_tweaks = tweaks_for(required(from), tweaks, rows.count);
    const auto new_tweaks = tweaks_for(required(to), tweaks, rows.count);
    const OwnedStrings plain = iterate(decrypt, *from, rows, m, m_count, old_tweaks);
    result = hand_over(iterate(encrypt, *to, plain.view(), m, m_count, new_tweaks));
  });
}

std::span<u8> room_of(u8* number, size_t width) {
  if (width == 0 || width > FF_MAX_WIDTH) throw Error(Cause::width);
  return array_of(number, width);
}

void store(const Big& number, std::span<u8> room) {
  if (byte_length_vartime(number) > room.size()) throw Error(Cause::width);
  to_bytes(number, room);
}

}  // namespace

ff_status ff_cipher_new(ff_cipher** cipher, const uint8_t* secret, size_t secret_len,
                        const char* spec, size_t spec_len, const ff_cipher_options* options,
                        ff_error* error) {
  return guard(error, [&] {
    ff_cipher*& result = required(cipher);
    const ff_cipher_options given = read_options(options);
    const Cipher::Settings settings{tweak_of(given.tweak, given.tweak_len), given.min_domain,
                                    thread_count(given.threads)};
    result = new ff_cipher{Cipher(chosen_backend(), secret_from(array_of(secret, secret_len)),
                                  text_of(spec, spec_len), settings),
                           !settings.tweak.empty()};
  });
}

void ff_cipher_free(ff_cipher* cipher) { delete cipher; }

ff_status ff_cipher_encrypt(const ff_cipher* cipher, const char* text, size_t len, int64_t m,
                            char* out, size_t capacity, size_t* out_len, ff_error* error) {
  return iterate_one(cipher, text, len, Step(m), out, capacity, out_len, error);
}

ff_status ff_cipher_encrypt_batch(const ff_cipher* cipher, const ff_strings* texts,
                                  const int64_t* m, size_t m_count, const ff_strings* tweaks,
                                  ff_strings** out, ff_error* error) {
  return iterate_batch(encrypt, cipher, texts, m, m_count, tweaks, out, error);
}

ff_status ff_cipher_encrypt_wide(const ff_cipher* cipher, const ff_strings* texts, const ff_int* m,
                                 size_t m_count, const ff_strings* tweaks, ff_strings** out,
                                 ff_error* error) {
  return iterate_batch(encrypt, cipher, texts, m, m_count, tweaks, out, error);
}

ff_status ff_cipher_decrypt(const ff_cipher* cipher, const char* text, size_t len, int64_t m,
                            char* out, size_t capacity, size_t* out_len, ff_error* error) {
  return iterate_one(cipher, text, len, -Step(m), out, capacity, out_len, error);
}

ff_status ff_cipher_decrypt_batch(const ff_cipher* cipher, const ff_strings* texts,
                                  const int64_t* m, size_t m_count, const ff_strings* tweaks,
                                  ff_strings** out, ff_error* error) {
  return iterate_batch(decrypt, cipher, texts, m, m_count, tweaks, out, error);
}

ff_status ff_cipher_decrypt_wide(const ff_cipher* cipher, const ff_strings* texts, const ff_int* m,
                                 size_t m_count, const ff_strings* tweaks, ff_strings** out,
                                 ff_error* error) {
  return iterate_batch(decrypt, cipher, texts, m, m_count, tweaks, out, error);
}

ff_status ff_cipher_rekey(const ff_cipher* from, const ff_cipher* to, const ff_strings* texts,
                          const int64_t* m, size_t m_count, const ff_strings* tweaks,
                          ff_strings** out, ff_error* error) {
  return rekey(from, to, texts, m, m_count, tweaks, out, error);
}

ff_status ff_cipher_rekey_wide(const ff_cipher* from, const ff_cipher* to, const ff_strings* texts,
                               const ff_int* m, size_t m_count, const ff_strings* tweaks,
                               ff_strings** out, ff_error* error) {
  return rekey(from, to, texts, m, m_count, tweaks, out, error);
}

ff_status ff_cipher_domain_size(const ff_cipher* cipher, const char* text, size_t len, uint8_t* n,
                                size_t width, ff_error* error) {
  return guard(error, [&] {
    const std::span<u8> room = room_of(n, width);
    store(required(cipher).cipher.domain_size(text_of(text, len)), room);
  });
}

ff_status ff_cipher_distance(const ff_cipher* cipher, const char* x, size_t x_len, const char* y,
                             size_t y_len, uint8_t* m, size_t width, int* found, ff_error* error) {
  return guard(error, [&] {
    const std::span<u8> room = room_of(m, width);
    int& related = required(found);
    const auto steps = required(cipher).cipher.distance(text_of(x, x_len), text_of(y, y_len));
    if (steps) store(*steps, room);
    related = steps ? 1 : 0;
  });
}
