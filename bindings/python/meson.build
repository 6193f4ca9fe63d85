python = import('python').find_installation()

# The library goes inside the extension, so a wheel needs no libffperm on the system.
python.extension_module(
  '_native',
  files(
    'native/boundary.cpp',
    'native/cipher.cpp',
    'native/ff1.cpp',
    'native/key.cpp',
    'native/module.cpp',
    'native/scan/csv.cpp',
    'native/scan/json.cpp',
    'native/scan/json_strings.cpp',
    'native/scan/spans.cpp',
    'native/scanning.cpp',
  ),
  dependencies: [
    ffperm_static_dep,
    python.dependency(include_type: 'system'),
    dependency('pybind11', include_type: 'system'),
  ],
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  subdir: 'ffperm',
  install: true,
  install_tag: 'python-runtime',
)

install_subdir(
  'ffperm',
  install_dir: python.get_install_dir(pure: false),
  exclude_directories: '__pycache__',
  install_tag: 'python-runtime',
)
