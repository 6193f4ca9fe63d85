# Debian's libraries for either architecture, unpacked under build/. Source it after common.sh.
# They come from the machine's apt sources. Ubuntu serves the other architecture from another
# mirror: name a sources.list file for that in FFPERM_CROSS_SOURCES.
command -v apt-get >/dev/null || die "$0 needs Debian or Ubuntu"

native=$(uname -m)
case $native in
  x86_64) foreign=aarch64 ;;
  aarch64) foreign=x86_64 ;;
  *) die "$0 runs on x86-64 and AArch64" ;;
esac

# unpack_packages ARCHITECTURE FOLDER PACKAGE...: unpacks the packages, with all that they need.
# apt works on a state folder of its own, so the machine's packages and architectures stay as they
# are.
unpack_packages() {
  local debian=amd64 folder=$2 state=$2/apt package
  [ "$1" = x86_64 ] || debian=arm64
  say "unpacking $debian libraries in ${folder#"$root/"}"
  local apt=(apt-get -qq -o "Dir::State=$state" -o "Dir::State::status=$state/status"
    -o "Dir::Cache=$state" -o "APT::Architecture=$debian" -o "APT::Architectures=$debian")
  mkdir -p "$state"/{lists,archives}/partial "$state/none"
  touch "$state/status"
  if [ "$1" = $foreign ] && [ -n "${FFPERM_CROSS_SOURCES:-}" ]; then
    apt+=(-o "Dir::Etc::SourceList=$(realpath "$FFPERM_CROSS_SOURCES")"
      -o "Dir::Etc::SourceParts=$state/none")
  fi
  quietly "${apt[@]}" update || true # a source of other software may lack that architecture
  quietly "${apt[@]}" install -y --download-only --no-install-recommends "${@:3}" ||
    die "no $debian libraries; name a sources.list that has them in FFPERM_CROSS_SOURCES"
  for package in "$state"/archives/*.deb; do
    # shellcheck disable=SC2053 # a pattern
    [[ ${package##*/} == ${skipped_packages:-} ]] || dpkg-deb -x "$package" "$folder"
  done
  rm -r "$state"
}
