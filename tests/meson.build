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
  'capi/batch_test.cpp',
  'capi/vectors_test.cpp',
  'helpers/backends.cpp',
  'helpers/reference_ff1.cpp',
  'helpers/test_key.cpp',
  'helpers/values.cpp',
  'helpers/vectors.cpp',
  'key/intermediates_test.cpp',
)
subdir('formats')
subdir('theory')

test('ffperm', executable('ffperm_tests', test_sources, kwargs: test_settings), timeout: 600)
