pg_config = find_program(get_option('pg_config'))
pg = {}
foreach name : ['includedir-server', 'pkglibdir', 'sharedir', 'cppflags']
  pg += {name: run_command(pg_config, '--' + name, check: true).stdout().strip()}
endforeach

# A server that was built against glibc before 2.26, as conda-forge's is, includes this header.
# Later versions have its declarations in locale.h, so an empty one will do.
if not meson.get_compiler('c').has_header('xlocale.h')
  configure_file(output: 'xlocale.h', configuration: configuration_data())
endif

# The library goes inside the module, so the server needs no libffperm.
shared_module(
  'ffperm',
  files(
    'access.c',
    'ciphers.c',
    'convert.c',
    'functions.c',
    'literals.c',
    'module.c',
    'secret_file.c',
    'types.c',
    'utf8.c',
  ),
  name_prefix: '',
  c_args: [
    ['-isystem', pg['includedir-server'], pg['cppflags'].split()],
    # The server's own code is compiled with these, and its headers assume them.
    ['-fwrapv', '-fno-strict-aliasing'],
    # Its macros use GNU extensions, and mix signs.
    ['-Wno-pedantic', '-Wno-sign-conversion'],
  ],
  dependencies: ffperm_static_dep,
  link_args: cpp.get_supported_link_arguments('-Wl,--exclude-libs,ALL'),
  override_options: ['c_std=gnu11', 'unity=off'],
  install: true,
  install_dir: pg['pkglibdir'],
  install_tag: 'postgres',
)

install_data(
  'ffperm.control',
  'ffperm--1.1.0.sql',
  'ffperm--1.1.0--1.2.0.sql',
  install_dir: pg['sharedir'] / 'extension',
  install_tag: 'postgres',
)
