project(
  'ffperm',
  'c',
  'cpp',
  version: '1.2.0',
  meson_version: '>=0.61',
  default_options: [
    'buildtype=release',
    'c_std=c99',
    'cpp_std=c++20',
    'warning_level=3',
    'b_ndebug=if-release',
    # Most compile time goes to headers and templates that the files of a target share.
    'unity=on',
    'unity_size=20',
  ],
)

cpp = meson.get_compiler('cpp')
if cpp.sizeof('void*') != 8 or host_machine.endian() != 'little'
  error('ffperm needs a 64-bit little-endian CPU')
endif
add_project_arguments(
  cpp.get_supported_arguments('-Wconversion', '-Wshadow', '-Wcast-qual'),
  language: ['c', 'cpp'],
)

if get_option('libfuzzer')
  add_project_arguments(
    '-fsanitize=fuzzer-no-link',
    '-fsanitize-coverage-ignorelist=' + meson.current_source_dir() / 'fuzz/unguided.txt',
    language: 'cpp',
  )
endif

native_deps = [
  dependency('libcrypto', version: '>=1.1.1', include_type: 'system'),
  dependency('libsodium', version: '>=1.0.18', include_type: 'system'),
  dependency('threads'),
]
public_include = include_directories('include')

subdir('lib')
subdir('capi')

if get_option('python')
  subdir('bindings/python')
endif
if get_option('postgres')
  subdir('bindings/postgres')
endif
if get_option('jdk') != ''
  subdir('bindings/java/native')
endif
if get_option('tests')
  subdir('tests')
  subdir('tests/faults')
  subdir('tests/subset')
  subdir('tests/timing')
  subdir('fuzz')
endif
if get_option('benchmarks')
  subdir('bench')
endif
