// A fixture for the C API's refusals, none of which may write to an output.
#pragma once

#include <gtest/gtest.h>

#include <cstring>

#include "helpers/values.hpp"

namespace ff::test {

class ContractTest : public testing::Test {
 protected:
  ContractTest() { std::memset(&out, filler, sizeof out); }

  // Whether a call gave this status, and left all of `out` alone.
  testing::AssertionResult refused(ff_status status, ff_status expected);
  // The same for a call that was given &bad_index, or &error.
  testing::AssertionResult refused_at(ff_status status, ff_status expected, size_t index);
  testing::AssertionResult refused_with(ff_status status, ff_status expected,
                                        size_t index = FF_NOWHERE, size_t position = FF_NOWHERE);

  static constexpr u8 filler = 0xA5;
  static constexpr size_t unwritten = 0xBAD;

  // An output of every kind.
  struct {
    u64 words[8];
    u8 bytes[128];
    u16 digits[64];
    char text[64];
    ff_run runs[4];
    size_t size;
    int found;
    const char* name;
    ff_key* key;
    ff_ff1* ff1;
    ff_strings* strings;
  } out;
  size_t bad_index = unwritten;
  ff_error error{unwritten, unwritten, nullptr};
  const ByteString secret = Random().bytes(FF_SECRET_BYTES);
};

}  // namespace ff::test
