// ffperm_bench_calls SPEC RUNS: for each run, prints the nanoseconds that ff_cipher_encrypt takes
// for one value. Values come on standard input, with a NUL between two.
#include <array>
#include <chrono>
#include <iostream>
#include <vector>

#include "ffperm.hpp"

int main(int argc, char** argv) {
  if (argc != 3) return 2;
  std::vector<std::string> values;
  for (std::string value; std::getline(std::cin, value, '\0');) values.push_back(value);
  const ffperm::Cipher cipher(std::array<std::uint8_t, FF_SECRET_BYTES>{}, argv[1]);
  std::vector<char> token(FF_MAX_VALUE_BYTES);
  for (int runs = std::stoi(argv[2]); runs > 0; --runs) {
    const auto start = std::chrono::steady_clock::now();
    for (const std::string& value : values) {
      std::size_t size = 0;
      const ff_status status = ff_cipher_encrypt(cipher.get(), value.data(), value.size(), 1,
                                                 token.data(), token.size(), &size, nullptr);
      if (status != FF_OK) return 1;
    }
    const std::chrono::duration<double, std::nano> took = std::chrono::steady_clock::now() - start;
    std::cout << took.count() / static_cast<double>(values.size()) << '\n';
  }
}
