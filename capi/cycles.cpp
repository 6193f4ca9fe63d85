// Orbits, distances and the cycle structure.
#include "key/batch.hpp"
#include "key_handle.hpp"

using namespace ff;
using namespace ff::capi;

namespace {

template <class In, class Out>
void orbit(const ff_key& key, const In& x, const Step& start, const Step& step, const Out& out) {
  x.with_permutation(key, [&]<class T>(const Permutation<T>& permutation) {
    const typename Permutation<T>::Orbit walk(permutation, only_value(x, permutation.last()), start,
                                              step);
    run_batch<T>(
        out.count(), key.threads,
        [&](size_t first, std::span<T> values) { walk.fill(first, values); },
        [out](size_t i, const T& value) { out.set(i, value); });
  });
}

Shape structure_of(const ff_key& key) {
  return key.key.visit([](const auto& permutation) { return permutation.cycle_structure(); });
}

template <class Out>
void check_fit(const Shape& runs, size_t capacity, const Out& out) {
  if (runs.size() > capacity) throw Error(Cause::capacity);
  for (const ShapeRun& run : runs) {
    if (!out.holds(run.length) || !out.holds(run.count)) throw Error(Cause::width);
  }
}

template <class In, class Out>
void cycle_length(const ff_key& key, const In& x, const Out& out) {
  x.with_permutation(key, [&](const auto& permutation) {
    const Big length = Big(permutation.cycle_last(only_value(x, permutation.last()))) + 1;
    if (!out.holds(length)) throw Error(Cause::width);
    out.set(0, length);
  });
}

template <class In, class Out>
void distance(const ff_key& key, const In& x, const In& y, const Out& out, int& found) {
  x.with_permutation(key, [&](const auto& permutation) {
    const auto m =
        permutation.distance(only_value(x, permutation.last()), only_value(y, permutation.last()));
    if (m) out.set(0, *m);
    found = m ? 1 : 0;
  });
}

}  // namespace

ff_status ff_orbit(const ff_key* key, uint64_t x, size_t count, int64_t start, int64_t step,
                   uint64_t* out) {
  return guard([&] {
    orbit(required(key), WordValues(&x, 1), Step(start), Step(step), WordValues(out, count));
  });
}

ff_status ff_orbit_wide(const ff_key* key, const uint8_t* x, size_t width, size_t count,
                        const ff_int* start, const ff_int* step, uint8_t* out) {
  return guard([&] {
    orbit(required(key), WideValues(x, width, 1), step_of(required(start)), step_of(required(step)),
          WideValues(out, width, count));
  });
}

ff_status ff_run_count(const ff_key* key, size_t* count) {
  return guard([&] {
    required(count) =
        required(key).key.visit([](const auto& permutation) { return permutation.run_count(); });
  });
}

ff_status ff_cycle_structure(const ff_key* key, ff_run* runs, size_t capacity) {
  return guard([&] {
    const std::span<ff_run> out = array_of(runs, capacity);
    const Shape structure = structure_of(required(key));
    check_fit(structure, capacity, WordValues<u64>(nullptr, 0));
    std::ranges::transform(structure, out.begin(), [](const ShapeRun& run) {
      return ff_run{narrow<u64>(run.length), narrow<u64>(run.count)};
    });
  });
}

ff_status ff_cycle_structure_wide(const ff_key* key, uint8_t* runs, size_t width, size_t capacity) {
  return guard([&] {
    const Shape structure = structure_of(required(key));
    const WideValues out(runs, width, 2 * std::min(capacity, structure.size()));
    check_fit(structure, capacity, out);
    for (size_t i = 0; i < structure.size(); ++i) {
      out.set(2 * i, structure[i].length);
      out.set(2 * i + 1, structure[i].count);
    }
  });
}

ff_status ff_cycle_length(const ff_key* key, uint64_t x, uint64_t* length) {
  return guard([&] { cycle_length(required(key), WordValues(&x, 1), WordValues(length, 1)); });
}

ff_status ff_cycle_length_wide(const ff_key* key, const uint8_t* x, size_t width, uint8_t* length) {
  return guard(
      [&] { cycle_length(required(key), WideValues(x, width, 1), WideValues(length, width, 1)); });
}

ff_status ff_distance(const ff_key* key, uint64_t x, uint64_t y, uint64_t* m, int* found) {
  return guard([&] {
    distance(required(key), WordValues(&x, 1), WordValues(&y, 1), WordValues(m, 1),
             required(found));
  });
}

ff_status ff_distance_wide(const ff_key* key, const uint8_t* x, const uint8_t* y, size_t width,
                           uint8_t* m, int* found) {
  return guard([&] {
    distance(required(key), WideValues(x, width, 1), WideValues(y, width, 1),
             WideValues(m, width, 1), required(found));
  });
}
