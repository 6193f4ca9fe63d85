parts += static_library(
  'ffperm_values',
  files(
    'cell_cipher.cpp',
    'cells.cpp',
    'columns.cpp',
    'conversion.cpp',
    'numbers.cpp',
    'result_type.cpp',
    'scaled_ints.cpp',
    'times.cpp',
    'type.cpp',
    'typed_text.cpp',
  ),
  kwargs: part_settings,
)
