# Cross-compiling with Zig, which is Clang with the C libraries of many systems, old ones included.
# Source it after common.sh. It needs the Python package ziglang.
source "$(dirname "${BASH_SOURCE[0]}")/sysroot.sh"

# need_sysroot ARCHITECTURE: sets `sysroot` to a folder with the headers and static libraries of
# OpenSSL and libsodium. For the other architecture it also has a Python that qemu can run.
need_sysroot() {
  local packages=(libssl-dev libsodium-dev)
  sysroot=$root/build/zig/sysroot-$1
  [ ! -f "$sysroot/.ready" ] || return 0
  [ "$1" = "$native" ] || packages+=(python3 libpython3-dev libstdc++6)
  # The C library's headers must be Zig's, which declare only what the old glibc has.
  skipped_packages='@(libc6|linux-libc|libcrypt)-dev_*' unpack_packages "$1" "$sysroot" "${packages[@]}"
  # Debian's shared libraries ask for Debian's glibc. Its static ones take the one they are linked to.
  rm "$sysroot/usr/lib/$1-linux-gnu"/lib{crypto,sodium}.so
  touch "$sysroot/.ready"
}

zig_folder() { python -c 'import ziglang; print(ziglang.__path__[0])'; }

# bundled_licences: prints NAME=FILE for each licence of what is linked in. Requires need_sysroot.
bundled_licences() {
  local zig
  zig=$(zig_folder)
  printf '%s\n' "OpenSSL=$(echo "$sysroot"/usr/share/doc/libssl3*/copyright)" \
    OpenSSL=/usr/share/common-licenses/Apache-2.0 \
    "libsodium=$(echo "$sysroot"/usr/share/doc/libsodium[0-9]*/copyright)" \
    "LLVM-libcxx=$zig/lib/libcxx/LICENSE.TXT" "LLVM-libcxxabi=$zig/lib/libcxxabi/LICENSE.TXT" \
    "LLVM-libunwind=$zig/lib/libunwind/LICENSE.TXT" "Zig-compiler-rt=$zig/LICENSE"
}

# write_program PATH: makes a shell script of standard input.
write_program() {
  { echo '#!/usr/bin/env bash' && cat; } >"$1"
  chmod +x "$1"
}

# write_toolchain FOLDER ARCHITECTURE SYSTEM ZIG_SYSTEM: writes the compilers, and FOLDER/cross.ini for
# meson. Requires need_sysroot.
write_toolchain() {
  local folder=$1 zig tool
  zig=$(zig_folder)/zig
  mkdir -p "$folder"
  for tool in cc c++; do
    # Zig spells ARM's extensions in -mcpu.
    write_program "$folder/$tool" <<PROGRAM
export ZIG_GLOBAL_CACHE_DIR='$root/build/zig/cache' ZIG_LOCAL_CACHE_DIR='$root/build/zig/cache'
exec '$zig' $tool -target $2-$4 "\${@/#-march=armv8-a+/-mcpu=baseline+}"
PROGRAM
  done
  cat >"$folder/cross.ini" <<INI
[binaries]
c = '$folder/cc'
cpp = '$folder/c++'
ar = ['$zig', 'ar']
pkg-config = 'pkg-config'
[properties]
needs_exe_wrapper = true
sys_root = '$sysroot'
pkg_config_libdir = '$sysroot/usr/lib/$2-linux-gnu/pkgconfig'
[built-in options]
cpp_args = ['-g0', '-isystem', '$sysroot/usr/include', '-isystem', '$sysroot/usr/include/$2-linux-gnu']
[host_machine]
system = '$3'
cpu_family = '$2'
cpu = '$2'
endian = 'little'
INI
}
