python.extension_module(
  '_scan',
  files('csv.cpp', 'escapes.cpp', 'json.cpp', 'json_strings.cpp', 'module.cpp', 'spans.cpp'),
  dependencies: module_deps,
  gnu_symbol_visibility: 'inlineshidden',
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  subdir: 'ffperm',
  install: true,
  install_tag: 'python-runtime',
)
