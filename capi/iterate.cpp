// Encrypting, decrypting and re-encrypting integers.
#include "key/batch.hpp"
#include "key_handle.hpp"

using namespace ff;
using namespace ff::capi;
using enum Direction;

namespace {

ff_status iterate_one(const ff_key* key, u64 x, const Step& m, u64* y) {
  // Refusals return directly, because throwing allocates.
  if (key == nullptr || y == nullptr) return FF_ERR_NULL;
  const Permutation<u64>* const permutation = key->key.as<u64>();
  if (permutation == nullptr) return FF_ERR_WIDTH;
  if (declassify(less_mask(permutation->last(), x), Leak::range_check) != 0) return FF_ERR_RANGE;
  return guard([&] { *y = permutation->iterate(x, m); });
}

// Checks all of `in`, then has work(first, values) turn each piece of it into that of `out`.
template <class T, class In, class Out, class Work>
void transform(const ff_key& key, const T& last, const In& in, const Out& out, const Work& work) {
  require_same_or_disjoint(in.memory(), out.memory());
  check_range(in, last);
  run_batch<T>(
      in.count(), key.threads,
      [&](size_t first, std::span<T> values) {
        const In source = in;  // `values` cannot alias a copy
        for (size_t i = 0; i < values.size(); ++i) values[i] = source.template get<T>(first + i);
        work(first, values);
      },
      [out](size_t i, const T& value) { out.set(i, value); });
}

template <class In, class M, class Out>
void iterate(const ff_key& key, const In& in, const Steps<M>& steps, const ff_strings* given_tweaks,
             const Out& out) {
  steps.require_outside(out.memory());
  const Tweaks tweaks = tweaks_of(given_tweaks, in.count());
  if (given_tweaks != nullptr && in.count() > 0) {
    if (key.has_tweak) throw Error(Cause::tweak_conflict);
    require_disjoint(std::span(given_tweaks->data, given_tweaks->size), out.memory());
    require_disjoint(std::span(given_tweaks->offsets, given_tweaks->count + 1), out.memory());
  }
  in.with_permutation(key, [&]<class T>(const Permutation<T>& permutation) {
    transform(key, permutation.last(), in, out, [&](size_t first, std::span<T> values) {
      if (given_tweaks != nullptr) {
        for (size_t row = first; T& value : values) {
          value = permutation.family().iterate(tweaks[row], value, steps[row]);
          ++row;
        }
      } else if (steps.per_row()) {
        permutation.iterate(values, [&](size_t i) { return steps[first + i]; });
      } else {
        permutation.iterate(values, steps[0]);
      }
    });
  });
}

ff_status iterate_words(Direction direction, const ff_key* key, const u64* in, size_t count,
                        const i64* m, size_t m_count, const ff_strings* tweaks, u64* out,
                        size_t* bad_index) {
  return guard(bad_index, [&] {
    iterate(required(key), WordValues(in, count), Steps(m, m_count, count, direction), tweaks,
            WordValues(out, count));
  });
}

ff_status iterate_wide(Direction direction, const ff_key* key, const u8* in, size_t width,
                       size_t count, const ff_int* m, size_t m_count, const ff_strings* tweaks,
                       u8* out, size_t* bad_index) {
  return guard(bad_index, [&] {
    iterate(required(key), WideValues(in, width, count), Steps(m, m_count, count, direction),
            tweaks, WideValues(out, width, count));
  });
}

template <class In, class M, class Out>
void rekey(const ff_key& from, const ff_key& to, const In& in, const M* m, const Out& out) {
  const Steps steps(m, 1, 1, encrypt);
  steps.require_outside(out.memory());
  in.with_permutation(from, [&]<class T>(const Permutation<T>& source) {
    const Permutation<T>* const target = to.key.as<T>();
    if (target == nullptr || target->last() != source.last()) throw Error(Cause::mismatch);
    transform(from, source.last(), in, out, [&](size_t /*first*/, std::span<T> values) {
      source.iterate(values, -steps[0]);
      target->iterate(values, steps[0]);
    });
  });
}

}  // namespace

ff_status ff_encrypt(const ff_key* key, uint64_t x, int64_t m, uint64_t* y) {
  return iterate_one(key, x, Step(m), y);
}

ff_status ff_decrypt(const ff_key* key, uint64_t y, int64_t m, uint64_t* x) {
  return iterate_one(key, y, -Step(m), x);
}

ff_status ff_encrypt_batch(const ff_key* key, const uint64_t* x, size_t count, int64_t m,
                           uint64_t* y, size_t* bad_index) {
  return iterate_words(encrypt, key, x, count, &m, 1, nullptr, y, bad_index);
}

ff_status ff_decrypt_batch(const ff_key* key, const uint64_t* y, size_t count, int64_t m,
                           uint64_t* x, size_t* bad_index) {
  return iterate_words(decrypt, key, y, count, &m, 1, nullptr, x, bad_index);
}

ff_status ff_encrypt_each(const ff_key* key, const uint64_t* x, size_t count, const int64_t* m,
                          size_t m_count, const ff_strings* tweaks, uint64_t* y,
                          size_t* bad_index) {
  return iterate_words(encrypt, key, x, count, m, m_count, tweaks, y, bad_index);
}

ff_status ff_decrypt_each(const ff_key* key, const uint64_t* y, size_t count, const int64_t* m,
                          size_t m_count, const ff_strings* tweaks, uint64_t* x,
                          size_t* bad_index) {
  return iterate_words(decrypt, key, y, count, m, m_count, tweaks, x, bad_index);
}

ff_status ff_encrypt_wide(const ff_key* key, const uint8_t* x, size_t width, size_t count,
                          const ff_int* m, size_t m_count, const ff_strings* tweaks, uint8_t* y,
                          size_t* bad_index) {
  return iterate_wide(encrypt, key, x, width, count, m, m_count, tweaks, y, bad_index);
}

ff_status ff_decrypt_wide(const ff_key* key, const uint8_t* y, size_t width, size_t count,
                          const ff_int* m, size_t m_count, const ff_strings* tweaks, uint8_t* x,
                          size_t* bad_index) {
  return iterate_wide(decrypt, key, y, width, count, m, m_count, tweaks, x, bad_index);
}

ff_status ff_rekey(const ff_key* from, const ff_key* to, const uint64_t* y, size_t count, int64_t m,
                   uint64_t* out, size_t* bad_index) {
  return guard(bad_index, [&] {
    rekey(required(from), required(to), WordValues(y, count), &m, WordValues(out, count));
  });
}

ff_status ff_rekey_wide(const ff_key* from, const ff_key* to, const uint8_t* y, size_t width,
                        size_t count, const ff_int* m, uint8_t* out, size_t* bad_index) {
  return guard(bad_index, [&] {
    rekey(required(from), required(to), WideValues(y, width, count), m,
          WideValues(out, width, count));
  });
}
