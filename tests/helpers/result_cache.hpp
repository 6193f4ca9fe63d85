// Columns that repeat, and a look at what a cipher has cached of them.
#pragma once

#include "../capi/cipher_handle.hpp"
#include "helpers/values.hpp"

namespace ff::test {

// It grows with each row that is computed and cached, and not with those that are found.
inline size_t cached_bytes(const ff_cipher* cipher) {
  const auto table = cipher->cipher().result_cache().table();
  return table ? table->used() : 0;
}

// The values in turn, for so many rows.
inline Texts repeated(const Texts& values, size_t rows) {
  Texts column;
  for (size_t row = 0; row < rows; ++row) column.push_back(values[row % values.size()]);
  return column;
}

}  // namespace ff::test
