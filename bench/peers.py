"""Installs other libraries under build/peers, and times them.

An FF1 peer takes KEY (16 ASCII bytes), TEXT, CALLS and RUNS. It builds its cipher once. Then, RUNS
times, it encrypts its last result CALLS times over, and prints that and the nanoseconds a call.
"""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import from_python
from measuring import COMPARISON, Row, Runs, Table, compared, median

import ffperm
import native

SOURCES = Path(__file__).parent / "peers"
HOME = Path(__file__).parents[1] / "build" / "peers"
KEY, TEXT = "sixteen byte key", "4111111111111111"
SHUFFLE_SIZE = 10**8

Command = list[str | Path]


def run(*command: str | Path) -> str:
    return subprocess.run(command, check=True, capture_output=True, text=True).stdout


def crate(name: str) -> Command:
    folder = shutil.copytree(SOURCES / "rust", HOME / f"{name}-crate", dirs_exist_ok=True)
    run("cargo", "build", "--release", "--features", name, f"--manifest-path={folder}/Cargo.toml")
    return [folder / "target" / "release" / "peer"]


def bouncy_castle(version: str) -> Command:
    jar = HOME / f"bcprov-jdk18on-{version}.jar"
    if not jar.exists():
        artifact = f"-Dartifact=org.bouncycastle:bcprov-jdk18on:{version}"
        run("mvn", "-B", "dependency:copy", artifact, f"-DoutputDirectory={HOME}")
    return ["java", "-cp", jar, SOURCES / "BouncyCastle.java"]


def package(script: str, name: str, version: str) -> Command:
    python = HOME / "venv" / "bin" / "python"
    if not python.exists():
        run(os.environ.get("PEER_PYTHON", sys.executable), "-m", "venv", HOME / "venv")
    run(python, "-m", "pip", "install", f"{name}=={version}")
    return [python, SOURCES / script, name]


NATIVE_FF1 = {
    "`fpe` 0.6.1 (Rust)": partial(crate, "fpe"),
    "`fpr-ff1` 2.1.1 (Rust)": partial(crate, "fpr-ff1"),
    "Bouncy Castle 1.87 (Java)": partial(bouncy_castle, "1.87"),
}
PYTHON_FF1 = {
    "`fastfpe` 0.2.1": partial(package, "python_ff1.py", "fastfpe", "0.2.1"),
    "`fpr-ff1` 2.1.1": partial(package, "python_ff1.py", "fpr-ff1", "2.1.1"),
}
SHUFFLES = {
    "`smallperm` 0.1.12": partial(package, "python_shuffle.py", "smallperm", "0.1.12"),
    "Grain 0.2.19 `index_shuffle`": partial(package, "python_shuffle.py", "grain", "0.2.19"),
}


def installed(name: str) -> Command | None:
    try:
        return (NATIVE_FF1 | PYTHON_FF1 | SHUFFLES)[name]()
    except (OSError, subprocess.CalledProcessError) as error:
        print(f"{name} did not install: {error}", file=sys.stderr)
        return None


def time_ff1(name: str) -> Runs | None:
    if (command := installed(name)) is None:
        return None
    ours, expected = ffperm.FF1(KEY.encode()), TEXT
    for _ in range(1000):
        expected = ours.encrypt(expected)
    if run(*command, KEY, TEXT, "1000", "1").split()[0] != expected:
        raise RuntimeError(f"{command} disagrees with ffperm")
    runs = list(map(float, run(*command, KEY, TEXT, "10000", "31").split()[1::2]))
    return runs[10:]  # the first ones warm up a just-in-time compiler


def time_shuffle(name: str) -> Runs | None:
    if (command := installed(name)) is None:
        return None
    return list(map(float, run(*command, str(SHUFFLE_SIZE)).split()))


def rows(program: Path) -> Iterator[Row]:
    """No peer has a batch call, so each meets our single call; the fastest also our batch."""
    c = native.measure(program, f"^{ffperm.backend()}/ff1/").times[ffperm.backend()]
    python = from_python.ff1()
    for language, names, single, batch in [
        ("C", NATIVE_FF1, c["ff1/single"], c["ff1/batch"]),
        ("Python", PYTHON_FF1, python["single"], python["arrow"]),
    ]:
        others = {name: time_ff1(name) for name in names}
        for name, runs in others.items():
            yield compared(f"one FF1 call from {language}", single, name, runs, "≥ 4 x")
        if measured := {name: runs for name, runs in others.items() if runs}:
            name = min(measured, key=lambda name: median(measured[name]))
            loop = f"a loop over {name}", measured[name]
            yield compared(f"our FF1 batch from {language}", batch, *loop, "≥ 100 x")
    ours = from_python.shuffle_as_ints(SHUFFLE_SIZE)
    for name, work in zip(SHUFFLES, ["iterating", "indexing"], strict=True):
        yield compared(f"{work} a shuffle", ours[work], name, time_shuffle(name), "≥ 1 x")


def table(program: Path) -> Table:
    return Table(f"Work | {COMPARISON}", rows(program))
