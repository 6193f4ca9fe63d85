// Making and freeing keys.
#include "key_handle.hpp"

using namespace ff;
using namespace ff::capi;

namespace {

static_assert(max_domain_bits == FF_MAX_DOMAIN_BITS);

// A length, a count or N. One far beyond the limit is refused before any work is spent on it.
Big bounded(Bytes number, Cause too_large) {
  number = without_leading_zeros_vartime(number);
  if (number.size() > max_domain_bits / 8 + 1) throw Error(too_large);
  return Big(number);
}

Shape prescribed_runs(const ff_options& options) {
  Shape runs;
  if (options.wide_runs == nullptr) {
    for (const ff_run& run : array_of(options.runs, options.run_count)) {
      runs.push_back({run.length, run.count});
    }
    return runs;
  }
  const size_t width = options.run_width;
  if (options.runs != nullptr || width == 0 || width > FF_MAX_WIDTH) throw Error(Cause::options);
  for (Bytes rest = array_of(options.wide_runs, options.run_count, 2 * width); !rest.empty();
       rest = rest.subspan(2 * width)) {
    runs.push_back({bounded(rest.first(width), Cause::runs),
                    bounded(rest.subspan(width, width), Cause::runs)});
  }
  return runs;
}

Shape shape_of(const ff_options& options, const Big& n) {
  if (options.shape == FF_SHAPE_RUNS) return canonical_shape(prescribed_runs(options), n);
  // Ignoring runs would give a different permutation from the one that the caller meant.
  if (options.run_count != 0 || options.runs != nullptr || options.wide_runs != nullptr) {
    throw Error(Cause::options);
  }
  switch (options.shape) {
    case FF_SHAPE_RANDOM:
      return {};
    case FF_SHAPE_CYCLE:
      return cycle_shape(n);
    case FF_SHAPE_INVOLUTION:
      return involution_shape(n);
    default:
      throw Error(Cause::options);
  }
}

void make_key(ff_key** key, Bytes secret, const Big& n, const ff_options* given) {
  ff_key*& result = required(key);
  check_domain(n);
  const ff_options options = read_options(given);
  const unsigned threads = thread_count(options.threads);
  const Key::Settings settings{tweak_of(options.tweak, options.tweak_len), shape_of(options, n),
                               flag(options.precompute)};
  result = new ff_key{Key(chosen_backend(), secret_from(secret), n, settings), threads,
                      !settings.tweak.empty()};
}

}  // namespace

ff_status ff_key_new(ff_key** key, const uint8_t* secret, size_t secret_len, uint64_t n,
                     const ff_options* options) {
  return guard([&] { make_key(key, array_of(secret, secret_len), n, options); });
}

ff_status ff_key_new_wide(ff_key** key, const uint8_t* secret, size_t secret_len, const uint8_t* n,
                          size_t n_len, const ff_options* options) {
  return guard([&] {
    make_key(key, array_of(secret, secret_len),
             bounded(array_of(n, n_len), Cause::domain_too_large), options);
  });
}

void ff_key_free(ff_key* key) { delete key; }
