// What the fuzz targets share: reading choices from the input, and asserting properties.
#pragma once

#include <cstdio>
#include <cstdlib>
#include <initializer_list>

#include "helpers/values.hpp"

extern "C" int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size);

#define REQUIRE(...)                                                                        \
  do {                                                                                      \
    if (!(__VA_ARGS__)) {                                                                   \
      std::fprintf(stderr, "%s:%d: does not hold: %s\n", __FILE__, __LINE__, #__VA_ARGS__); \
      std::abort();                                                                         \
    }                                                                                       \
  } while (false)

namespace ff::fuzz {

using namespace test;

// Past its end, the input reads as zeros. Compilers evaluate a call's arguments in different
// orders, so a seed means the same to all only if each expression reads once, or reads in braces.
class Input {
 public:
  Input(const u8* data, size_t size) : rest_(data, size) {}

  [[nodiscard]] bool done() const { return rest_.empty(); }
  [[nodiscard]] Bytes rest() const { return rest_; }

  u8 byte() {
    if (done()) return 0;
    const u8 first = rest_.front();
    rest_ = rest_.subspan(1);
    return first;
  }
  // In [0, last], from as few bytes as can cover that.
  u64 up_to(u64 last) {
    u64 value = 0;
    for (u64 left = last; left != 0; left >>= 8) value = value << 8 | byte();
    return last == max_u64 ? value : value % (last + 1);
  }
  bool one_in(u8 odds) { return byte() % odds == odds - 1; }
  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[up_to(choices.size() - 1)];
  }

  ByteString bytes(size_t size) {
    ByteString result(size);
    for (u8& element : result) element = byte();
    return result;
  }
  std::string text(size_t longest) {
    const ByteString result = bytes(up_to(longest));
    return {result.begin(), result.end()};
  }
  i64 step() { return static_cast<i64>(up_to(pick<u64>({7, max_u64})) - 2); }

 private:
  Bytes rest_;
};

// Runs work() once on each back end that this CPU has, as the back end of the handles that it
// makes.
template <class Work>
void on_each_backend(const Work& work) {
  for (size_t i = 0; const char* const name = ff_backend_at(i); ++i) {
    setenv("FFPERM_BACKEND", name, 1);
    work();
  }
  unsetenv("FFPERM_BACKEND");
}

// The same on just one of them, which `choice` picks. Slow work then gets through more inputs.
template <class Work>
void on_one_backend(size_t choice, const Work& work) {
  size_t count = 1;  // every CPU runs `openssl`
  while (ff_backend_at(count) != nullptr) ++count;
  setenv("FFPERM_BACKEND", ff_backend_at(choice % count), 1);
  work();
  unsetenv("FFPERM_BACKEND");
}

}  // namespace ff::fuzz
