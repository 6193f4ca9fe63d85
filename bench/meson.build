# Linked as users link it: against the shared library, through the C API.
bench_deps = [
  ffperm_dep,
  dependency('benchmark', include_type: 'system'),
  dependency('libcrypto', include_type: 'system'),
]
executable(
  'ffperm_bench',
  files('ff1.cpp', 'keys.cpp', 'limit.cpp', 'main.cpp'),
  cpp_args: kernel_flags.get('armv8', []),
  dependencies: bench_deps,
)
executable('ffperm_bench_calls', 'calls.cpp', dependencies: ffperm_dep)
executable('ffperm_bench_timing', 'timing.cpp', dependencies: bench_deps)

# This one times a part of the library that no call shows alone.
executable(
  'ffperm_bench_ranking',
  'ranking.cpp',
  include_directories: lib_include,
  dependencies: [ffperm_static_dep, dependency('benchmark', include_type: 'system')],
)
