parts += static_library(
  'ffperm_formats',
  files(
    'card.cpp',
    'cipher.cpp',
    'digits.cpp',
    'keyring.cpp',
    'number.cpp',
    'numerals.cpp',
    'spec.cpp',
  ),
  kwargs: part_settings,
)
