// FF1 as NIST SP 800-38G states it, step by step and slowly. It shares no code with the library and
// needs only libcrypto, so that fuzzers can link it too.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

namespace ff::reference {

using Octets = std::span<const std::uint8_t>;
using AesBlock = std::array<std::uint8_t, 16>;
using Digits = std::vector<std::uint16_t>;

// One block under a key of 16, 24 or 32 bytes.
AesBlock aes(Octets key, const AesBlock& block);
AesBlock aes_inverse(Octets key, const AesBlock& block);

// Algorithms 7 and 8, for two or more digits below the radix. The standard's minimum domain is not
// enforced.
Digits ff1_encrypt(Octets key, std::uint32_t radix, Octets tweak, const Digits& digits);
Digits ff1_decrypt(Octets key, std::uint32_t radix, Octets tweak, const Digits& digits);

// The block R of the first round of encrypting these digits.
AesBlock ff1_first_r(Octets key, std::uint32_t radix, Octets tweak, const Digits& digits);

}  // namespace ff::reference
