parts += static_library(
  'ffperm_cipher',
  files(
    'batch.cpp',
    'cipher.cpp',
    'keyring.cpp',
    'permuter.cpp',
    'placeholders.cpp',
    'spec.cpp',
  ),
  kwargs: part_settings,
)
