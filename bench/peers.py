"""Installs other libraries under build/peers, and times them.

An FF1 peer takes KEY (16 ASCII bytes), TEXT and CALLS, and builds its cipher once. For each line of
its input, it encrypts its last result CALLS times over, and prints that and the nanoseconds a call.
"""

import itertools
import os
import shutil
import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from from_python import card_numbers, chain
from measuring import COMPARISON, Command, Row, Table, alternate, compared, median, timed, worker

import ffperm
import native

SOURCES = Path(__file__).parent / "peers"
HOME = Path(__file__).parents[1] / "build" / "peers"
KEY, TEXT = "sixteen byte key", "4111111111111111"
CALLS = 10_000
SHUFFLE_SIZE, SHUFFLE_START = 10**8, 100_000
WARM_UP, RUNS = 10, 15  # in the first runs a JVM is still compiling

Work = Callable[[], float]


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


def start_ff1(command: Command, stack: ExitStack) -> Work:
    ask = stack.enter_context(worker([*command, KEY, TEXT, str(CALLS)]))
    ours, expected = ffperm.FF1(KEY.encode()), TEXT
    for _ in range(CALLS):
        expected = ours.encrypt(expected)
    if ask("").split()[0] != expected:
        raise RuntimeError(f"{command} disagrees with ffperm")
    return lambda: float(ask("").split()[1])


def ff1_rows(language: str, names: list[str], single: Work, batch: Work) -> Iterator[Row]:
    """No peer has a batch call, so each meets our single call; the fastest also our batch."""
    with ExitStack() as stack:
        others = {name: start_ff1(command, stack) for name in names if (command := installed(name))}
        times = alternate(RUNS, {"single": single, "batch": batch, **others}, WARM_UP)
    for name in names:
        yield compared(
            f"one FF1 call from {language}", times["single"], name, times.get(name), "≥ 4 x"
        )
    if others:
        name = min(others, key=lambda name: median(times[name]))
        loop = f"a loop over {name}", times[name]
        yield compared(f"an FF1 batch from {language}", times["batch"], *loop, "≥ 100 x")


def shuffle_row(title: str, work: Callable[[], object], name: str) -> Row:
    works = {"ours": partial(timed, SHUFFLE_START, work)}
    with ExitStack() as stack:
        if command := installed(name):
            ask = stack.enter_context(worker([*command, str(SHUFFLE_SIZE), str(SHUFFLE_START)]))
            works[name] = lambda: float(ask(""))
        times = alternate(11, works)
    return compared(title, times["ours"], name, times.get(name), "≥ 1 x")


def rows(program: Path) -> Iterator[Row]:
    in_c = (partial(native.one_run, program, f"ff1/{name}") for name in ("single", "batch"))
    yield from ff1_rows("C", list(NATIVE_FF1), *in_c)

    cipher, column = ffperm.FF1(KEY.encode()), card_numbers(2**16)
    single = partial(timed, CALLS, partial(chain, cipher.encrypt, TEXT, CALLS))
    batch = partial(timed, len(column), partial(cipher.encrypt, column))
    yield from ff1_rows("Python", list(PYTHON_FF1), single, batch)

    order, (smallperm, grain) = ffperm.shuffled(SHUFFLE_SIZE, 1), SHUFFLES
    yield shuffle_row(
        "iterating a shuffle", lambda: list(itertools.islice(order, SHUFFLE_START)), smallperm
    )
    yield shuffle_row("indexing a shuffle", lambda: [order[i] for i in range(SHUFFLE_START)], grain)


def table(program: Path) -> Table:
    return Table(f"Work | {COMPARISON}", list(rows(program)))
