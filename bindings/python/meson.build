python = import('python').find_installation()
module_deps = [python.dependency(include_type: 'system'), dependency('pybind11', include_type: 'system')]

# The library goes inside the extension, so a wheel needs no libffperm on the system.
python.extension_module(
  '_native',
  files(
    'native/boundary.cpp',
    'native/cipher.cpp',
    'native/columns.cpp',
    'native/ff1.cpp',
    'native/key.cpp',
    'native/module.cpp',
    'native/objects.cpp',
    'native/values.cpp',
  ),
  dependencies: [ffperm_static_dep, module_deps],
  gnu_symbol_visibility: 'inlineshidden',
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  subdir: 'ffperm',
  install: true,
  install_tag: 'python-runtime',
)

subdir('scan')

install_subdir(
  'ffperm',
  install_dir: python.get_install_dir(pure: false),
  exclude_directories: '__pycache__',
  install_tag: 'python-runtime',
)
