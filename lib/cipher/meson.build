parts += static_library(
  'ffperm_cipher',
  files(
    'batch.cpp',
    'cached_batch.cpp',
    'cipher.cpp',
    'keyring.cpp',
    'permuter.cpp',
    'piece_batch.cpp',
    'placeholders.cpp',
    'result_cache.cpp',
    'shift.cpp',
    'spec.cpp',
  ),
  kwargs: part_settings,
)
