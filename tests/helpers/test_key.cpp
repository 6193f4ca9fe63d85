#include "helpers/test_key.hpp"

#include <ostream>

namespace ff::test {
namespace {

using ffperm::detail::check;

ffperm::Key make_key(const KeySpec& spec) {
  const size_t width = byte_length_vartime(spec.n);
  Bigs fields;
  for (const ShapeRun& run : spec.runs) fields.insert(fields.end(), {run.length, run.count});
  const ByteString runs = packed(fields, width);

  ff_options options = FF_OPTIONS_INIT;
  options.tweak = as_bytes(spec.tweak).data();
  options.tweak_len = spec.tweak.size();
  options.threads = spec.threads;
  options.shape = spec.shape;
  options.precompute = spec.precompute ? 1 : 0;
  if (spec.shape == FF_SHAPE_RUNS) {
    options.run_count = spec.runs.size();
    options.wide_runs = runs.data();
    options.run_width = width;
  }
  if (spec.n <= max_u64) return {spec.secret, narrow<u64>(spec.n), options};
  return {spec.secret, packed({spec.n}, width), options};
}

// Runs call(tweaks, out) on an output as large as the input.
template <class Values, class Call>
Values output_of(const Values& in, const Texts& tweaks, const Call& call) {
  Values out(in.size());
  check(call(TextColumn(tweaks).unless_empty(), out.data()));
  return out;
}

}  // namespace

std::ostream& operator<<(std::ostream& out, const KeySpec& spec) {
  return out << "N = " << spec.n << ", shape " << spec.shape;
}

std::vector<KeySpec> every_shape(const Big& n) {
  const Big third = n / 3;
  const Big threes = third / 2;
  return {{n},
          {n, FF_SHAPE_CYCLE},
          {n, FF_SHAPE_INVOLUTION},
          {n, FF_SHAPE_RUNS, {{1, n - third - 3 * threes}, {third, 1}, {3, threes}}}};
}

TestKey::TestKey(const KeySpec& spec)
    : ffperm::Key(make_key(spec)), width_(byte_length_vartime(spec.n)) {}

Words TestKey::batch(Direction direction, const Words& in, i64 m) const {
  const auto call = direction == Direction::encrypt ? ff_encrypt_batch : ff_decrypt_batch;
  Words out(in.size());
  check(call(get(), in.data(), in.size(), m, out.data(), nullptr));
  return out;
}

Words TestKey::each(Direction direction, const Words& in, const std::vector<i64>& m,
                    const Texts& tweaks) const {
  const auto call = direction == Direction::encrypt ? ff_encrypt_each : ff_decrypt_each;
  return output_of(in, tweaks, [&](const ff_strings* column, u64* out) {
    return call(get(), in.data(), in.size(), m.data(), m.size(), column, out, nullptr);
  });
}

Bigs TestKey::wide(Direction direction, const Bigs& in, const std::vector<Integer>& m,
                   const Texts& tweaks) const {
  const auto call = direction == Direction::encrypt ? ff_encrypt_wide : ff_decrypt_wide;
  std::vector<ff_int> steps(m.size());
  std::ranges::transform(m, steps.begin(), &Integer::view);
  const ByteString bytes = packed(in, width_);
  const auto run = [&](const ff_strings* column, u8* out) {
    return call(get(), bytes.data(), width_, in.size(), steps.data(), steps.size(), column, out,
                nullptr);
  };
  return unpacked(output_of(bytes, tweaks, run), width_);
}

Big TestKey::iterate(const Big& x, const Integer& m) const {
  return wide(Direction::encrypt, {x}, {m}).front();
}

Bigs TestKey::wide_rekey(const TestKey& to, const Bigs& in, const Integer& m) const {
  ByteString bytes = packed(in, width_);
  const ff_int step = m.view();
  check(ff_rekey_wide(get(), to.get(), bytes.data(), width_, in.size(), &step, bytes.data(),
                      nullptr));
  return unpacked(bytes, width_);
}

Bigs TestKey::wide_orbit(const Big& x, size_t count, const Integer& start,
                         const Integer& step) const {
  ByteString out(count * width_);
  const ff_int first = start.view();
  const ff_int stride = step.view();
  check(
      ff_orbit_wide(get(), packed({x}, width_).data(), width_, count, &first, &stride, out.data()));
  return unpacked(out, width_);
}

Shape TestKey::wide_structure() const {
  size_t count = 0;
  check(ff_run_count(get(), &count));
  ByteString out(2 * count * width_);
  check(ff_cycle_structure_wide(get(), out.data(), width_, count));
  const Bigs fields = unpacked(out, width_);
  Shape runs;
  for (size_t i = 0; i < count; ++i) runs.push_back({fields[2 * i], fields[2 * i + 1]});
  return runs;
}

Big TestKey::wide_cycle_length(const Big& x) const {
  ByteString out(width_);
  check(ff_cycle_length_wide(get(), packed({x}, width_).data(), width_, out.data()));
  return Big(out);
}

std::optional<Big> TestKey::wide_distance(const Big& x, const Big& y) const {
  ByteString out(width_);
  int found = 0;
  check(ff_distance_wide(get(), packed({x}, width_).data(), packed({y}, width_).data(), width_,
                         out.data(), &found));
  return found != 0 ? std::optional(Big(out)) : std::nullopt;
}

}  // namespace ff::test
