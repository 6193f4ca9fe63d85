# The JDK, Maven and the jar. Source it after common.sh.

# need_jdk: sets JAVA_HOME to a JDK of 17 or later, which Spark 4, Kafka 4 and Checkstyle need.
need_jdk() {
  local home=${JAVA_HOME:-} javac
  if [ -z "$home" ] && javac=$(command -v javac); then
    home=$(dirname "$(dirname "$(realpath "$javac")")")
  fi
  if ! [[ -n $home && $("$home/bin/javac" -version 2>&1) =~ javac\ ([0-9]+) ]] ||
    ((BASH_REMATCH[1] < 17)); then
    need_packages openjdk-17-jdk-headless
    home=/usr/lib/jvm/java-17-openjdk-$(dpkg --print-architecture)
  fi
  export JAVA_HOME=$home PATH=$home/bin:$PATH
}

need_maven() {
  need_jdk
  command -v mvn >/dev/null || need_packages maven
  # Maven's runs are too short to gain from the optimising compiler.
  export MAVEN_OPTS="-XX:TieredStopAtLevel=1 -XX:+UseSerialGC ${MAVEN_OPTS:-}"
}

# bundle_library ARCHITECTURE: builds the native library as scripts/wheel builds a wheel's, and puts
# it with its licences where pom.xml looks. Requires zig.sh.
bundle_library() {
  local tools=$root/build/zig/$1 bundled=$root/build/java/bundled licence
  need_sysroot "$1"
  write_toolchain "$tools" "$1" linux linux-gnu.2.28
  configure "java/$1" --cross-file "$tools/cross.ini" -Djdk="$JAVA_HOME" -Dcpp_link_args=-s
  quietly meson compile -C "$root/build/java/$1" ffperm_jni
  install -D -m 644 -t "$bundled/org/ffperm/internal/linux-$1" \
    "$root/build/java/$1/bindings/java/native/libffperm_jni.so"
  bundled_licences | while read -r licence; do
    install -D -m 644 -t "$bundled/META-INF/licenses/${licence%%=*}" "${licence#*=}"
  done
}
