# The JDK's headers are the same on every 64-bit CPU, so this machine's serve a cross build too.
jni_include = get_option('jdk') / 'include'

shared_library(
  'ffperm_jni',
  files('cipher.cpp', 'ff1.cpp', 'key.cpp', 'secret.cpp'),
  cpp_args: ['-isystem', jni_include, '-isystem', jni_include / host_machine.system()],
  dependencies: ffperm_static_dep,
  link_args: cpp.get_supported_link_arguments(
    '-Wl,--version-script=' + meson.current_source_dir() / 'exports.map',
    # The JVM unloads a library with its class loader, but threads still run its destructors later.
    '-Wl,-z,nodelete',
  ),
  link_depends: 'exports.map',
)
