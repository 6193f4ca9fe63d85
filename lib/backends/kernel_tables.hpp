// Instantiates the kernels for an adapter. The adapter lives in an unnamed namespace, so every
// instantiation is private to the file that was compiled with its flags.
#pragma once

#include "backends/kernel_aes.hpp"
#include "backends/kernel_decimal.hpp"
#include "backends/kernel_feistel.hpp"
#include "backends/kernel_swap.hpp"

namespace ff::kernel {

template <class Isa>
consteval SerialKernels serial_kernels(decltype(SerialKernels::expand_key) expand) {
  static_assert(lanes<Isa> == 2);
  return {expand, encrypt_block<Isa>, feistel_one<Isa>};
}

template <class Isa>
consteval BatchKernels batch_kernels() {
  return {encrypt_blocks<Isa>, feistel_tile<Isa>,  swap_or_not<Isa>,
          sweep<Isa>,          parse_decimal<Isa>, print_decimal<Isa>};
}

}  // namespace ff::kernel
