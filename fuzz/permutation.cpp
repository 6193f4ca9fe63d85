// Keys of any size and shape: the laws of iterates, and agreement between every way to compute one.
#include "helpers/test_key.hpp"
#include "input.hpp"

namespace ff::fuzz {
namespace {

using enum Direction;

// Mostly near the sizes where the code changes.
Big read_domain(Input& input) {
  switch (input.up_to(4)) {
    case 0:
      return 1 + input.up_to(input.pick<u64>({15, 4095}));
    case 1:
      return 999'872 + input.byte();
    case 2: {
      const Big base = power(2, input.up_to(140) + 2);
      return base + input.up_to(6) - 3;
    }
    case 3: {
      const u64 radix = 2 + input.up_to(65534);
      const Big base = power(radix, 2 + 2 * input.up_to(3));
      return base + input.up_to(2) - 1;
    }
    default:
      return Big(input.bytes(input.up_to(input.one_in(64) ? 512 : 17))) + 1;
  }
}

KeySpec read_key(Input& input) {
  KeySpec spec{read_domain(input)};
  spec.secret = Random(input.byte()).bytes(FF_SECRET_BYTES);
  spec.tweak = input.text(3);
  // Drawing the cycles of a huge domain would take most of the fuzzer's time.
  const bool huge = bit_length_vartime(spec.n) > 150;
  spec.shape = static_cast<u32>(huge ? 1 + input.up_to(2) : input.up_to(3));
  if (spec.shape != FF_SHAPE_RUNS) return spec;
  Big left = spec.n;
  for (u64 runs = input.up_to(7); runs > 0 && left > 0; --runs) {
    const Big length = Big(input.bytes(input.up_to(17))) % left + 1;
    spec.runs.push_back({length, left / length / (1 + input.up_to(3))});
    left -= length * spec.runs.back().count;
  }
  spec.runs.push_back({left, 1});
  return spec;
}

void check_laws(const TestKey& key, const Big& n, const Big& x, const Big& a, const Big& b) {
  const Big y = key.iterate(x, {a, false});
  REQUIRE(y < n);
  REQUIRE(key.iterate(y, {a, true}) == x);
  REQUIRE(key.iterate(y, {b, false}) == key.iterate(x, {a + b, false}));
  REQUIRE(key.wide_orbit(x, 3, {b, true}, {b, false})[1] == x);
  REQUIRE(key.wide_orbit(y, 3, {a, true}, {a, false}) == Bigs{x, y, key.iterate(y, {a, false})});

  const Big length = key.wide_cycle_length(x);
  REQUIRE(key.iterate(x, {length, false}) == x);
  REQUIRE(key.wide_distance(x, y) == a % length);
  Big covered;
  bool listed = false;
  for (const ShapeRun& run : key.wide_structure()) {
    covered += run.length * run.count;
    listed = listed || run.length == length;
  }
  REQUIRE(covered == n && listed);
}

void check_word_calls(const TestKey& key, const Words& x, i64 m, const Words& y) {
  REQUIRE(key.batch(encrypt, x, m) == y);
  REQUIRE(key.each(decrypt, y, std::vector(y.size(), m)) == x);
  REQUIRE(key.encrypt(x.back(), m) == y.back() && key.decrypt(y[0], m) == x[0]);
}

void run(Input input) {
  const KeySpec spec = read_key(input);
  const size_t bits = bit_length_vartime(spec.n - 1);
  const bool quick = spec.n >= 1'000'000 && bits <= 128;
  const size_t most_rows = quick ? (input.one_in(32) ? 2500 : 80) : bits <= 128 ? 40 : 2;
  Bigs x = Random(input.byte()).values(spec.n, 1 + input.up_to(most_rows - 1));
  x.back() = Big(input.bytes(input.up_to(17))) % spec.n;
  const i64 m = input.step();

  const TestKey key(spec);
  const Bigs y = key.wide(encrypt, x, {m});
  const size_t row = input.up_to(x.size() - 1);
  REQUIRE(key.iterate(x[row], m) == y[row]);
  REQUIRE(key.wide(decrypt, y, {m}) == x);
  if (bits <= 64) check_word_calls(key, narrowed(x), m, narrowed(y));
  const Big a(input.bytes(input.up_to(40)));
  check_laws(key, spec.n, x.back(), a, Big(input.bytes(input.up_to(40))));

  KeySpec untweaked = spec;
  untweaked.tweak.clear();
  const TestKey family(untweaked);
  REQUIRE(family.wide(encrypt, {x[row]}, {m}, {spec.tweak})[0] == y[row]);
  REQUIRE(key.wide_rekey(family, {y[row]}, m)[0] == family.iterate(x[row], m));

  KeySpec tabled = spec;
  tabled.precompute = true;
  const bool with_tables = spec.n <= 4096 && input.one_in(4);
  on_each_backend([&] {
    const TestKey same(spec);
    REQUIRE(same.wide(encrypt, x, {m}) == y && same.iterate(x[row], m) == y[row]);
    if (with_tables) REQUIRE(TestKey(tabled).wide(encrypt, x, {m}) == y);
  });
}

}  // namespace
}  // namespace ff::fuzz

int LLVMFuzzerTestOneInput(const uint8_t* data, size_t size) {
  ff::fuzz::run({data, size});
  return 0;
}
