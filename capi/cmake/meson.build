# Plain templates, since meson's cmake module needs CMake on the machine that builds the library.
up_to_prefix = []
foreach part : get_option('libdir').split('/')
  up_to_prefix += '..'
endforeach

foreach name : ['ffperm-config.cmake', 'ffperm-config-version.cmake']
  configure_file(
    input: name + '.in',
    output: name,
    format: 'cmake@',
    configuration: {
      'version': meson.project_version(),
      'libdir_to_includedir': '/'.join(up_to_prefix) / get_option('includedir'),
    },
    install_dir: get_option('libdir') / 'cmake' / 'ffperm',
    install_tag: 'devel',
  )
endforeach
