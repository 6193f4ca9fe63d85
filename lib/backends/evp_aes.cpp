#include "backends/evp_aes.hpp"

#include <openssl/crypto.h>
#include <openssl/err.h>
#include <openssl/evp.h>

#include <array>

#include "support/error.hpp"

namespace ff {
namespace {

void require(bool succeeded) {
  if (succeeded) return;
  ERR_clear_error();  // the queue is shared with the program's own use of OpenSSL
  throw Error(Cause::crypto);
}

// OpenSSL frees its state in an exit handler of its own, and any EVP call after that crashes. The
// flag keeps it from installing that handler. Where the program had started OpenSSL already, the
// flag comes too late, and this returns false once the handler has run.
bool openssl_is_running() {
#ifdef OPENSSL_INIT_NO_ATEXIT  // from 1.1.1b on
  return OPENSSL_init_crypto(OPENSSL_INIT_NO_ATEXIT, nullptr) == 1;
#else
  return OPENSSL_init_crypto(0, nullptr) == 1;
#endif
}

constexpr std::array ciphers = {EVP_aes_128_ecb, EVP_aes_192_ecb, EVP_aes_256_ecb};

// Exit handlers and other destructors run after this thread's contexts are freed, and may still
// call the library. A plain bool outlives them all.
thread_local bool thread_is_ending = false;

struct ThreadContexts {
  ~ThreadContexts() { thread_is_ending = true; }

  std::array<EvpAes::Context, ciphers.size()> by_key_size;
};

EvpAes::Context& context_of_this_thread(size_t key_size) {
  thread_local ThreadContexts contexts;
  return contexts.by_key_size[key_size];
}

bool load_key(EVP_CIPHER_CTX* context, const void* key) {
  return EVP_EncryptInit_ex(context, nullptr, nullptr, static_cast<const u8*>(key), nullptr) == 1;
}

}  // namespace

void EvpAes::Release::operator()(EVP_CIPHER_CTX* context) const {
  if (openssl_is_running()) EVP_CIPHER_CTX_free(context);
}

EvpAes::EvpAes(const AesKey& key) {
  if (!openssl_is_running()) throw Error(Cause::crypto);
  const size_t key_size = (key.rounds - 10) / 2;  // 0, 1 or 2, for 128, 192 or 256 bits
  Context& kept = thread_is_ending ? own_ : context_of_this_thread(key_size);
  if (!kept) {
    Context fresh(EVP_CIPHER_CTX_new());
    require(fresh &&
            EVP_EncryptInit_ex(fresh.get(), ciphers[key_size](), nullptr, nullptr, nullptr) == 1);
    kept = std::move(fresh);
  }
  context_ = kept.get();
  require(load_key(context_, key.words));
}

EvpAes::~EvpAes() {
  static constexpr std::array<u8, 32> zeros{};
  load_key(context_, zeros.data());
}

void EvpAes::encrypt_bytes(u8* bytes, int size) const {
  int written = 0;
  require(EVP_EncryptUpdate(context_, bytes, &written, bytes, size) == 1 && written == size);
}

}  // namespace ff
