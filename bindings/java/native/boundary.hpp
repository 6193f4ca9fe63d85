// What the entry points share: copying Java's arrays, and turning a status into a Java exception.
// org.ffperm.internal.Native declares the entry points, and its callers keep their handles alive.
// Arrays are copied and never pinned, so a long call does not hold up the garbage collector.
#ifndef FFPERM_JAVA_BOUNDARY_HPP
#define FFPERM_JAVA_BOUNDARY_HPP

#include <jni.h>
#include <sodium.h>

#include <array>
#include <cstdint>
#include <exception>
#include <limits>
#include <memory>
#include <new>
#include <vector>

#include "ffperm.h"

#define FF_JNI(Result, name) \
  extern "C" JNIEXPORT Result JNICALL Java_org_ffperm_internal_Native_##name

namespace ffperm::java {

using Secret = std::array<std::uint8_t, FF_SECRET_BYTES>;

constexpr ff_error no_error{FF_NOWHERE, FF_NOWHERE, nullptr};

struct Failure : std::exception {
  Failure(ff_status code, const ff_error& where) : status(code), error(where) {}
  ff_status status;
  ff_error error;
};

inline void check(ff_status status, const ff_error& error = no_error) {
  if (status != FF_OK) throw Failure(status, error);
}

inline void raise(JNIEnv* env, jclass native, const Failure& failure) {
  if (env->ExceptionCheck() == JNI_TRUE) return;  // the JVM itself ran out of memory
  const ff_error& error = failure.error;
  jmethodID method =
      env->GetStaticMethodID(native, "failure", "(ZLjava/lang/String;II)Ljava/lang/Throwable;");
  if (method == nullptr) return;
  jstring reason =
      env->NewStringUTF(error.reason != nullptr ? error.reason : ff_status_message(failure.status));
  if (reason == nullptr) return;
  const auto out_of_memory = static_cast<jboolean>(failure.status == FF_ERR_MEMORY);
  // FF_NOWHERE becomes -1.
  jobject thrown = env->CallStaticObjectMethod(native, method, out_of_memory, reason,
                                               static_cast<jint>(error.index),
                                               static_cast<jint>(error.position));
  if (env->ExceptionCheck() == JNI_FALSE) env->Throw(static_cast<jthrowable>(thrown));
}

// Runs the body of an entry point. No C++ exception may reach the JVM.
template <class Body>
auto guarded(JNIEnv* env, jclass native, const Body& body) noexcept {
  try {
    return body();
  } catch (const Failure& failure) {
    raise(env, native, failure);
  } catch (const std::bad_alloc&) {
    raise(env, native, {FF_ERR_MEMORY, no_error});
  }
  return decltype(body())();
}

template <class Handle>
Handle* from_address(jlong address) {
  return reinterpret_cast<Handle*>(address);  // NOLINT(performance-no-int-to-ptr)
}

inline jlong address_of(const void* handle) { return reinterpret_cast<jlong>(handle); }

// Room for bytes, on the stack if they are few.
class Bytes {
 public:
  explicit Bytes(std::size_t size) : size_(size) {
    if (size <= short_.size()) return;
    long_.reset(new char[size]);
    data_ = long_.get();
  }
  // A copy of a byte[]. Null counts as empty.
  Bytes(JNIEnv* env, jbyteArray array)
      : Bytes(array == nullptr ? 0 : static_cast<std::size_t>(env->GetArrayLength(array))) {
    if (size_ == 0) return;
    env->GetByteArrayRegion(array, 0, static_cast<jsize>(size_), reinterpret_cast<jbyte*>(data_));
  }
  Bytes(const Bytes&) = delete;
  Bytes& operator=(const Bytes&) = delete;

  [[nodiscard]] char* chars() const { return data_; }
  [[nodiscard]] std::uint8_t* data() const { return reinterpret_cast<std::uint8_t*>(data_); }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  alignas(16) std::array<char, 256> short_;
  std::unique_ptr<char[]> long_;
  char* data_ = short_.data();
  std::size_t size_;
};

struct WipedBytes : Bytes {
  using Bytes::Bytes;
  ~WipedBytes() { sodium_memzero(data(), size()); }
};

inline jbyteArray new_array(JNIEnv* env, const void* data, std::size_t size) {
  if (size > std::numeric_limits<jsize>::max()) throw std::bad_alloc();
  jbyteArray array = env->NewByteArray(static_cast<jsize>(size));
  if (array == nullptr) throw std::bad_alloc();
  env->SetByteArrayRegion(array, 0, static_cast<jsize>(size), static_cast<const jbyte*>(data));
  return array;
}

// A copy of the two arrays of an org.ffperm.internal.Rows. Null arrays stand for no strings at all.
class Strings {
 public:
  Strings(JNIEnv* env, jbyteArray data, jlongArray offsets) : data_(env, data) {
    if (offsets == nullptr) return;
    const jsize count = env->GetArrayLength(offsets);
    offsets_.resize(static_cast<std::size_t>(count));
    env->GetLongArrayRegion(offsets, 0, count, reinterpret_cast<jlong*>(offsets_.data()));
    view_ = {data_.chars(), data_.size(), offsets_.data(), offsets_.size() - 1};
  }

  [[nodiscard]] const ff_strings* get() const { return offsets_.empty() ? nullptr : &view_; }

 private:
  Bytes data_;
  std::vector<std::int64_t> offsets_;
  ff_strings view_{};
};

// Returns the bytes of `count` strings, and writes their offsets to `java_offsets`.
inline jbyteArray new_rows(JNIEnv* env, const void* data, const std::int64_t* offsets,
                           std::size_t count, jlongArray java_offsets) {
  env->SetLongArrayRegion(java_offsets, 0, static_cast<jsize>(count + 1),
                          reinterpret_cast<const jlong*>(offsets));
  return new_array(env, data, static_cast<std::size_t>(offsets[count]));
}

}  // namespace ffperm::java

#endif
