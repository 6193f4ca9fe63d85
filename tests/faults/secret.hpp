// The secret of every handle in these tests.
#pragma once

#include "helpers/values.hpp"

namespace ff::test {

inline const ByteString secret(FF_SECRET_BYTES, 7);

}  // namespace ff::test
