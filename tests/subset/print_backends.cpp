// Prints "CHOSEN of USABLE...", for scripts/cross to compare with what an emulated CPU should get.
#include <cstdio>

#include "ffperm.h"

int main() {
  const char* chosen = nullptr;
  if (ff_backend(&chosen) != FF_OK) return 1;
  std::printf("%s of", chosen);
  for (size_t i = 0; ff_backend_at(i) != nullptr; ++i) std::printf(" %s", ff_backend_at(i));
  std::printf("\n");
}
