"""A program compiled against release 1.0's header gets the frozen vectors from this library."""

import json
import subprocess
from pathlib import Path

import pytest
from c_interface import ROOT

LIBRARIES = ROOT / "build" / "prefix" / "lib"


def vectors(name):
    return json.loads((ROOT / "tests" / "vectors" / name).read_bytes())


def cases_of(vector):
    """The cases whose m the calls on int64_t take."""
    return [case for case in vector["cases"] if -(2**63) <= int(case["m"]) < 2**63]


@pytest.fixture(scope="module")
def caller(tmp_path_factory):
    program = tmp_path_factory.mktemp("v1") / "caller"
    source = Path(__file__).with_name("v1") / "caller.c"
    linking = [f"-L{LIBRARIES}", "-lffperm", f"-Wl,-rpath,{LIBRARIES}"]
    subprocess.run(["cc", "-std=c99", "-Wall", source, "-o", program, *linking], check=True)

    def run(vector, *arguments):
        command = [program, vector["secret"], vector["tweak"], *arguments]
        return subprocess.check_output(command).decode()

    return run


def test_keys(caller):
    results = [
        (caller(vector, "key", vector["n"], case["m"], case["x"]), case["y"])
        for vector in vectors("format-v1.json")
        if vector["shape"] == "random" and int(vector["n"]) < 2**64
        for case in cases_of(vector)
    ]
    assert results
    assert [got for got, _ in results] == [frozen for _, frozen in results]


def test_ciphers(caller):
    results = [
        (caller(vector, "cipher", vector["spec"], case["m"], case["value"]), case["token"])
        for vector in vectors("formats-v1.json")
        for case in cases_of(vector)
        if "\0" not in vector["spec"] + case["value"]
    ]
    assert results
    assert [got for got, _ in results] == [frozen for _, frozen in results]
