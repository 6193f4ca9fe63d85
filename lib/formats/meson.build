parts += static_library(
  'ffperm_formats',
  files(
    'alphabet.cpp',
    'card.cpp',
    'date.cpp',
    'digits.cpp',
    'integer.cpp',
    'ip.cpp',
    'regex.cpp',
    'text.cpp',
    'uuid.cpp',
  ),
  kwargs: part_settings,
)
