// Entry points for ff_cipher.
#include "boundary.hpp"

namespace ffperm::java {
namespace {

// Undoes the packing in org.ffperm.internal.Type.
ff_type unpack(jlong type) {
  const auto field = [type](int at) { return static_cast<std::uint16_t>(type >> (16 * at)); };
  return {field(0), field(1), field(2), field(3)};
}

ff_column column_of(jlong type, const ff_strings& rows) {
  return {unpack(type), rows.data, rows.size, rows.offsets, rows.count, nullptr};
}

}  // namespace

FF_JNI(jlong, cipherNew)(JNIEnv* env, jclass native, jlong secret, jbyteArray spec,
                         jbyteArray tweak, jlong min_domain, jbyteArray missing_data,
                         jlongArray missing_offsets, jboolean tables, jboolean cells) {
  return guarded(env, native, [&] {
    const Bytes spec_bytes(env, spec), tweak_bytes(env, tweak);
    const Strings missing(env, missing_data, missing_offsets);
    ff_cipher_options options = FF_CIPHER_OPTIONS_INIT;
    options.tweak = tweak_bytes.data();
    options.tweak_len = tweak_bytes.size();
    options.min_domain = static_cast<std::uint64_t>(min_domain);
    options.missing = missing.get();
    options.no_tables = tables == JNI_FALSE ? 1 : 0;
    options.cells = cells;
    ff_cipher* cipher = nullptr;
    ff_error error = no_error;
    check(ff_cipher_new(&cipher, from_address<Secret>(secret)->data(), FF_SECRET_BYTES,
                        spec_bytes.chars(), spec_bytes.size(), &options, &error),
          error);
    return address_of(cipher);
  });
}

FF_JNI(void, cipherFree)(JNIEnv* /*env*/, jclass /*native*/, jlong cipher) {
  ff_cipher_free(from_address<ff_cipher>(cipher));
}

FF_JNI(jboolean, cipherWantsNfc)(JNIEnv* env, jclass native, jlong cipher) {
  return guarded(env, native, [&] {
    const ff_cipher_info* info = nullptr;
    check(ff_cipher_describe(from_address<ff_cipher>(cipher), &info));
    return static_cast<jboolean>(info->wants_nfc);
  });
}

// Java allocates `out` several times faster than NewByteArray would.
FF_JNI(jint, cipherValue)(JNIEnv* env, jclass native, jlong cipher, jboolean decrypt, jlong type,
                          jbyteArray value, jlong m, jlong tweak_type, jbyteArray tweak,
                          jlong result_type, jbyteArray out, jint capacity) {
  return guarded(env, native, [&] {
    const auto call = decrypt == JNI_TRUE ? ff_decrypt_value : ff_encrypt_value;
    const Bytes value_bytes(env, value), tweak_bytes(env, tweak);
    const ff_value input{unpack(type), value_bytes.data(), value_bytes.size()};
    const ff_value row_tweak{unpack(tweak_type), tweak_bytes.data(), tweak_bytes.size()};
    const ff_type output = unpack(result_type);
    const Bytes result(static_cast<std::size_t>(capacity));
    std::size_t size = 0;
    ff_error error = no_error;
    const ff_status status =
        call(from_address<ff_cipher>(cipher), &input, m, tweak == nullptr ? nullptr : &row_tweak,
             &output, result.data(), result.size(), &size, &error);
    if (status == FF_ERR_CAPACITY) return jint{-1};
    check(status, {FF_NOWHERE, error.position, error.reason});
    env->SetByteArrayRegion(out, 0, static_cast<jsize>(size),
                            reinterpret_cast<const jbyte*>(result.data()));
    return static_cast<jint>(size);
  });
}

FF_JNI(jbyteArray, cipherColumn)(JNIEnv* env, jclass native, jlong cipher, jboolean decrypt,
                                 jlong type, jbyteArray data, jlongArray offsets, jbyteArray m,
                                 jboolean m_negative, jlong tweak_type, jbyteArray tweak_data,
                                 jlongArray tweak_offsets, jlong result_type) {
  return guarded(env, native, [&] {
    const Strings value_rows(env, data, offsets), tweak_rows(env, tweak_data, tweak_offsets);
    const Bytes magnitude(env, m);
    const ff_int steps{magnitude.data(), magnitude.size(), m_negative};
    const ff_type output = unpack(result_type);
    ff_conversion conversion = FF_CONVERSION_INIT;
    (decrypt == JNI_TRUE ? conversion.from : conversion.to) = from_address<ff_cipher>(cipher);
    conversion.m = &steps;
    conversion.m_count = 1;
    conversion.result_type = &output;
    ff_column tweaks{};
    if (tweak_rows.get() != nullptr) {
      tweaks = column_of(tweak_type, *tweak_rows.get());
      (decrypt == JNI_TRUE ? conversion.from_tweaks : conversion.to_tweaks) = &tweaks;
    }

    const ff_column values = column_of(type, *value_rows.get());
    ff_column* results = nullptr;
    ff_error error = no_error;
    check(ff_convert_column(&conversion, &values, &results, nullptr, &error), error);
    const std::unique_ptr<ff_column, decltype(&ff_column_free)> owner(results, ff_column_free);
    if (output.width != 0) return new_array(env, results->data, results->size);
    return new_rows(env, results->data, results->offsets, results->count, offsets);
  });
}

}  // namespace ffperm::java
