# For scripts/timing.
executable('ffperm_taint', 'taint.cpp', dependencies: ffperm_static_dep, build_by_default: false)
static_library('planted', 'planted.cpp', build_by_default: false)
