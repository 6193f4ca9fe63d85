// Entry points for secrets, which stay outside Java's heap, and for the library's version.
#include <algorithm>

#include "boundary.hpp"

namespace ffperm::java {
namespace {

void free_secret(Secret* secret) {
  sodium_memzero(secret->data(), secret->size());
  delete secret;
}

// The address of a new secret, which fill(bytes) writes.
template <class Fill>
jlong new_secret(const Fill& fill) {
  std::unique_ptr<Secret, decltype(&free_secret)> secret(new Secret, free_secret);
  fill(secret->data());
  return address_of(secret.release());
}

}  // namespace

FF_JNI(jstring, version)(JNIEnv* env, jclass /*native*/) { return env->NewStringUTF(ff_version()); }

FF_JNI(jlong, secretOf)(JNIEnv* env, jclass native, jbyteArray bytes) {
  return guarded(env, native, [&] {
    const WipedBytes given(env, bytes);
    if (given.size() != FF_SECRET_BYTES) check(FF_ERR_SECRET_LENGTH);
    return new_secret([&](std::uint8_t* out) { std::copy_n(given.data(), given.size(), out); });
  });
}

FF_JNI(jlong, secretGenerate)(JNIEnv* env, jclass native) {
  return guarded(env, native, [&] {
    return new_secret([](std::uint8_t* out) { check(ff_secret_generate(out, FF_SECRET_BYTES)); });
  });
}

FF_JNI(jlong, secretParse)(JNIEnv* env, jclass native, jbyteArray text, jbyteArray passphrase) {
  return guarded(env, native, [&] {
    const WipedBytes file(env, text), phrase(env, passphrase);
    return new_secret([&](std::uint8_t* out) {
      ff_error error = no_error;
      check(
          ff_secret_parse(out, FF_SECRET_BYTES, file.chars(), file.size(),
                          passphrase == nullptr ? nullptr : phrase.chars(), phrase.size(), &error),
          error);
    });
  });
}

FF_JNI(jbyteArray, secretFingerprint)(JNIEnv* env, jclass native, jlong secret) {
  return guarded(env, native, [&] {
    std::array<std::uint8_t, FF_FINGERPRINT_BYTES> print{};
    check(
        ff_secret_fingerprint(from_address<Secret>(secret)->data(), FF_SECRET_BYTES, print.data()));
    return new_array(env, print.data(), print.size());
  });
}

FF_JNI(void, secretFree)(JNIEnv* /*env*/, jclass /*native*/, jlong secret) {
  free_secret(from_address<Secret>(secret));
}

}  // namespace ffperm::java
