// Entry points for ff_ff1.
#include "boundary.hpp"

namespace ffperm::java {

FF_JNI(jlong, ff1New)(JNIEnv* env, jclass native, jbyteArray key, jbyteArray alphabet,
                      jboolean allow_small_domain) {
  return guarded(env, native, [&] {
    const WipedBytes aes_key(env, key);
    const Bytes symbols(env, alphabet);
    ff_ff1_options options = FF_FF1_OPTIONS_INIT;
    options.allow_small_domain = allow_small_domain;
    ff_ff1* ff1 = nullptr;
    ff_error error = no_error;
    check(ff_ff1_new_text(&ff1, aes_key.data(), aes_key.size(), symbols.chars(), symbols.size(),
                          &options, &error),
          error);
    return address_of(ff1);
  });
}

FF_JNI(void, ff1Free)(JNIEnv* /*env*/, jclass /*native*/, jlong ff1) {
  ff_ff1_free(from_address<ff_ff1>(ff1));
}

FF_JNI(jbyteArray, ff1Text)(JNIEnv* env, jclass native, jlong ff1, jboolean decrypt,
                            jbyteArray value, jbyteArray tweak) {
  return guarded(env, native, [&] {
    const auto call = decrypt == JNI_TRUE ? ff_ff1_decrypt_text : ff_ff1_encrypt_text;
    const Bytes text(env, value), tweak_bytes(env, tweak);
    const Bytes result(4 * text.size());  // a symbol has 1 to 4 bytes
    std::size_t size = 0;
    ff_error error = no_error;
    check(call(from_address<ff_ff1>(ff1), text.chars(), text.size(), tweak_bytes.data(),
               tweak_bytes.size(), result.chars(), result.size(), &size, &error),
          error);
    return new_array(env, result.data(), size);
  });
}

FF_JNI(jbyteArray, ff1Texts)(JNIEnv* env, jclass native, jlong ff1, jboolean decrypt,
                             jbyteArray data, jlongArray offsets, jbyteArray tweak) {
  return guarded(env, native, [&] {
    const auto call = decrypt == JNI_TRUE ? ff_ff1_decrypt_text_batch : ff_ff1_encrypt_text_batch;
    const Strings texts(env, data, offsets);
    const Bytes tweak_bytes(env, tweak);
    const std::array<std::int64_t, 2> ends{0, static_cast<std::int64_t>(tweak_bytes.size())};
    const ff_strings tweaks{tweak_bytes.chars(), tweak_bytes.size(), ends.data(), 1};
    ff_strings* results = nullptr;
    ff_error error = no_error;
    check(call(from_address<ff_ff1>(ff1), texts.get(), &tweaks, &results, &error), error);
    const std::unique_ptr<ff_strings, decltype(&ff_strings_free)> owner(results, ff_strings_free);
    return new_rows(env, results->data, results->offsets, results->count, offsets);
  });
}

}  // namespace ffperm::java
