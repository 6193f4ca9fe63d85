// ffperm_bench_ranking SPEC RUNS: what a format adds to the permutation of its domains. For each
// run it prints the nanoseconds a row that it takes to read a value, give the layout's part of the
// tweak and write the token. Values come on standard input, with a NUL between two.
#include <benchmark/benchmark.h>

#include <chrono>
#include <iostream>
#include <vector>

#include "cipher/spec.hpp"
#include "ffperm.hpp"

namespace {

struct Row {
  std::string value;
  ff::Rank token_rank;
};

// The tokens are real ones, since the time to write a rank may depend on it.
std::vector<Row> read_rows(const char* spec, const ff::Format& format) {
  const std::array<std::uint8_t, FF_SECRET_BYTES> secret{};
  const ffperm::Cipher cipher(secret, spec);
  std::vector<Row> rows;
  ff::Layout layout;
  for (Row row; std::getline(std::cin, row.value, '\0'); rows.push_back(row)) {
    ff::read_value(format.tokens(), cipher.encrypt(row.value), layout, row.token_rank);
  }
  return rows;
}

double nanoseconds_a_row(const ff::Format& format, const std::vector<Row>& rows) {
  std::vector<char> token(ff::max_value_bytes);
  ff::Layout layout;
  ff::Rank rank;
  std::string room;
  const auto start = std::chrono::steady_clock::now();
  for (const Row& row : rows) {
    ff::read_value(format, row.value, layout, rank);
    benchmark::DoNotOptimize(format.visible_in(layout, room));
    rank = row.token_rank;
    benchmark::DoNotOptimize(format.tokens().write(row.value, layout, rank, token.data()));
  }
  const std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
  return took.count() / static_cast<double>(rows.size());
}

}  // namespace

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  const ff::NamedFormat named = ff::parse_spec(argv[1]);
  const std::vector<Row> rows = read_rows(argv[1], *named.format);
  for (int runs = std::stoi(argv[2]); runs > 0; --runs) {
    std::cout << nanoseconds_a_row(*named.format, rows) << '\n';
  }
}
