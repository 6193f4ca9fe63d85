// The C API's calls on an ff_cipher, which encrypts text within a format.
#include "cipher/cipher.hpp"

#include "backends/backend.hpp"
#include "boundary.hpp"

using namespace ff;
using namespace ff::capi;
using enum Direction;

struct ff_cipher {
  ff_cipher(const Secret& secret, std::string_view spec, const Cipher::Settings& settings)
      : cipher(chosen_backend(), secret, spec, settings),
        has_tweak(!settings.tweak.empty()),
        traits(cipher.format().traits()),
        info{.format = cipher.name().data(),
             .typed_spec = traits.typed_spec == spec ? "" : traits.typed_spec.c_str(),
             .lowest = traits.lowest.c_str(),
             .highest = traits.highest.c_str(),
             .takes = static_cast<u32>(traits.kind),
             .gives = static_cast<u32>(cipher.format().tokens().traits().kind),
             .scale = traits.scale,
             .may_gain_leading_zero = traits.may_gain_leading_zero,
             .has_own_characters = traits.has_own_characters,
             .wants_nfc = traits.wants_nfc} {}

  Cipher cipher;
  bool has_tweak;
  Traits traits;  // holds the strings of `info`
  ff_cipher_info info;
};

namespace {

static_assert(max_value_length == FF_MAX_VALUE_LENGTH && max_value_bytes == FF_MAX_VALUE_BYTES);
static_assert(max_placeholders == FF_MAX_PLACEHOLDERS);
static_assert(static_cast<u32>(Kind::mac) == FF_KIND_MAC);

ff_status iterate_one(Direction direction, const ff_cipher* handle, const char* text, size_t len,
                      const Step& m, char* out, size_t capacity, size_t* out_len, ff_error* error) {
  return guard(error, [&] {
    const Cipher& cipher = required(handle).cipher;
    size_t& written = required(out_len);
    require_same_or_disjoint(array_of(text, len), array_of(out, capacity));
    std::array<char, max_value_bytes> result;
    const size_t size = cipher.iterate(direction, text_of(text, len), m, result);
    if (size > capacity) throw Error(Cause::capacity);
    std::copy_n(result.begin(), size, out);
    written = size;
  });
}

std::optional<Tweaks> tweaks_for(const ff_cipher* handle, const ff_strings* given, size_t rows) {
  if (handle == nullptr || given == nullptr) return std::nullopt;
  const Tweaks tweaks = tweaks_of(given, rows);
  if (handle->has_tweak && rows > 0) throw Error(Cause::tweak_conflict);
  return tweaks;
}

// Every batch call: ff_cipher_convert, with M as the type of its steps.
template <class M>
ff_status convert(const ff_cipher* from, const ff_cipher* to, const ff_strings* texts, const M* m,
                  size_t m_count, const ff_strings* tweaks, ff_strings** out, u8* refused,
                  ff_error* error) {
  return guard(error, [&] {
    if (from == nullptr && to == nullptr) throw Error(Cause::null);
    ff_strings*& result = required(out);
    Strings rows = strings_of(texts);
    const auto old_tweaks = tweaks_for(from, tweaks, rows.count);
    const auto new_tweaks = tweaks_for(to, tweaks, rows.count);
    std::vector<u8> flags(refused == nullptr ? 0 : rows.count);
    OwnedStrings converted;
    const auto apply = [&](Direction direction, const Cipher& cipher, const auto& each) {
      const Steps<M> steps(m, m_count, rows.count, direction);
      const auto step_of_row = [&](size_t row) { return steps[row]; };
      converted = cipher.iterate({direction, rows, {step_of_row, steps.per_row()}, each, flags});
      rows = converted.view();
    };
    if (from != nullptr) apply(decrypt, from->cipher, old_tweaks);
    if (to != nullptr) apply(encrypt, to->cipher, new_tweaks);
    result = hand_over(std::move(converted));
    std::ranges::copy(flags, refused);
  });
}

template <class M>
ff_status rekey(const ff_cipher* from, const ff_cipher* to, const ff_strings* texts, const M* m,
                size_t m_count, const ff_strings* tweaks, ff_strings** out, ff_error* error) {
  const bool both = from != nullptr && to != nullptr;  // with neither, `convert` is FF_ERR_NULL
  return convert(both ? from : nullptr, both ? to : nullptr, texts, m, m_count, tweaks, out,
                 nullptr, error);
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
    const Cipher::Settings settings{
        .tweak = tweak_of(given.tweak, given.tweak_len),
        .min_domain = given.min_domain,
        .threads = thread_count(given.threads),
        .missing = given.missing == nullptr ? Strings() : strings_of(given.missing),
        .tables = !flag(given.no_tables)};
    result =
        new ff_cipher(secret_from(array_of(secret, secret_len)), text_of(spec, spec_len), settings);
  });
}

void ff_cipher_free(ff_cipher* cipher) { delete cipher; }

ff_status ff_cipher_encrypt(const ff_cipher* cipher, const char* text, size_t len, int64_t m,
                            char* out, size_t capacity, size_t* out_len, ff_error* error) {
  return iterate_one(encrypt, cipher, text, len, Step(m), out, capacity, out_len, error);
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
  return iterate_one(decrypt, cipher, text, len, -Step(m), out, capacity, out_len, error);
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
