# A program of its own, because it replaces the allocators.
fault_sources = files(
  '../helpers/backends.cpp',
  '../helpers/values.cpp',
  'allocation_failure_test.cpp',
  'footprint_test.cpp',
  'fork_test.cpp',
  'heap.cpp',
  'old_caller_test.cpp',
  'result_cache_test.cpp',
)
test('faults', executable('ffperm_faults', fault_sources, kwargs: test_settings), timeout: 600)

# A program of its own, because the order of exit handlers depends on what ran first.
at_exit = executable('ffperm_at_exit', 'at_exit.cpp', dependencies: ffperm_static_dep)
foreach first : ['ffperm', 'openssl']
  test('at_exit_' + first + '_first', at_exit, args: first)
endforeach
