capi = static_library(
  'ffperm_capi',
  files(
    'boundary.cpp',
    'cipher.cpp',
    'cycles.cpp',
    'ff1.cpp',
    'iterate.cpp',
    'key.cpp',
    'library.cpp',
    'secret.cpp',
    'status.cpp',
    'values.cpp',
  ),
  include_directories: public_include,
  kwargs: part_settings,
)
parts += capi

libffperm_static = static_library(
  'ffperm',
  link_whole: parts,
  dependencies: native_deps,
  install: true,
)
ffperm_static_dep = declare_dependency(
  include_directories: public_include,
  link_with: libffperm_static,
  dependencies: native_deps,
)

# Hidden visibility does not cover the standard library's templates; the version script does.
exports = files('exports.map')
libffperm = shared_library(
  'ffperm',
  link_whole: parts,
  dependencies: native_deps,
  link_args: cpp.get_supported_link_arguments(
    '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
  ),
  link_depends: exports,
  version: meson.project_version(),
  install: true,
)
ffperm_dep = declare_dependency(include_directories: public_include, link_with: libffperm)
meson.override_dependency('ffperm', ffperm_dep)

install_headers('../include/ffperm.h', '../include/ffperm.hpp')
import('pkgconfig').generate(
  libffperm,
  description: 'Format-preserving encryption with fast-forward permutations',
  libraries_private: [host_machine.system() == 'darwin' ? '-lc++' : '-lstdc++', '-lm', '-pthread'],
  requires_private: ['libcrypto', 'libsodium'],
)
subdir('cmake')
