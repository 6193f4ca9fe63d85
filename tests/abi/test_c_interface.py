"""The shared library exports what ffperm.h declares, and ffperm.h keeps what was released."""

import subprocess

import pytest
from c_interface import HEADER, ROOT, breaks, functions

LIBRARY = ROOT / "build" / "prefix" / "lib" / "libffperm.so"


def test_the_exports_are_the_functions_of_the_header():
    table = subprocess.check_output(["nm", "-D", "--defined-only", LIBRARY], text=True)
    exported = {line.split()[-1] for line in table.splitlines()}
    assert "ff_encrypt" in exported
    assert exported == functions(HEADER)


def test_the_soname_is_unchanged():
    headers = subprocess.check_output(["objdump", "-p", LIBRARY], text=True).split()
    assert headers[headers.index("SONAME") + 1] == "libffperm.so.1"


def test_the_header_keeps_the_baseline(tmp_path):
    report = breaks(HEADER, tmp_path)
    assert not report, report


def edited(*edits):
    header = HEADER
    for old, new in edits:
        assert old in header
        header = header.replace(old, new, 1)
    return header


GROWN_OPTIONS = ("} ff_options;", "size_t later;\n} ff_options;")

BREAKS = {
    "function renamed": [("ff_status ff_rekey(", "ff_status ff_rekey2(")],
    "parameter narrowed": [("uint64_t x, int64_t m,", "uint64_t x, int32_t m,")],
    "parameter added": [("ff_key_free(ff_key* key", "ff_key_free(ff_key* key, int how")],
    "status renumbered": [("FF_ERR_RANGE = 20", "FF_ERR_RANGE = 99")],
    "status renamed": [("FF_ERR_RANGE = 20", "FF_ERR_OUTSIDE = 20")],
    "shape renumbered": [("FF_SHAPE_CYCLE = 1", "FF_SHAPE_CYCLE = 7")],
    "constant changed": [("FF_SALT_BYTES 16", "FF_SALT_BYTES 32")],
    "fixed struct grown": [("} ff_error;", "size_t later;\n} ff_error;")],
    "option inserted": [("  size_t run_count;", "size_t later;\nsize_t run_count;")],
    "option narrowed as the struct grows": [("uint32_t shape;", "uint16_t shape;"), GROWN_OPTIONS],
}

ADDITIONS = {
    "function": [("FF_API void ff_key_free(", "int ff_later(void);\nFF_API void ff_key_free(")],
    "status": [("} ff_status;", ", FF_ERR_LATER = 1000\n} ff_status;")],
    "constant": [("#define FF_SALT_BYTES", "#define FF_LATER 1\n#define FF_SALT_BYTES")],
    "option": [GROWN_OPTIONS],
}


@pytest.mark.parametrize("name", BREAKS)
def test_a_break_is_reported(name, tmp_path):
    assert breaks(edited(*BREAKS[name]), tmp_path)


@pytest.mark.parametrize("name", ADDITIONS)
def test_an_addition_is_allowed(name, tmp_path):
    assert not breaks(edited(*ADDITIONS[name]), tmp_path)
