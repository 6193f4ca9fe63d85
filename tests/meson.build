test_settings = {
  'dependencies': [
    ffperm_static_dep,
    dependency('gtest', main: true, include_type: 'system'),
    dependency('nlohmann_json', include_type: 'system'),
  ],
  'include_directories': [lib_include, include_directories('.')],
  'cpp_args': '-DFFPERM_VECTORS="@0@"'.format(meson.current_source_dir() / 'vectors'),
  # The code under test is optimised; the tests themselves only need to compile quickly.
  'override_options': ['optimization=1'],
}

test_sources = files(
  'backends/aes_test.cpp',
  'backends/feistel_test.cpp',
  'capi/batch_test.cpp',
  'capi/cpp_header_test.cpp',
  'capi/ff1_contract_test.cpp',
  'capi/iterating_contract_test.cpp',
  'capi/making_contract_test.cpp',
  'capi/threads_test.cpp',
  'capi/vectors_test.cpp',
  'cycles/coded_permutation_test.cpp',
  'cycles/drawing_test.cpp',
  'helpers/backends.cpp',
  'helpers/contract.cpp',
  'helpers/reference_ff1.cpp',
  'helpers/reference_permutation.cpp',
  'helpers/test_ff1.cpp',
  'helpers/test_key.cpp',
  'helpers/values.cpp',
  'helpers/vectors.cpp',
  'key/exhaustive_test.cpp',
  'key/intermediates_test.cpp',
  'key/permutation_test.cpp',
  'key/secret_file_test.cpp',
  'key/secret_test.cpp',
  'prp/ff1_test.cpp',
  'prp/ff1_text_test.cpp',
  'prp/prp_test.cpp',
  'support/big_test.cpp',
  'support/cache_test.cpp',
  'support/modulus_test.cpp',
  'support/parallel_test.cpp',
  'support/text_test.cpp',
  'support/wiped_test.cpp',
)
subdir('ranking')
subdir('formats')
subdir('cipher')
subdir('values')
subdir('theory')

test('ffperm', executable('ffperm_tests', test_sources, kwargs: test_settings), timeout: 600)
