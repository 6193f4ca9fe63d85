"""What a new user does first, in an environment where only ffperm was installed.

With --bundled, the native libraries must also be inside the package, with their licences.
"""

import os
import subprocess
import sys
import tempfile
from importlib.metadata import files, version
from importlib.util import find_spec
from pathlib import Path

import numpy as np

import ffperm

CARD = "4111 1111 1111 1111"


def command(line):
    return subprocess.check_output(["ffperm", *line.split()], text=True)


def check_installation():
    package = Path(ffperm.__file__).parent
    assert package.is_relative_to(sys.prefix)
    assert (package / "py.typed").exists()
    assert not any(map(find_spec, ["pyarrow", "pandas", "polars", "pyspark"]))
    assert command("--version") == f"ffperm {version('ffperm')}\n"


def check_bundled():
    needed = subprocess.check_output(["readelf", "--dynamic", ffperm._native.__file__], text=True)
    assert "libc.so.6" in needed
    assert not any(name in needed for name in ("libcrypto", "libsodium", "libstdc++"))
    licensed = {file.parent.name for file in files("ffperm") if "licenses" in file.parts}
    assert licensed >= {"OpenSSL", "libsodium", "LLVM-libcxx", "pybind11"}


def check_backend():
    """Every back end gives the same tokens, so only this notices a build that takes a slow one."""
    flags = set(Path("/proc/cpuinfo").read_text().split())
    needs = {
        "vaes-avx512": {"vaes", "avx512bw", "avx512dq", "avx512vbmi"},
        "vaes-avx2": {"vaes", "avx2", "bmi2"},
        "aesni": {"aes", "sse4_1"},
        "armv8": {"aes", "sha2"},
        "openssl": set(),
    }
    fastest = next(name for name in needs if needs[name] <= flags)
    assert ffperm.backend() == fastest, f"{ffperm.backend()} was chosen, not {fastest}"


def check_main_job():
    command("keygen secret")
    secret = ffperm.load_secret("secret")
    key, values = ffperm.Key(secret, 10**16), np.arange(1000)
    assert np.array_equal(
        key.encrypt(key.encrypt(values, 10**18), 1), key.encrypt(values, 10**18 + 1)
    )
    assert np.array_equal(key.decrypt(key.encrypt(values)), values)
    Path("in.csv").write_text(f"id,card\n1,{CARD}\n")
    token = ffperm.Cipher(secret, "card").encrypt(CARD)
    assert token != CARD
    assert command("encrypt -k secret -c card=card -i in.csv") == f"id,card\n1,{token}\n"


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        check_installation()
        check_main_job()
    if sys.platform == "linux":
        check_backend()
    if "--bundled" in sys.argv:
        check_bundled()
    print("the main job ran")
