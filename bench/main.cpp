#include <cstdlib>
#include <random>

#include "suite.hpp"

namespace bench {

void Suite::add_loop(const std::string& name, std::size_t items,
                     const std::function<void(benchmark::State&)>& loop) const {
  const auto run = [backend = backend_, items, loop](benchmark::State& state) {
    setenv("FFPERM_BACKEND", backend.c_str(), 1);
    loop(state);
    state.SetItemsProcessed(state.iterations() * static_cast<std::int64_t>(items));
  };
  benchmark::RegisterBenchmark((backend_ + "/" + name).c_str(), run)->UseRealTime();
}

std::vector<std::uint64_t> random_values(std::size_t count, std::uint64_t last) {
  std::mt19937_64 generator(1);
  std::uniform_int_distribution<std::uint64_t> draw(0, last);
  std::vector<std::uint64_t> values(count);
  for (std::uint64_t& value : values) value = draw(generator);
  return values;
}

std::vector<std::string> random_strings(std::size_t count, const std::string& pattern) {
  std::mt19937_64 generator(1);
  std::vector<std::string> rows(count, pattern);
  for (std::string& row : rows) {
    for (char& symbol : row) {
      if (symbol == '9') {
        symbol = static_cast<char>('0' + generator() % 10);
      } else if (symbol == 'A' || symbol == 'a') {
        symbol = static_cast<char>(symbol + static_cast<int>(generator() % 26));
      }
    }
  }
  return rows;
}

Column column_of(const std::vector<std::string>& rows) {
  Column column;
  for (const std::string& row : rows) column.push_back(row);
  return column;
}

}  // namespace bench

int main(int argc, char** argv) {
  benchmark::Initialize(&argc, argv);
  if (benchmark::ReportUnrecognizedArguments(argc, argv)) return 2;
  for (std::size_t i = 0; ff_backend_at(i) != nullptr; ++i) {
    const bench::Suite suite(ff_backend_at(i));
    bench::add_limits(suite);
    bench::add_keys(suite);
    bench::add_ff1(suite);
  }
  bench::note_key_sizes();
  benchmark::RunSpecifiedBenchmarks();
}
