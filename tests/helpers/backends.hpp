// Running a test once on each back end of this architecture.
#pragma once

#include <gtest/gtest.h>

#include <optional>
#include <string>

#include "backends/backend.hpp"

namespace ff::test {

// Sets FFPERM_BACKEND, or with null removes it, for as long as it lives.
class ForcedBackend {
 public:
  explicit ForcedBackend(const char* name);
  ForcedBackend(const ForcedBackend&) = delete;
  ForcedBackend& operator=(const ForcedBackend&) = delete;
  ~ForcedBackend();

 private:
  std::optional<std::string> before_;
};

// Skips a back end that this CPU cannot run. Handles that a test makes through the C API use
// backend() too.
class BackendTest : public testing::TestWithParam<size_t> {
 protected:
  void SetUp() override;
  static const Backend& backend() { return backends()[GetParam()]; }

 private:
  ForcedBackend forced_{backend().name};
};

std::string backend_name(const testing::TestParamInfo<size_t>& info);

}  // namespace ff::test

// Declares a suite whose TEST_Ps run on every back end.
// NOLINTBEGIN(bugprone-macro-parentheses): a class's name cannot have them
#define FF_BACKEND_SUITE(Suite)                                                                 \
  class Suite : public ::ff::test::BackendTest {};                                              \
  INSTANTIATE_TEST_SUITE_P(, Suite, ::testing::Range(::ff::size_t{0}, ::ff::backends().size()), \
                           ::ff::test::backend_name)
// NOLINTEND(bugprone-macro-parentheses)
