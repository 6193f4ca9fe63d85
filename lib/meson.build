lib_include = include_directories('.')

part_settings = {
  'dependencies': [native_deps, declare_dependency(include_directories: lib_include)],
  'gnu_symbol_visibility': 'inlineshidden',
  'pic': true,
}

parts = [
  static_library(
    'ffperm_core',
    files(
      'backends/backend.cpp',
      'backends/evp_aes.cpp',
      'backends/half_modulus.cpp',
      'cycles/shape.cpp',
      'key/derivation.cpp',
      'key/family.cpp',
      'key/key.cpp',
      'key/permutation.cpp',
      'key/secret.cpp',
      'prp/cycle_walk.cpp',
      'prp/feistel.cpp',
      'prp/ff1.cpp',
      'prp/ff1_decimal.cpp',
      'prp/ff1_text.cpp',
      'prp/sometimes_recurse.cpp',
      'support/parallel.cpp',
      'support/symbol_table.cpp',
      'support/utf8.cpp',
      'support/wiped.cpp',
    ),
    kwargs: part_settings,
  ),
  # These make no timing claim, so tests/timing lets them divide.
  static_library(
    'ffperm_vartime',
    files(
      'key/one_offs.cpp',
      'key/row_hasher.cpp',
      'key/secret_file.cpp',
      'prp/lockstep.cpp',
      'prp/sometimes_recurse_rows.cpp',
      'support/big.cpp',
    ),
    kwargs: part_settings,
  ),
]

# One target for each instruction set. backends/backend.cpp checks the CPU for all that these enable.
kernel_flags = {'openssl': []}
if host_machine.cpu_family() == 'x86_64'
  vaes = ['-maes', '-mvaes', '-mavx2', '-mbmi2']
  kernel_flags += {
    'aesni': ['-maes', '-msse4.1'],
    'vaes_avx2': vaes,
    'vaes_avx512': vaes + ['-mavx512f', '-mavx512bw', '-mavx512dq', '-mavx512vbmi'],
  }
elif host_machine.cpu_family() == 'aarch64'
  kernel_flags += {'armv8': ['-march=armv8-a+crypto']}
endif

foreach name, flags : kernel_flags
  parts += static_library(
    'ffperm_kernels_' + name,
    'backends' / name + '.cpp',
    cpp_args: flags,
    override_options: ['unity=off'],
    kwargs: part_settings,
  )
endforeach

subdir('ranking')
subdir('formats')
subdir('cipher')
subdir('values')
