pg_config = find_program('pg_config')
pg = {}
foreach name : ['includedir-server', 'pkglibdir', 'sharedir', 'cppflags']
  pg += {name: run_command(pg_config, '--' + name, check: true).stdout().strip()}
endforeach

# The library goes inside the module, so the server needs no libffperm.
shared_module(
  'ffperm',
  files(
    'access.c',
    'ciphers.c',
    'convert.c',
    'functions.c',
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
    # Its macros use GNU extensions.
    '-Wno-pedantic',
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
  install_dir: pg['sharedir'] / 'extension',
  install_tag: 'postgres',
)
