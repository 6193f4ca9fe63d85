#include "support/wiped.hpp"

#include <sodium.h>

namespace ff {

void wipe(void* memory, size_t size) { sodium_memzero(memory, size); }

}  // namespace ff
