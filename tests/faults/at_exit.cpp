// Calls from an exit handler that was registered before the library's first use, and so runs after
// any handler of OpenSSL's. They must give the usual results on every back end.
//
// With the argument "openssl", the program starts OpenSSL itself, which then cleans up at exit. The
// `openssl` back end must report that, and the others must still work.
#include <openssl/crypto.h>

#include <array>
#include <cstdio>
#include <cstdlib>
#include <string_view>

#include "ffperm.h"

namespace {

constexpr std::array<uint8_t, FF_SECRET_BYTES> secret{1};
// N = 1,000, 2^56, 2^200 and 2^1200 take each cipher and each kind of arithmetic.
constexpr std::array<size_t, 4> widths = {2, 8, 26, 151};
using Number = std::array<uint8_t, widths.back()>;

std::array<Number, widths.size()> expected;
std::array<std::array<ff_key*, widths.size()>, 8> keys;  // for each back end
bool openssl_cleans_up = false;

void require(bool condition, const char* backend, const char* fault) {
  if (condition) return;
  std::fprintf(stderr, "error: %s: %s\n", backend, fault);
  std::_Exit(1);
}

ff_status new_key(size_t width, ff_key*& key) {
  const Number n = width == 2 ? Number{1000 / 256, 1000 % 256} : Number{1};
  ff_options options = FF_OPTIONS_INIT;
  options.shape = width == widths.back() ? FF_SHAPE_CYCLE : FF_SHAPE_RANDOM;  // to be quick
  return ff_key_new_wide(&key, secret.data(), secret.size(), n.data(), width, &options);
}

ff_status encrypt_zero(const ff_key* key, size_t width, Number& y) {
  const uint8_t one = 1;
  const ff_int m{&one, 1, 0};
  return ff_encrypt_wide(key, Number{}.data(), width, 1, &m, 1, nullptr, y.data(), nullptr);
}

void check_at_exit() {
  for (size_t b = 0; const char* const backend = ff_backend_at(b); ++b) {
    setenv("FFPERM_BACKEND", backend, 1);
    const bool refuses = openssl_cleans_up && std::string_view(backend) == "openssl";
    for (size_t i = 0; i < widths.size(); ++i) {
      ff_key* late = nullptr;
      const ff_status made = new_key(widths[i], late);
      require(made == (refuses ? FF_ERR_CRYPTO : FF_OK), backend, "making a key");
      for (ff_key* const key : {keys.at(b)[i], late}) {
        if (key == nullptr) continue;
        Number y{};
        const ff_status status = encrypt_zero(key, widths[i], y);
        require(refuses ? status == FF_ERR_CRYPTO : y == expected[i], backend, "encrypting");
        ff_key_free(key);
      }
    }
  }
  std::_Exit(0);
}

}  // namespace

int main(int argc, char** argv) {
  std::atexit(check_at_exit);
  openssl_cleans_up = argc > 1 && std::string_view(argv[1]) == "openssl";

  if (openssl_cleans_up) {
    OPENSSL_init_crypto(OPENSSL_INIT_ADD_ALL_CIPHERS, nullptr);
    std::atexit(OPENSSL_cleanup);  // whether or not this OpenSSL does so itself
  }
  for (size_t b = 0; const char* const backend = ff_backend_at(b); ++b) {
    setenv("FFPERM_BACKEND", backend, 1);
    for (size_t i = 0; i < widths.size(); ++i) {
      ff_key*& key = keys.at(b)[i];
      require(new_key(widths[i], key) == FF_OK, backend, "making a key before exit");
      require(encrypt_zero(key, widths[i], expected[i]) == FF_OK, backend, "before exit");
    }
  }
  return 1;  // only the handler reports success
}
