#include "backends/evp_aes.hpp"

#include <openssl/err.h>
#include <openssl/evp.h>

#include <array>
#include <memory>

#include "support/error.hpp"

namespace ff {
namespace {

void require(bool succeeded) {
  if (succeeded) return;
  ERR_clear_error();  // the queue is shared with the program's own use of OpenSSL
  throw Error(Cause::crypto);
}

struct Release {
  void operator()(EVP_CIPHER_CTX* context) const { EVP_CIPHER_CTX_free(context); }
};
using Context = std::unique_ptr<EVP_CIPHER_CTX, Release>;

EVP_CIPHER_CTX* context_of_this_thread(unsigned rounds) {
  static constexpr std::array ciphers = {EVP_aes_128_ecb, EVP_aes_192_ecb, EVP_aes_256_ecb};
  thread_local std::array<Context, ciphers.size()> contexts;
  const size_t size = (rounds - 10) / 2;
  if (!contexts[size]) {
    Context fresh(EVP_CIPHER_CTX_new());
    require(fresh &&
            EVP_EncryptInit_ex(fresh.get(), ciphers[size](), nullptr, nullptr, nullptr) == 1);
    contexts[size] = std::move(fresh);
  }
  return contexts[size].get();
}

bool load_key(EVP_CIPHER_CTX* context, const void* key) {
  return EVP_EncryptInit_ex(context, nullptr, nullptr, static_cast<const u8*>(key), nullptr) == 1;
}

}  // namespace

EvpAes::EvpAes(const AesKey& key) : context_(context_of_this_thread(key.rounds)) {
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
