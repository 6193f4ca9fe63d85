# With -Dlibfuzzer=true these are fuzzers. Either way, each replays its seeds as a test.
fuzz_settings = {
  'dependencies': ffperm_static_dep,
  'include_directories': [lib_include, include_directories('../tests', '../bindings/python')],
  'override_options': ['optimization=1'],
}

fuzz_support = static_library(
  'fuzz_support',
  '../tests/helpers/reference_ff1.cpp',
  '../tests/helpers/test_key.cpp',
  '../tests/helpers/values.cpp',
  get_option('libfuzzer') ? [] : 'replay.cpp',
  kwargs: fuzz_settings,
)

scanners = []
foreach name : ['csv', 'escapes', 'json', 'json_strings', 'spans']
  scanners += files('../bindings/python/scan' / name + '.cpp')
endforeach

foreach name : ['calls', 'ff1', 'formats', 'permutation', 'scanners', 'values']
  target = executable(
    name,
    name + '.cpp',
    name == 'scanners' ? scanners : [],
    link_with: fuzz_support,
    link_args: get_option('libfuzzer') ? '-fsanitize=fuzzer' : [],
    kwargs: fuzz_settings,
  )
  seeds = meson.current_source_dir() / 'seeds' / name
  test('seeds of ' + name, target, args: get_option('libfuzzer') ? ['-runs=0', seeds] : seeds)
endforeach
