// A fixed-against-random timing comparison, for the kernels that Valgrind cannot run. Each sample
// times one call, on inputs of one class chosen at random; Welch's t compares the classes. A
// planted leak shows that the comparison can see a difference.
#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <random>

#include "suite.hpp"

namespace {

using ffperm::detail::check;
using std::size_t;
using std::uint64_t;

constexpr size_t samples = 400'000;
constexpr size_t values_a_call = 64;
constexpr double threshold = 4.5;  // the usual bound on |t|

struct Sample {
  double nanoseconds;
  bool random;
};

// The slowest tenth is left out, since interrupts dominate it.
double welch_t(std::vector<Sample> all) {
  std::vector<double> times(all.size());
  std::ranges::transform(all, times.begin(), &Sample::nanoseconds);
  std::ranges::sort(times);
  const double cut = times[times.size() * 9 / 10];
  std::erase_if(all, [cut](const Sample& sample) { return sample.nanoseconds > cut; });
  std::array<double, 2> count{};
  std::array<double, 2> mean{};
  std::array<double, 2> squares{};
  for (const auto& [time, random] : all) {
    const double distance = time - mean[random];
    mean[random] += distance / ++count[random];
    squares[random] += distance * (time - mean[random]);
  }
  const auto error = [&](size_t i) { return squares[i] / (count[i] - 1) / count[i]; };
  return (mean[1] - mean[0]) / std::sqrt(error(0) + error(1));
}

// Times call(values) on values below `bound`: all zero in the fixed class. Both classes are made by
// the same instructions, and before any is timed.
template <class Value, class Call>
bool differs(const char* name, size_t size, uint64_t bound, const Call& call) {
  constexpr size_t at_once = 100;
  std::mt19937_64 generator(1);
  std::vector<Sample> all(samples);
  std::vector<Value> values(at_once * size);
  for (size_t first = 0; first < samples; first += at_once) {
    for (size_t i = 0; i < at_once; ++i) {
      const uint64_t random = generator() & 1;
      all[first + i].random = random != 0;
      for (Value& value : std::span(values).subspan(i * size, size)) {
        value = static_cast<Value>(generator() % bound * random);
      }
    }
    for (size_t i = 0; i < at_once; ++i) {
      const auto start = std::chrono::steady_clock::now();
      call(std::span(values).subspan(i * size, size));
      const std::chrono::duration<double, std::nano> took =
          std::chrono::steady_clock::now() - start;
      all[first + i].nanoseconds = took.count();
    }
  }
  const double t = welch_t(all);
  std::printf("| %s | %.1f | %s |\n", name, t, std::abs(t) > threshold ? "yes" : "no");
  return std::abs(t) > threshold;
}

}  // namespace

int main() {
  const char* backend = nullptr;
  check(ff_backend(&backend));
  std::printf("| Timing on %s | Welch's t | Differs |\n|---|--:|---|\n", backend);

  constexpr uint64_t n = 10'000'000'000'000'000;
  ff_options one_cycle = FF_OPTIONS_INIT;
  one_cycle.shape = FF_SHAPE_CYCLE;
  const ffperm::Key cycle(bench::secret, n, one_cycle);
  const ffperm::Key random(bench::secret, n);
  const ffperm::FF1 ff1(bench::secret);
  constexpr size_t digits = 16;
  std::array<std::int64_t, values_a_call + 1> offsets{};
  for (size_t i = 0; i < offsets.size(); ++i) offsets[i] = static_cast<std::int64_t>(digits * i);

  bool leaks = differs<uint64_t>("batch, shape `cycle`", values_a_call, n,
                                 [&](std::span<uint64_t> x) { cycle.encrypt_in_place(x); });
  leaks |= differs<std::uint16_t>(
      "FF1 batch, 16 digits", digits * values_a_call, 10, [&](std::span<std::uint16_t> x) {
        check(ff_ff1_encrypt_batch(ff1.get(), x.data(), x.size(), offsets.data(), values_a_call,
                                   nullptr, x.data(), nullptr));
      });
  // Which run is loaded is a stated leak, so this one is reported and not judged.
  differs<uint64_t>("batch, shape `random`", values_a_call, n,
                    [&](std::span<uint64_t> x) { random.encrypt_in_place(x); });
  const bool seen = differs<uint64_t>("planted: a branch on each of 8 values", values_a_call, n,
                                      [&](std::span<uint64_t> x) {
                                        for (uint64_t& value : x.first(8)) {
                                          if (value % 2 == 1) benchmark::DoNotOptimize(--value);
                                        }
                                        cycle.encrypt_in_place(x);
                                      });
  return seen && !leaks ? 0 : 1;
}
