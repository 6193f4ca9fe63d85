# A program of its own, because it replaces the allocators.
fault_sources = files(
  '../helpers/backends.cpp',
  'allocation_failure_test.cpp',
  'footprint_test.cpp',
  'fork_test.cpp',
  'heap.cpp',
  'old_caller_test.cpp',
)
test('faults', executable('ffperm_faults', fault_sources, kwargs: test_settings), timeout: 600)
