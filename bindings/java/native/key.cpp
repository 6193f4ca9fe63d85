// Entry points for ff_key.
#include <algorithm>

#include "boundary.hpp"

namespace ffperm::java {

FF_JNI(jlong, keyNew)(JNIEnv* env, jclass native, jlong secret, jbyteArray size, jbyteArray tweak,
                      jint shape, jbyteArray runs, jint run_count, jboolean precompute) {
  return guarded(env, native, [&] {
    const Bytes n(env, size), tweak_bytes(env, tweak), run_bytes(env, runs);
    ff_options options = FF_OPTIONS_INIT;
    options.tweak = tweak_bytes.data();
    options.tweak_len = tweak_bytes.size();
    options.shape = static_cast<std::uint32_t>(shape);
    options.precompute = precompute;
    if (run_count > 0) {
      options.run_count = static_cast<std::size_t>(run_count);
      options.wide_runs = run_bytes.data();
      options.run_width = run_bytes.size() / (2 * options.run_count);
    }
    ff_key* key = nullptr;
    check(ff_key_new_wide(&key, from_address<Secret>(secret)->data(), FF_SECRET_BYTES, n.data(),
                          n.size(), &options));
    return address_of(key);
  });
}

FF_JNI(void, keyFree)(JNIEnv* /*env*/, jclass /*native*/, jlong key) {
  ff_key_free(from_address<ff_key>(key));
}

FF_JNI(jlong, keyLong)(JNIEnv* env, jclass native, jlong key, jboolean decrypt, jlong value,
                       jlong m) {
  return guarded(env, native, [&] {
    const auto call = decrypt == JNI_TRUE ? ff_decrypt : ff_encrypt;
    std::uint64_t result = 0;
    check(call(from_address<ff_key>(key), static_cast<std::uint64_t>(value), m, &result));
    return static_cast<jlong>(result);
  });
}

FF_JNI(void, keyLongs)(JNIEnv* env, jclass native, jlong key, jboolean decrypt, jlongArray values,
                       jlong m, jlongArray results) {
  guarded(env, native, [&] {
    const auto call = decrypt == JNI_TRUE ? ff_decrypt_batch : ff_encrypt_batch;
    constexpr jsize slice = 2048;  // 16 KiB, so the copies stay in the first-level cache
    std::array<std::uint64_t, slice> words;
    const jsize count = env->GetArrayLength(values);
    for (jsize start = 0, size = 0; start < count; start += size) {
      size = std::min(slice, count - start);
      env->GetLongArrayRegion(values, start, size, reinterpret_cast<jlong*>(words.data()));
      ff_error error = no_error;
      const ff_status status = call(from_address<ff_key>(key), words.data(),
                                    static_cast<std::size_t>(size), m, words.data(), &error.index);
      if (error.index != FF_NOWHERE) error.index += static_cast<std::size_t>(start);
      check(status, error);
      env->SetLongArrayRegion(results, start, size, reinterpret_cast<jlong*>(words.data()));
    }
  });
}

FF_JNI(jbyteArray, keyWide)(JNIEnv* env, jclass native, jlong key, jboolean decrypt,
                            jbyteArray value, jbyteArray m, jboolean m_negative) {
  return guarded(env, native, [&] {
    const auto call = decrypt == JNI_TRUE ? ff_decrypt_wide : ff_encrypt_wide;
    const Bytes x(env, value), magnitude(env, m);
    const ff_int steps{magnitude.data(), magnitude.size(), m_negative};
    check(call(from_address<ff_key>(key), x.data(), x.size(), 1, &steps, 1, nullptr, x.data(),
               nullptr));
    return new_array(env, x.data(), x.size());
  });
}

}  // namespace ffperm::java
