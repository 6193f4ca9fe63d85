"""The jar gives the frozen vectors, on this machine and under qemu on the other architecture."""

import json
import os
import platform

import pytest
from jvm import BUILD, JAVA, ROOT, tokens

VECTORS = ROOT / "tests" / "vectors"


def key_cases():
    for vector in json.loads((VECTORS / "format-v1.json").read_bytes()):
        shape = vector["shape"]
        if isinstance(shape, dict):
            shape = ",".join(f"{length}:{count}" for length, count in shape.items())
        start = "key", vector["secret"], bytes.fromhex(vector["tweak"])
        for case in vector["cases"]:
            yield (*start, case["m"], case["x"], vector["n"], shape), case["y"]


def cipher_cases():
    for path in sorted(VECTORS.glob("formats-*.json")):
        for vector in json.loads(path.read_bytes()):
            start = "cipher", vector["secret"], bytes.fromhex(vector["tweak"])
            for case in vector["cases"]:
                yield (*start, case["m"], case["value"], vector["spec"]), case["token"]


def foreign_java():
    """Qemu's default CPU has AES instructions, so a library that does not find them must fail."""
    cpu, backend = ("aarch64", "armv8") if platform.machine() == "x86_64" else ("x86_64", "aesni")
    root = BUILD / "jre"
    (home,) = root.glob("usr/lib/jvm/java-17-openjdk-*")
    folders = (
        root / "lib" / f"{cpu}-linux-gnu",
        root / "usr" / "lib" / f"{cpu}-linux-gnu",
        home / "lib",
    )
    variables = f"LD_LIBRARY_PATH={os.pathsep.join(map(str, folders))},FFPERM_BACKEND={backend}"
    return [f"qemu-{cpu}", "-L", root, "-E", variables, home / "bin" / "java", "-Xint", *JAVA[2:]]


@pytest.mark.parametrize("architecture", ["native", "foreign"])
def test_the_jar_gives_the_vectors(classes, architecture):
    requests, expected = zip(*key_cases(), *cipher_cases(), strict=True)
    java = [*JAVA, "-Xcheck:jni"] if architecture == "native" else foreign_java()
    assert {request[0] for request in requests} == {"key", "cipher"}
    assert tokens(classes, requests, java) == list(expected)
