# For scripts/cross and scripts/sanitize, whose builds run only a few suites.
executable(
  'print_backends',
  'print_backends.cpp',
  dependencies: ffperm_static_dep,
  build_by_default: false,
)

if get_option('test_subset').length() > 0
  subset_sources = []
  foreach source : test_sources
    text = import('fs').read(source)
    wanted = not text.contains('\nTEST')  # a helper
    foreach word : get_option('test_subset')
      wanted = wanted or text.contains(word)
    endforeach
    subset_sources += wanted ? [source] : []
  endforeach
  executable('ffperm_subset', subset_sources, kwargs: test_settings)
endif
