#include "boundary.hpp"

#include "support/parallel.hpp"

namespace ff::capi {
namespace {

static_assert(max_tweak_bytes == FF_MAX_TWEAK_BYTES && max_threads == FF_MAX_THREADS);

struct ReturnedStrings : ff_strings {
  OwnedStrings storage;
};

}  // namespace

unsigned thread_count(size_t threads) {
  if (threads > max_threads) throw Error(Cause::options, "the thread count is above 1,024");
  return std::max(static_cast<unsigned>(threads), 1U);
}

bool flag(size_t value) {
  if (value > 1) throw Error(Cause::options, "a flag is neither 0 nor 1");
  return value == 1;
}

void check_offsets(const i64* offsets, size_t count, size_t size) {
  const std::span<const i64> starts = array_of(offsets, count);
  // The top bit is set if an offset is negative or the next is smaller. No branch, so it
  // vectorises.
  u64 faults = 0;
  for (size_t row = 0; row < starts.size(); ++row) {
    const auto start = static_cast<u64>(offsets[row]);
    faults |= start | (static_cast<u64>(offsets[row + 1]) - start);
  }
  if (faults >> 63 == 0 && static_cast<u64>(offsets[count]) <= size) return;
  size_t row = 0;
  while (offsets[row] >= 0 && offsets[row] <= offsets[row + 1] &&
         static_cast<u64>(offsets[row + 1]) <= size) {
    ++row;
  }
  throw Error(Cause::offsets).in_row(row);
}

Tweaks tweaks_of(const ff_strings* given, size_t rows) {
  if (given == nullptr) return Tweaks();
  if (given->count != 1 && given->count != rows) throw Error(Cause::count);
  const Strings tweaks = strings_of(given);
  for (size_t row = 0; row < tweaks.count; ++row) {
    if (tweaks.length(row) > max_tweak_bytes) {
      throw Error(Cause::tweak_length).in_row(tweaks.count == rows ? row : nowhere);
    }
  }
  return tweaks.count == 1 ? Tweaks(as_bytes(as_text(tweaks[0]))) : Tweaks(tweaks);
}

ff_strings* hand_over(OwnedStrings strings) {
  const Strings view = strings.view();  // moving a vector keeps its memory
  return new ReturnedStrings{{view.data, strings.data.size(), view.offsets, view.count},
                             std::move(strings)};
}

}  // namespace ff::capi

void ff_strings_free(ff_strings* strings) {
  delete static_cast<ff::capi::ReturnedStrings*>(strings);
}
