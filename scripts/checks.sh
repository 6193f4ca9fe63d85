# What scripts/cross, scripts/sanitize and scripts/fuzz share. Source it in place of common.sh.
source "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# run_suites FILTER COMMAND...: runs the matching tests of a GoogleTest program, and prints their
# count. GoogleTest itself passes when nothing matches.
run_suites() {
  local output
  output=$("${@:2}" --gtest_brief=1 "--gtest_filter=$1" 2>&1) || die "$output"
  grep -E '^\[  PASSED  \] [1-9]' <<<"$output" || die "no test matches $1"
}

# configure_clang NAME FLAGS OPTION...: sets up build/NAME for Clang, with warnings as errors and
# with those flags for compiling and linking.
configure_clang() {
  need_toolchain
  need_test_libraries
  need_packages clang llvm # llvm puts names and lines in a sanitizer's reports
  compgen -G "$(clang -print-resource-dir)/lib/*/libclang_rt.fuzzer*" >/dev/null ||
    need_packages libclang-rt-dev
  # Clang links a sanitizer's runtime into programs only, so the shared library has undefined symbols.
  CC=clang CXX=clang++ configure "$1" -Dtests=true -Dwerror=true -Dbuildtype=plain -Db_ndebug=false \
    -Db_lundef=false "-Dcpp_args=-O1 -gline-tables-only $2" "-Dcpp_link_args=$2" "${@:3}"
}

# One build under ASan and UBSan serves both the tests and the fuzzers.
configure_asan() {
  configure_clang asan '-fsanitize=address,undefined -fno-sanitize-recover=all -D_GLIBCXX_ASSERTIONS' \
    -Dlibfuzzer=true
  export UBSAN_OPTIONS=print_stacktrace=1
}
