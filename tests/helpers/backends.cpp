#include "helpers/backends.hpp"

#include <algorithm>
#include <cstdlib>

namespace ff::test {
namespace {

constexpr const char* variable = "FFPERM_BACKEND";

void set_variable(const char* value) {
  value != nullptr ? setenv(variable, value, 1) : unsetenv(variable);
}

}  // namespace

ForcedBackend::ForcedBackend(const char* name) {
  if (const char* const value = std::getenv(variable)) before_ = value;
  set_variable(name);
}

ForcedBackend::~ForcedBackend() { set_variable(before_ ? before_->c_str() : nullptr); }

void BackendTest::SetUp() {
  if (!backend().usable()) GTEST_SKIP() << "this CPU cannot run " << backend().name;
  ASSERT_EQ(&chosen_backend(), &backend());
}

std::string backend_name(const testing::TestParamInfo<size_t>& info) {
  std::string name = backends()[info.param].name;
  std::ranges::replace(name, '-', '_');
  return name;
}

}  // namespace ff::test
