parts += static_library(
  'ffperm_cipher',
  files(
    'batch.cpp',
    'cipher.cpp',
    'keyring.cpp',
    'permuter.cpp',
    'piece_batch.cpp',
    'placeholders.cpp',
    'shift.cpp',
    'spec.cpp',
  ),
  kwargs: part_settings,
)
