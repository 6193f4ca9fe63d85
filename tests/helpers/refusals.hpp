// Checking how the library's own classes refuse input.
#pragma once

#include <gtest/gtest.h>

#include <functional>

#include "support/error.hpp"

namespace ff::test {

inline testing::AssertionResult refuses(const std::function<void()>& work, Cause cause,
                                        size_t position = nowhere) {
  try {
    work();
  } catch (const Error& error) {
    if (error.cause == cause && error.position == position) return testing::AssertionSuccess();
    return testing::AssertionFailure()
           << "cause " << static_cast<int>(error.cause) << " at position " << error.position;
  }
  return testing::AssertionFailure() << "nothing was refused";
}

}  // namespace ff::test
