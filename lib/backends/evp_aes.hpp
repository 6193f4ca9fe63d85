// AES through OpenSSL's EVP interface, for the length of one kernel call.
#pragma once

#include <memory>

#include "backends/kernels.hpp"

struct evp_cipher_ctx_st;

namespace ff {

// An EVP context must not be shared between threads, and making one allocates. So each thread
// makes one per key size on first use and keeps it. This class loads a key into that context, and
// overwrites the key when it is done. At most one may exist per thread at a time.
class EvpAes {
 public:
  struct Release {
    void operator()(evp_cipher_ctx_st* context) const;
  };
  using Context = std::unique_ptr<evp_cipher_ctx_st, Release>;

  explicit EvpAes(const AesKey& key);
  EvpAes(const EvpAes&) = delete;
  EvpAes& operator=(const EvpAes&) = delete;
  ~EvpAes();

  template <class Words, size_t K, class Meanwhile = Idle>
  void encrypt(Words (&blocks)[K], const Meanwhile& meanwhile = {}) const {
    encrypt_bytes(reinterpret_cast<u8*>(blocks), sizeof blocks);
    for (size_t i = 0; i < K / 2; ++i) meanwhile(i);
  }

 private:
  void encrypt_bytes(u8* bytes, int size) const;

  Context own_;  // only while the thread is ending
  evp_cipher_ctx_st* context_;
};

}  // namespace ff
