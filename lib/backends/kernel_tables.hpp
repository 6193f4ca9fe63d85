// Instantiates the kernels for an adapter. The adapter lives in an unnamed namespace, so every
// instantiation is private to the file that was compiled with its flags.
#pragma once

#include "backends/kernel_aes.hpp"
#include "backends/kernel_blake2b.hpp"
#include "backends/kernel_decimal.hpp"
#include "backends/kernel_feistel.hpp"
#include "backends/kernel_halves.hpp"
#include "backends/kernel_row_keys.hpp"
#include "backends/kernel_swap.hpp"
#include "backends/kernel_swap_rows.hpp"

namespace ff::kernel {

template <class Isa>
consteval SerialKernels serial_kernels(decltype(SerialKernels::expand_key) expand) {
  static_assert(lanes<Isa> == 2);
  return {expand, encrypt_block<Isa>, feistel_one<Isa>};
}

template <class Isa>
constexpr RowKernels row_kernels = {expand_row_keys<Isa>, encrypt_rows<Isa>, derive_swap_keys<Isa>,
                                    swap_or_not_rows<Isa>, compress_blake2b<Isa>};

template <class Isa>
consteval BatchKernels batch_kernels() {
  const RowKernels* rows = nullptr;
  if constexpr (requires { &Isa::substitute; }) rows = &row_kernels<Isa>;
  return {encrypt_blocks<Isa>, feistel_tile<Isa>, swap_or_not<Isa>, sweep<Isa>, parse_decimal<Isa>,
          print_decimal<Isa>,  split_words<Isa>,  join_words<Isa>,  rows};
}

}  // namespace ff::kernel
