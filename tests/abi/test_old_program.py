"""Programs compiled against the headers of earlier releases get the frozen vectors today."""

import json
import re
import subprocess
from pathlib import Path

import pytest
from c_interface import ROOT

LIBRARIES = ROOT / "build" / "prefix" / "lib"
ANY_SECRET = {"secret": "00" * 32, "tweak": ""}


def vectors(*names):
    folder = ROOT / "tests" / "vectors"
    return [vector for name in names for vector in json.loads((folder / name).read_bytes())]


def cases_of(vector):
    """The cases whose m the calls on int64_t take."""
    return [case for case in vector["cases"] if -(2**63) <= int(case["m"]) < 2**63]


def build_caller(folder, release):
    program = folder / "caller"
    source = Path(__file__).with_name(release) / "caller.c"
    linking = [f"-L{LIBRARIES}", "-lffperm", f"-Wl,-rpath,{LIBRARIES}"]
    subprocess.run(["cc", "-std=c99", "-Wall", source, "-o", program, *linking], check=True)

    def run(vector, *arguments):
        command = [program, vector["secret"], vector["tweak"], *arguments]
        return subprocess.check_output(command).decode()

    return run


@pytest.fixture(scope="module")
def caller_1_0(tmp_path_factory):
    return build_caller(tmp_path_factory.mktemp("caller"), "v1.0")


@pytest.fixture(scope="module")
def caller_1_1(tmp_path_factory):
    return build_caller(tmp_path_factory.mktemp("caller"), "v1.1")


def check_tokens(caller, action, *files):
    results = [
        (caller(vector, action, vector["spec"], case["m"], case["value"]), case["token"])
        for vector in vectors(*files)
        for case in cases_of(vector)
        if "\0" not in vector["spec"] + case["value"]
    ]
    assert results
    assert [got for got, _ in results] == [frozen for _, frozen in results]


def test_the_library_has_the_name_that_old_programs_load():
    dynamic = subprocess.check_output(["readelf", "-d", LIBRARIES / "libffperm.so"], text=True)
    assert re.findall(r"\(SONAME\).*\[(.*)\]", dynamic) == ["libffperm.so.1"]


def test_keys_of_1_0(caller_1_0):
    results = [
        (caller_1_0(vector, "key", vector["n"], case["m"], case["x"]), case["y"])
        for vector in vectors("format-v1.json")
        if vector["shape"] == "random" and int(vector["n"]) < 2**64
        for case in cases_of(vector)
    ]
    assert results
    assert [got for got, _ in results] == [frozen for _, frozen in results]


def test_ciphers_of_1_0(caller_1_0):
    check_tokens(caller_1_0, "cipher", "formats-v1.json")


def test_conversion_of_1_1(caller_1_1):
    check_tokens(caller_1_1, "convert", "formats-v1.json", "formats-everyday-v1.json")


@pytest.mark.parametrize(
    ("spec", "fields"),
    [
        ("int:-5..10^3", "int||-5|1000|2 2 0 0 0 0"),
        ("number:scale=2", "number||||3 3 2 0 0 0"),
        ("text", "text||||0 0 0 0 0 1"),
    ],
)
def test_descriptions_of_1_1(caller_1_1, spec, fields):
    assert caller_1_1(ANY_SECRET, "describe", spec) == fields


def test_list_of_formats_of_1_1(caller_1_1):
    names = {line.split()[0] for line in caller_1_1(ANY_SECRET, "formats").splitlines()}
    frozen = vectors("formats-v1.json", "formats-everyday-v1.json")
    assert names >= {vector["spec"].split(":")[0] for vector in frozen}
