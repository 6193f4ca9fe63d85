"""Programs outside the checkout build against the installed library, and run."""

import datetime as dt
import json
import re
from pathlib import Path

import pytest
from programs import build, run

import ffperm

VECTORS = json.loads((Path(__file__).parents[1] / "vectors" / "format-v1.json").read_text())
VECTOR = next(v for v in VECTORS if (v["n"], v["shape"], v["tweak"]) == (str(10**16), "random", ""))
SECRET = ", ".join(map(str, bytes.fromhex(VECTOR["secret"])))
X, M, Y = (VECTOR["cases"][0][name] for name in "xmy")

# The refusal throws and catches inside the library, which needs the C++ run time to be linked.
C_PROGRAM = f"""
#include <ffperm.h>
#include <inttypes.h>
#include <stdio.h>

int main(void) {{
  const uint8_t secret[] = {{{SECRET}}};
  const ff_options options = FF_OPTIONS_INIT;
  ff_key* key = NULL;
  uint64_t y = 0;
  if (ff_key_new(&key, secret, sizeof secret, 0, NULL) != FF_ERR_EMPTY_DOMAIN) return 1;
  if (ff_key_new(&key, secret, sizeof secret, {VECTOR["n"]}, &options) != FF_OK) return 2;
  if (ff_encrypt(key, {X}, {M}, &y) != FF_OK) return 3;
  ff_key_free(key);
  printf("%s %" PRIu64 "\\n", ff_version(), y);
  return 0;
}}
"""

CPP_PROGRAM = f"""
#include <ffperm.hpp>
#include <iostream>

int main() {{
  const std::uint8_t secret[] = {{{SECRET}}};
  const ffperm::Key key(secret, {VECTOR["n"]});
  std::cout << FF_VERSION << ' ' << key.encrypt({X}, {M}) << '\\n';
}}
"""

# The handler runs after the main thread's thread-local objects are gone.
AT_EXIT_PROGRAM = f"""
#include <ffperm.h>
#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static ff_key* key;

static void show(void) {{
  uint64_t y = 0;
  if (ff_encrypt(key, {X}, {M}, &y) == FF_OK) printf("%s %" PRIu64 "\\n", ff_version(), y);
}}

int main(void) {{
  const uint8_t secret[] = {{{SECRET}}};
  if (ff_key_new(&key, secret, sizeof secret, {VECTOR["n"]}, NULL) != FF_OK) return 1;
  show();
  return atexit(show);
}}
"""

CMAKE_PROJECT = """
cmake_minimum_required(VERSION 3.16)
project(user C)
find_package(ffperm 1.0 REQUIRED)
add_executable(program program.c)
target_link_libraries(program PRIVATE ffperm::ffperm)
"""

OUTPUT = f"{ffperm.__version__} {Y}\n"


def test_c99_with_pkg_config_alone(installed):
    program = build(C_PROGRAM)
    assert run(program) == OUTPUT
    assert "[libffperm.so.1]" in run("readelf", "--dynamic", program)


def test_c99_linked_statically(installed):
    try:
        build("int main(void) { return 0; }\n", static=True, packages=("libcrypto", "libsodium"))
    except AssertionError:
        pytest.skip("this system cannot link libcrypto and libsodium statically")
    program = build(C_PROGRAM, static=True)
    assert run(program) == OUTPUT
    assert "libffperm" not in run("readelf", "--dynamic", program)


def test_cpp_with_pkg_config_alone(installed):
    assert run(build(CPP_PROGRAM, "cpp")) == OUTPUT


def test_a_key_works_in_an_exit_handler(installed, backend):
    assert run(build(AT_EXIT_PROGRAM)) == OUTPUT * 2


def test_cmake_project(installed):
    Path("program.c").write_text(C_PROGRAM)
    Path("CMakeLists.txt").write_text(CMAKE_PROJECT)
    run("cmake", "-G", "Ninja", "-S", ".", "-B", "out", f"-DCMAKE_PREFIX_PATH={installed}")
    run("cmake", "--build", "out")
    assert run("out/program") == OUTPUT


def test_pkg_config_has_the_version(installed):
    assert run("pkg-config", "--modversion", "ffperm").strip() == ffperm.__version__


def test_the_library_exports_the_header_and_nothing_else(installed):
    header = (installed / "include" / "ffperm.h").read_text()
    declared = set(re.findall(r"^FF_API [^(]*\b(ff_\w+)\(", header, re.MULTILINE))
    symbols = run("nm", "--dynamic", "--defined-only", installed / "lib" / "libffperm.so")
    exported = set(re.findall(r"^\w+ [^A] (\w+)", symbols, re.MULTILINE))
    assert "ff_encrypt" in declared
    assert exported == declared


def test_the_typed_example_opens_a_secret_file_and_agrees_with_text(installed):
    root = Path(__file__).parents[2]
    secret_file = root / "tests" / "vectors" / "stored-v1.secret"
    output = run(build((root / "examples" / "typed.c").read_text()), secret_file)
    secret = ffperm.load_secret(secret_file)
    born = ffperm.Cipher(secret, "date:1900-01-01..2099-12-31", b"42").encrypt("1984-06-15")
    assert output.splitlines() == [
        f"day 5279 becomes {(dt.date.fromisoformat(born) - dt.date(1970, 1, 1)).days}",
        f"row 0 becomes {ffperm.Cipher(secret, 'int:1..10^9').encrypt('42')}",
        "row 1 is missing",
        "row 2 is refused",
    ]
