parts += static_library(
  'ffperm_cipher',
  files(
    'batch.cpp',
    'cipher.cpp',
    'keyring.cpp',
    'placeholders.cpp',
    'spec.cpp',
  ),
  kwargs: part_settings,
)
