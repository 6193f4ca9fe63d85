# What the scripts share: installing what they need, and building. Source it from bash.
# Progress goes to standard error, so that a script's own output can be piped.
set -euo pipefail

root=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
venv=$root/.venv
prefix=$root/build/prefix # where `build` installs the C library and the Python package

say() { printf '== %s\n' "$*" >&2; }
die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

as_root() {
  if [ "$(id -u)" = 0 ]; then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "run this as root, then try again: $*"
  fi
}

# Whether the machine has what a Debian package provides, for systems without dpkg.
provided() {
  case $1 in
    g++) command -v c++ ;;
    libssl-dev) pkg-config --exists libcrypto ;;
    libsodium-dev) pkg-config --exists libsodium ;;
    libgtest-dev) pkg-config --exists gtest ;;
    libbenchmark-dev) pkg-config --exists benchmark ;;
    nlohmann-json3-dev) pkg-config --exists nlohmann_json ;;
    # The client's headers bring a pg_config too, so it proves neither of these.
    postgresql) [ -x "$(pg_config --bindir)/postgres" ] ;;
    postgresql-server-dev-all) [ -f "$(pg_config --includedir-server)/postgres.h" ] ;;
    python3-venv) python3 -c 'import ensurepip, venv' ;;
    python3-dev) [ -f "$(python3 -c 'import sysconfig; print(sysconfig.get_path("include"))')/Python.h" ] ;;
    *) command -v "$1" ;;
  esac >/dev/null 2>&1
}

# need_packages NAME...: installs the missing Debian packages; on other systems, names them.
need_packages() {
  local name missing=()
  if ! command -v apt-get >/dev/null; then
    for name; do provided "$name" || missing+=("$name"); done
    [ ${#missing[@]} = 0 ] || die "install your system's equivalents of: ${missing[*]}"
    return
  fi
  for name; do
    provided "$name" || [[ $(dpkg-query -W -f '${Status}' "$name" 2>/dev/null) == *' installed' ]] ||
      missing+=("$name")
  done
  [ ${#missing[@]} != 0 ] || return 0
  say "installing with apt-get: ${missing[*]}"
  as_root apt-get update -qq >&2 </dev/null
  as_root env DEBIAN_FRONTEND=noninteractive \
    apt-get install -y -qq --no-install-recommends "${missing[@]}" >&2 </dev/null
}

# need_python GROUP...: installs those dependency groups of pyproject.toml into $venv.
need_python() {
  local group stamp
  if [ ! -f "$venv/.ready" ]; then
    say "making a Python environment in ${venv#"$root/"}"
    "${python:-python3}" -m venv "$venv" >&2
    "$venv/bin/python" -m pip install -q 'pip>=25.1' >&2
    touch "$venv/.ready"
  fi
  for group; do
    stamp=$venv/.group-$group-$(cksum <"$root/pyproject.toml" | cut -d' ' -f1)
    [ ! -f "$stamp" ] || continue
    say "installing $(sed -n "/^\[dependency-groups\]/,/^$/s/^$group = //p" "$root/pyproject.toml")"
    "$venv/bin/python" -m pip install -q --group "$root/pyproject.toml:$group" >&2
    touch "$stamp"
  done
  export PATH=$venv/bin:$PATH
}

need_system_toolchain() {
  need_packages g++ pkg-config libssl-dev libsodium-dev python3 python3-venv python3-dev
}

need_toolchain() {
  need_system_toolchain
  need_python build
}

need_test_libraries() { need_packages libgtest-dev nlohmann-json3-dev; }

# quietly COMMAND...: shows the command's output only if it fails.
quietly() {
  local output
  output=$("$@" 2>&1 </dev/null) || {
    printf '%s\n' "$output" >&2
    return 1
  }
}

# together COMMAND...: runs these command lines side by side, and fails if any does.
together() {
  local line job jobs=() status=0
  for line; do
    eval "$line" &
    jobs+=($!)
  done
  for job in "${jobs[@]}"; do wait "$job" || status=$?; done
  return $status
}

# configure NAME OPTION...: sets up build/NAME, or adds the options to it. In CI, warnings are errors.
configure() {
  local directory=$root/build/$1
  shift
  set -- "-Dwerror=$([ -n "${CI:-}" ] && echo true || echo false)" "$@"
  if [ ! -f "$directory/build.ninja" ]; then
    say "building in ${directory#"$root/"}"
    quietly meson setup "$directory" "$root" "$@"
  elif [ "$(cat "$directory/.options" 2>/dev/null)" != "$*" ]; then
    quietly meson setup --reconfigure "$directory" "$root" "$@"
  fi
  printf '%s' "$*" >"$directory/.options"
}

# install_package NAME OPTION...: builds the library and the Python package in build/NAME, installs
# both under $prefix, and points the environment there.
install_package() {
  configure "$1" -Dprefix="$prefix" -Dlibdir=lib -Dpython=true \
    -Dpython.platlibdir=python -Dpython.purelibdir=python "${@:2}"
  quietly meson install -C "$root/build/$1" --only-changed
  export PYTHONPATH=$prefix/python PKG_CONFIG_PATH=$prefix/lib/pkgconfig${PKG_CONFIG_PATH:+:$PKG_CONFIG_PATH}
}

# build OPTION...: the same for build/main and build/prefix, which most scripts share.
build() {
  need_toolchain
  install_package main "$@"
}

# Builds the extension in build/postgres, and installs it below build/postgres/staged. It is for the
# server that $PG_CONFIG belongs to, or else the system's.
build_postgres() {
  [ -n "${PG_CONFIG:-}" ] || need_packages postgresql postgresql-server-dev-all
  local program
  program=$(command -v "${PG_CONFIG:-pg_config}") || die "PG_CONFIG names no program: $PG_CONFIG"
  PG_CONFIG=$(realpath -s "$program")
  export PG_CONFIG
  configure postgres -Dpostgres=true -Dpg_config="$PG_CONFIG"
  rm -rf "$root/build/postgres/staged"
  quietly meson install -C "$root/build/postgres" --tags postgres --destdir staged
}
