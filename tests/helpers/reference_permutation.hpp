// The ciphers and cycle lengths of format v1 as docs/specification.md states them, one value at a
// time, over the reference FF1 and OpenSSL's AES.
#pragma once

#include <vector>

#include "support/big.hpp"

namespace ff::reference {

// The E direction of PRP(key, size).
Big prp(Bytes key, const Big& size, const Big& x);

// RND2's i-th draw from [0, bound), with G on [0, w).
Big draw(Bytes key, const Big& w, size_t i, const Big& bound);

// The lengths of a random key's cycles, in the order drawn.
std::vector<Big> cycle_lengths(Bytes k_cycles, const Big& n);

}  // namespace ff::reference
