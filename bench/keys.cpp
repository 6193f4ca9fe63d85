// Keys: making them, single calls, batches and orbits.
#include <malloc.h>

#include <cstring>

#include "suite.hpp"

namespace bench {
namespace {

using ffperm::Key;
using ffperm::detail::check;
using std::int64_t;
using std::size_t;
using std::uint64_t;
using Wide = __uint128_t;

constexpr uint64_t card_domain = 10'000'000'000'000'000;

constexpr Wide power_of_ten(int exponent) {
  return exponent == 0 ? 1 : 10 * power_of_ten(exponent - 1);
}

void put_big_endian(Wide value, std::uint8_t* out) {
  for (size_t i = sizeof value; i-- > 0; value >>= 8) out[i] = static_cast<std::uint8_t>(value);
}

Key key_through(Wide last, const ff_options& options = FF_OPTIONS_INIT) {
  std::array<std::uint8_t, 1 + sizeof last> n{last + 1 == 0};
  put_big_endian(last + 1, n.data() + 1);
  return {secret, n, options};
}

auto batch(uint64_t last, size_t count, const ff_options& options = FF_OPTIONS_INIT) {
  return [key = key_through(last, options), x = random_values(count, last),
          y = std::vector<uint64_t>(count)]() mutable {
    check(ff_encrypt_batch(key.get(), x.data(), x.size(), 1, y.data(), nullptr));
  };
}

auto encrypt_wide(Key owned, size_t width, const std::vector<std::uint8_t>& x) {
  return [key = std::move(owned), width, x, y = x]() mutable {
    const std::uint8_t one = 1;
    const ff_int m{&one, 1, 0};
    check(ff_encrypt_wide(key.get(), x.data(), width, x.size() / width, &m, 1, nullptr, y.data(),
                          nullptr));
  };
}

auto wide_batch(Wide last) {
  const std::vector<uint64_t> words = random_values(2 * batch_size, UINT64_MAX);
  std::vector<std::uint8_t> x(batch_size * sizeof last);
  for (size_t i = 0; i < batch_size; ++i) {
    put_big_endian((Wide{words[2 * i]} << 64 | words[2 * i + 1]) % last, &x[i * sizeof last]);
  }
  return encrypt_wide(key_through(last), sizeof last, x);
}

// For N = 10^exponent above 2^128. Values are uniform on the largest multiple of 256^k below N that
// has one leading byte, which is at least half of the domain.
auto very_wide_batch(int exponent, size_t count) {
  std::vector<std::uint8_t> n{1};
  for (int i = 0; i < exponent; ++i) {
    unsigned carry = 0;
    for (size_t place = n.size(); place-- > 0; carry >>= 8) {
      carry += 10U * n[place];
      n[place] = static_cast<std::uint8_t>(carry);
    }
    if (carry != 0) n.insert(n.begin(), static_cast<std::uint8_t>(carry));
  }
  const std::vector<uint64_t> words = random_values(count * n.size(), UINT32_MAX);
  std::vector<std::uint8_t> x(words.size());
  for (size_t i = 0; i < x.size(); ++i) {
    x[i] = static_cast<std::uint8_t>(i % n.size() == 0 ? words[i] % n[0] : words[i]);
  }
  return encrypt_wide(Key(secret, n), n.size(), x);
}

// Each result is the next input, so that calls cannot overlap.
auto single(uint64_t last, int64_t m) {
  return [key = key_through(last), m, x = uint64_t{1}]() mutable { x = key.encrypt(x, m); };
}

// The cost below N = 10^6 depends on the value, so the calls step through all of them, where
// `single` could stay on one short cycle.
auto small_single(uint64_t n) {
  return [key = Key(secret, n), n, x = uint64_t{0}]() mutable {
    benchmark::DoNotOptimize(key.encrypt(x++ % n));
  };
}

auto tweak_per_row(size_t count) {
  return [key = Key(secret, card_domain), x = random_values(count, card_domain - 1),
          tweaks = column_of(random_strings(count, "customer 99999999")),
          y = std::vector<uint64_t>(count)]() mutable {
    const int64_t m = 1;
    const ff_strings view = tweaks.view();
    check(ff_encrypt_each(key.get(), x.data(), x.size(), &m, 1, &view, y.data(), nullptr));
  };
}

// A new tweak each time, since the number of cycles differs from key to key.
auto new_keys(uint64_t n, bool precompute) {
  return [n, precompute, tweak = uint64_t{0}]() mutable {
    ff_options options = FF_OPTIONS_INIT;
    options.tweak = reinterpret_cast<const std::uint8_t*>(&++tweak);
    options.tweak_len = sizeof tweak;
    options.precompute = precompute ? 1 : 0;
    return Key(secret, n, options);
  };
}

// The heap that a key holds, with the allocator's overhead: the mean of `count` keys.
void note_key_size(const char* name, uint64_t n, bool precompute, size_t count) {
  const auto in_use = [] {
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
  };
  auto make = new_keys(n, precompute);
  std::vector<Key> keys;
  keys.reserve(count);
  const size_t before = in_use();
  while (keys.size() < count) keys.push_back(make());
  benchmark::AddCustomContext(name, std::to_string((in_use() - before) / count));
}

}  // namespace

void add_keys(const Suite& suite) {
  suite.add("batch/10^9", batch_size, [] { return batch(999'999'999, batch_size); });
  suite.add("batch/10^16", batch_size, [] { return batch(card_domain - 1, batch_size); });
  suite.add("batch/2^64", batch_size, [] { return batch(UINT64_MAX, batch_size); });
  suite.add("batch/10^30", batch_size, [] { return wide_batch(power_of_ten(30) - 1); });
  suite.add("batch/2^128", batch_size, [] { return wide_batch(~Wide{0}); });
  suite.add("batch/10^40", 4096, [] { return very_wide_batch(40, 4096); });
  suite.add("batch/10^77", 4096, [] { return very_wide_batch(77, 4096); });
  suite.add("single/small", 1, [] { return small_single(100'000); });
  suite.add("batch/10^4", 4096, [] { return batch(9999, 4096); });
  suite.add("tweak_per_row", 2048, [] { return tweak_per_row(2048); });
  suite.add("orbit", batch_size, [] {
    return [key = Key(secret, card_domain), y = std::vector<uint64_t>(batch_size)]() mutable {
      check(ff_orbit(key.get(), 1, y.size(), 0, 1, y.data()));
    };
  });
  for (const size_t threads : {1U, 2U}) {
    constexpr size_t count = 4 * batch_size;
    ff_options options = FF_OPTIONS_INIT;
    options.threads = threads;
    suite.add("threads/" + std::to_string(threads), count,
              [options] { return batch(card_domain - 1, count, options); });
  }

  for (int exponent = 0; exponent <= 18; exponent += 3) {
    const auto power = static_cast<uint64_t>(power_of_ten(exponent));
    const std::string name = "10^" + std::to_string(exponent);
    suite.add("single/m=" + name, 1,
              [power] { return single(card_domain - 1, static_cast<int64_t>(power)); });
    if (exponent >= 6) suite.add("single/N=" + name, 1, [power] { return single(power - 1, 1); });
  }

  suite.add("key_new", 1, [] { return new_keys(card_domain, false); });
}

void note_key_sizes() {
  note_key_size("key_bytes", card_domain, false, 1000);
  note_key_size("precompute_bytes", 999'999, true, 1);
}

}  // namespace bench
