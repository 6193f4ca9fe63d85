// The C API's calls on an ff_cipher, which encrypts text within a format.
#include "cipher_handle.hpp"

using namespace ff;
using namespace ff::capi;
using enum Direction;

namespace {

static_assert(max_value_length == FF_MAX_VALUE_LENGTH && max_value_bytes == FF_MAX_VALUE_BYTES);
static_assert(max_placeholders == FF_MAX_PLACEHOLDERS);
static_assert(static_cast<u32>(Kind::mac) == FF_KIND_MAC);

Value text_value(const char* text, size_t len) { return {Type(), text_of(text, len)}; }

ff_status iterate_one(Direction direction, const ff_cipher* cipher, const char* text, size_t len,
                      i64 m, char* out, size_t capacity, size_t* out_len, ff_error* error) {
  return guard(error, [&] {
    convert_value(direction, required(cipher), text_value(text, len), m, nullptr, Type(),
                  array_of(out, capacity), required(out_len));
  });
}

// Every batch call: ff_cipher_convert, with M as the type of its steps.
template <class M>
ff_status convert(const ff_cipher* from, const ff_cipher* to, const ff_strings* texts, const M* m,
                  size_t m_count, const ff_strings* tweaks, ff_strings** out, u8* refused,
                  ff_error* error) {
  return guard(error, [&] {
    ff_strings*& result = required(out);
    const Column rows{Type(), strings_of(texts)};
    tweaks_of(tweaks, rows.count());
    const Column each{Type(), tweaks == nullptr ? Strings() : strings_of(tweaks)};
    const auto tweaks_for = [&](const ff_cipher* cipher) {
      return cipher != nullptr && tweaks != nullptr && rows.count() > 0 ? &each : nullptr;
    };
    const Conversion conversion(from, tweaks_for(from), to, tweaks_for(to), Type(), Type());
    const Steps<M> steps(m, m_count, rows.count(), encrypt);
    ConvertedColumn done = conversion.convert(
        rows, {[&](size_t row) { return steps[row]; }, steps.per_row()}, refused != nullptr);
    result = hand_over(std::move(done.rows));
    if (refused != nullptr) std::ranges::copy(done.nulls, refused);
  });
}

template <class M>
ff_status rekey(const ff_cipher* from, const ff_cipher* to, const ff_strings* texts, const M* m,
                size_t m_count, const ff_strings* tweaks, ff_strings** out, ff_error* error) {
  const bool both = from != nullptr && to != nullptr;  // with neither, `convert` is FF_ERR_NULL
  return convert(both ? from : nullptr, both ? to : nullptr, texts, m, m_count, tweaks, out,
                 nullptr, error);
}

}  // namespace

ff_status ff_cipher_new(ff_cipher** cipher, const uint8_t* secret, size_t secret_len,
                        const char* spec, size_t spec_len, const ff_cipher_options* options,
                        ff_error* error) {
  return guard(error, [&] {
    ff_cipher*& result = required(cipher);
    const ff_cipher_options given = read_options(options);
    const Cipher::Settings settings{
        .tweak = tweak_of(given.tweak, given.tweak_len),
        .min_domain = given.min_domain,
        .threads = thread_count(given.threads),
        .missing = given.missing == nullptr ? Strings() : strings_of(given.missing),
        .tables = !flag(given.no_tables)};
    result = new ff_cipher(secret_from(array_of(secret, secret_len)), text_of(spec, spec_len),
                           settings, flag(given.cells));
  });
}

void ff_cipher_free(ff_cipher* cipher) { delete cipher; }

ff_status ff_cipher_encrypt(const ff_cipher* cipher, const char* text, size_t len, int64_t m,
                            char* out, size_t capacity, size_t* out_len, ff_error* error) {
  return iterate_one(encrypt, cipher, text, len, m, out, capacity, out_len, error);
}

ff_status ff_cipher_encrypt_batch(const ff_cipher* cipher, const ff_strings* texts,
                                  const int64_t* m, size_t m_count, const ff_strings* tweaks,
                                  ff_strings** out, ff_error* error) {
  return convert(nullptr, cipher, texts, m, m_count, tweaks, out, nullptr, error);
}

ff_status ff_cipher_encrypt_wide(const ff_cipher* cipher, const ff_strings* texts, const ff_int* m,
                                 size_t m_count, const ff_strings* tweaks, ff_strings** out,
                                 ff_error* error) {
  return convert(nullptr, cipher, texts, m, m_count, tweaks, out, nullptr, error);
}

ff_status ff_cipher_decrypt(const ff_cipher* cipher, const char* text, size_t len, int64_t m,
                            char* out, size_t capacity, size_t* out_len, ff_error* error) {
  return iterate_one(decrypt, cipher, text, len, m, out, capacity, out_len, error);
}

ff_status ff_cipher_decrypt_batch(const ff_cipher* cipher, const ff_strings* texts,
                                  const int64_t* m, size_t m_count, const ff_strings* tweaks,
                                  ff_strings** out, ff_error* error) {
  return convert(cipher, nullptr, texts, m, m_count, tweaks, out, nullptr, error);
}

ff_status ff_cipher_decrypt_wide(const ff_cipher* cipher, const ff_strings* texts, const ff_int* m,
                                 size_t m_count, const ff_strings* tweaks, ff_strings** out,
                                 ff_error* error) {
  return convert(cipher, nullptr, texts, m, m_count, tweaks, out, nullptr, error);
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

ff_status ff_cipher_convert(const ff_cipher* from, const ff_cipher* to, const ff_strings* texts,
                            const ff_int* m, size_t m_count, const ff_strings* tweaks,
                            ff_strings** out, uint8_t* refused, ff_error* error) {
  return convert(from, to, texts, m, m_count, tweaks, out, refused, error);
}

ff_status ff_cipher_domain_size(const ff_cipher* cipher, const char* text, size_t len, uint8_t* n,
                                size_t width, ff_error* error) {
  return guard(error,
               [&] { store_domain_size(required(cipher), text_value(text, len), n, width); });
}

ff_status ff_cipher_distance(const ff_cipher* cipher, const char* x, size_t x_len, const char* y,
                             size_t y_len, uint8_t* m, size_t width, int* found, ff_error* error) {
  return guard(error, [&] {
    store_distance(required(cipher), text_value(x, x_len), text_value(y, y_len), m, width,
                   required(found));
  });
}

ff_status ff_cipher_describe(const ff_cipher* cipher, const ff_cipher_info** info) {
  return guard([&] { required(info) = &required(cipher).info; });
}

const ff_format_info* ff_format_at(size_t index) {
  // Of a fixed size and with no destructor, so it cannot fail and outlives every exit handler.
  static const auto infos = [] {
    std::array<ff_format_info, max_formats> all{};
    std::ranges::transform(all_formats(), all.begin(), [](const KnownFormat& known) {
      return ff_format_info{known.name.data(), known.purpose, known.example_spec,
                            known.example_value};
    });
    return all;
  }();
  return index < all_formats().size() ? &infos[index] : nullptr;
}
