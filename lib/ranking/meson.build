parts += static_library(
  'ffperm_ranking',
  files(
    'digit_strings.cpp',
    'format.cpp',
    'rank.cpp',
    'regex/automaton.cpp',
    'regex/graph.cpp',
    'regex/language.cpp',
    'regex/pattern.cpp',
  ),
  kwargs: part_settings,
)
