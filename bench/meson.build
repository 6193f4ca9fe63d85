# Linked as users link it: against the shared library, through the C API.
executable(
  'ffperm_bench',
  files('ff1.cpp', 'keys.cpp', 'limit.cpp', 'main.cpp'),
  cpp_args: host_machine.cpu_family() == 'aarch64' ? kernel_flags['armv8'] : [],
  dependencies: [
    ffperm_dep,
    dependency('benchmark', include_type: 'system'),
    dependency('libcrypto', include_type: 'system'),
  ],
)
