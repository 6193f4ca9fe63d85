// One of each fault that check_objects.py looks for. It fails unless it finds them all here.
#include <cstdint>
#include <cstdlib>

std::uint64_t divides(std::uint64_t a, std::uint64_t b) { return a % b; }

__uint128_t divides_in_a_call(__uint128_t a, __uint128_t b) { return a / b; }

[[gnu::used]] inline int shared_between_objects() { return 1; }

const char* runs_at_start = std::getenv("HOME");
