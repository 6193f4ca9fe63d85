// The version, and the back ends.
#include "backends/backend.hpp"
#include "boundary.hpp"

using namespace ff;
using namespace ff::capi;

const char* ff_version() { return FF_VERSION; }

ff_status ff_backend(const char** name) {
  return guard([&] { required(name) = chosen_backend().name; });
}

const char* ff_backend_at(size_t index) {
  for (const Backend& backend : backends()) {
    if (backend.usable() && index-- == 0) return backend.name;
  }
  return nullptr;
}
