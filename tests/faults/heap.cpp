#include "faults/heap.hpp"

#include <malloc.h>
#include <openssl/crypto.h>
#include <openssl/err.h>

#include <algorithm>
#include <atomic>
#include <cstdlib>
#include <cstring>
#include <new>

namespace ff::test::heap {
namespace {

std::atomic<size_t> request_count, blocks, bytes, refuse_from, refuse_count, peak, found;
std::string_view sought;

void* allocate(size_t size, size_t alignment = alignof(std::max_align_t)) {
  void* memory = nullptr;
  if (request_count++ - refuse_from < refuse_count) return nullptr;
  if (posix_memalign(&memory, alignment, std::max<size_t>(size, 1)) != 0) return nullptr;
  if (!sought.empty()) std::memset(memory, 0, malloc_usable_size(memory));  // of its last use
  ++blocks;
  peak = std::max<size_t>(peak, bytes += malloc_usable_size(memory));
  return memory;
}

void release(void* memory) {
  if (memory == nullptr) return;
  if (!sought.empty() &&
      memmem(memory, malloc_usable_size(memory), sought.data(), sought.size()) != nullptr)
    ++found;
  --blocks;
  bytes -= malloc_usable_size(memory);
  std::free(memory);
}

void* reallocate(void* old, size_t size, const char* /*file*/, int /*line*/) {
  void* const memory = allocate(size);
  if (memory == nullptr || old == nullptr) return memory;
  std::memcpy(memory, old, std::min(size, malloc_usable_size(old)));
  release(old);
  return memory;
}

void* or_throw(void* memory) { return memory != nullptr ? memory : throw std::bad_alloc(); }

// OpenSSL takes an allocator only before its first allocation.
[[gnu::constructor]] void hook_openssl() {
  if (CRYPTO_set_mem_functions([](size_t size, const char*, int) { return allocate(size); },
                               reallocate,
                               [](void* memory, const char*, int) { release(memory); }) != 1) {
    std::abort();
  }
  ERR_clear_error();  // loads OpenSSL's messages for good, which would later look like a leak
}

}  // namespace

size_t requests() { return request_count; }
size_t live_blocks() { return blocks; }
size_t live_bytes() { return bytes; }

size_t take_peak_bytes() { return peak.exchange(bytes); }

Search::Search(std::string_view text) {
  sought = text;
  found = 0;
}

Search::~Search() { sought = {}; }

size_t Search::blocks_found() { return found; }

Shortage::Shortage(size_t granted, size_t count) {
  refuse_from = request_count + granted;
  refuse_count = count;
}

Shortage::~Shortage() { refuse_count = 0; }

}  // namespace ff::test::heap

// The array forms call these.
using namespace ff::test::heap;
void* operator new(size_t size) { return or_throw(allocate(size)); }
void* operator new(size_t size, const std::nothrow_t& /*tag*/) noexcept { return allocate(size); }
void* operator new(size_t size, std::align_val_t alignment) {
  return or_throw(allocate(size, static_cast<size_t>(alignment)));
}
void operator delete(void* memory) noexcept { release(memory); }
void operator delete(void* memory, size_t /*size*/) noexcept { release(memory); }
void operator delete(void* memory, std::align_val_t /*alignment*/) noexcept { release(memory); }
void operator delete(void* memory, size_t /*size*/, std::align_val_t /*alignment*/) noexcept {
  release(memory);
}
