// The C API's calls for standard FF1, on digits and on text.
#include <optional>

#include "boundary.hpp"
#include "prp/ff1_text.hpp"

using namespace ff;
using namespace ff::capi;
using enum Direction;

struct ff_ff1 {
  Ff1 ff1;
  std::optional<SymbolTable> alphabet;
};

namespace {

static_assert(max_ff1_length == FF_FF1_MAX_LENGTH);

Ff1 make_ff1(Bytes key, u32 radix, const ff_ff1_options* given) {
  const ff_ff1_options options = read_options(given);
  return {chosen_backend(),
          key,
          radix,
          {flag(options.allow_small_domain), thread_count(options.threads)}};
}

Ff1Text on_text(const ff_ff1* given) {
  const ff_ff1& handle = required(given);
  if (!handle.alphabet) throw Error(Cause::alphabet, "text needs an FF1 made with an alphabet");
  return {handle.ff1, *handle.alphabet};
}

ff_status digits_one(Direction direction, const ff_ff1* handle, const u16* digits, size_t len,
                     const u8* tweak, size_t tweak_len, u16* out, ff_error* error) {
  return guard(error, [&] {
    const Ff1& ff1 = required(handle).ff1;
    const std::span<const u16> in = array_of(digits, len);
    ff1.check(in);
    require_same_or_disjoint(in, array_of(out, len));
    ff1.apply(direction, tweak_of(tweak, tweak_len), in, out);
  });
}

ff_status digits_batch(Direction direction, const ff_ff1* handle, const u16* digits, size_t size,
                       const i64* offsets, size_t count, const ff_strings* tweaks, u16* out,
                       ff_error* error) {
  return guard(error, [&] {
    const Ff1& ff1 = required(handle).ff1;
    const Rows<u16> rows = rows_of(digits, size, offsets, count);
    require_same_or_disjoint(array_of(digits, size), array_of(out, size));
    for (size_t row = 0; row < count; ++row) for_row(row, [&] { ff1.check(rows[row]); });
    Buffer<u16> result(rows.symbols().size());
    ff1.apply(direction, tweaks_of(tweaks, count), rows, result.data());
    std::ranges::copy(result, out + rows.start(0));
  });
}

ff_status text_one(Direction direction, const ff_ff1* handle, const char* text, size_t len,
                   const u8* tweak, size_t tweak_len, char* out, size_t capacity, size_t* out_len,
                   ff_error* error) {
  return guard(error, [&] {
    size_t& written = required(out_len);
    const std::span<char> room = array_of(out, capacity);
    require_same_or_disjoint(array_of(text, len), room);
    const size_t size =
        on_text(handle).apply(direction, tweak_of(tweak, tweak_len), text_of(text, len), room);
    if (size > capacity) throw Error(Cause::capacity);
    written = size;
  });
}

ff_status text_batch(Direction direction, const ff_ff1* handle, const ff_strings* texts,
                     const ff_strings* tweaks, ff_strings** out, ff_error* error) {
  return guard(error, [&] {
    ff_strings*& result = required(out);
    const Strings rows = strings_of(texts);
    result = hand_over(on_text(handle).apply(direction, tweaks_of(tweaks, rows.count), rows));
  });
}

}  // namespace

ff_status ff_ff1_new(ff_ff1** ff1, const uint8_t* key, size_t key_len, uint32_t radix,
                     const ff_ff1_options* options) {
  return guard([&] {
    ff_ff1*& result = required(ff1);
    result = new ff_ff1{make_ff1(array_of(key, key_len), radix, options), std::nullopt};
  });
}

ff_status ff_ff1_new_text(ff_ff1** ff1, const uint8_t* key, size_t key_len, const char* alphabet,
                          size_t alphabet_len, const ff_ff1_options* options, ff_error* error) {
  return guard(error, [&] {
    ff_ff1*& result = required(ff1);
    SymbolTable symbols(text_of(alphabet, alphabet_len));
    result =
        new ff_ff1{make_ff1(array_of(key, key_len), symbols.radix(), options), std::move(symbols)};
  });
}

void ff_ff1_free(ff_ff1* ff1) { delete ff1; }

ff_status ff_ff1_encrypt(const ff_ff1* ff1, const uint16_t* digits, size_t len,
                         const uint8_t* tweak, size_t tweak_len, uint16_t* out, ff_error* error) {
  return digits_one(encrypt, ff1, digits, len, tweak, tweak_len, out, error);
}

ff_status ff_ff1_encrypt_batch(const ff_ff1* ff1, const uint16_t* digits, size_t size,
                               const int64_t* offsets, size_t count, const ff_strings* tweaks,
                               uint16_t* out, ff_error* error) {
  return digits_batch(encrypt, ff1, digits, size, offsets, count, tweaks, out, error);
}

ff_status ff_ff1_encrypt_text(const ff_ff1* ff1, const char* text, size_t len, const uint8_t* tweak,
                              size_t tweak_len, char* out, size_t capacity, size_t* out_len,
                              ff_error* error) {
  return text_one(encrypt, ff1, text, len, tweak, tweak_len, out, capacity, out_len, error);
}

ff_status ff_ff1_encrypt_text_batch(const ff_ff1* ff1, const ff_strings* texts,
                                    const ff_strings* tweaks, ff_strings** out, ff_error* error) {
  return text_batch(encrypt, ff1, texts, tweaks, out, error);
}

ff_status ff_ff1_decrypt(const ff_ff1* ff1, const uint16_t* digits, size_t len,
                         const uint8_t* tweak, size_t tweak_len, uint16_t* out, ff_error* error) {
  return digits_one(decrypt, ff1, digits, len, tweak, tweak_len, out, error);
}

ff_status ff_ff1_decrypt_batch(const ff_ff1* ff1, const uint16_t* digits, size_t size,
                               const int64_t* offsets, size_t count, const ff_strings* tweaks,
                               uint16_t* out, ff_error* error) {
  return digits_batch(decrypt, ff1, digits, size, offsets, count, tweaks, out, error);
}

ff_status ff_ff1_decrypt_text(const ff_ff1* ff1, const char* text, size_t len, const uint8_t* tweak,
                              size_t tweak_len, char* out, size_t capacity, size_t* out_len,
                              ff_error* error) {
  return text_one(decrypt, ff1, text, len, tweak, tweak_len, out, capacity, out_len, error);
}

ff_status ff_ff1_decrypt_text_batch(const ff_ff1* ff1, const ff_strings* texts,
                                    const ff_strings* tweaks, ff_strings** out, ff_error* error) {
  return text_batch(decrypt, ff1, texts, tweaks, out, error);
}
