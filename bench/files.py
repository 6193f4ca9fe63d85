"""The command on the customer table in each container, beside a plain copy: whole processes."""

import subprocess
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import customers
import pyarrow as pa
from measuring import COMPARISON, Row, Table, compared, median, take_turns, verdict

import ffperm

_RUNS = 5
_SECRET = bytes(range(32))

_CSV_COPY = """
import csv, sys
with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as copy:
    csv.writer(copy, lineterminator="\\n").writerows(csv.reader(source))
"""
_JSON_COPY = """
import json, sys
with open(sys.argv[1]) as source, open(sys.argv[2], "w") as copy:
    copy.writelines(json.dumps(json.loads(line)) + "\\n" for line in source)
"""
_PARQUET_COPY = """
import sys, pyarrow.parquet as pq
pq.write_table(pq.read_table(sys.argv[1], use_threads=False), sys.argv[2])
"""
_CONTAINERS = [
    ("CSV", ".csv", "a copy by `csv`", _CSV_COPY),
    ("JSON Lines", ".jsonl", "a copy by `json`", _JSON_COPY),
    ("Parquet", ".parquet", "a copy by PyArrow", _PARQUET_COPY),
]

# A child's peak counts the memory of the process that started it, so a small one does the starting.
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""

Command = list[str | Path]


def running(command: Command) -> Callable[[], object]:
    return partial(subprocess.run, command, check=True, capture_output=True)


def peak_mib(command: Command) -> float:
    return int(subprocess.check_output([sys.executable, "-c", _PEAK, *command])) / 1024


def write_settings(folder: Path) -> Command:
    secret, plan = folder / "secret", folder / "plan.toml"
    secret.touch(0o600)
    secret.write_text(_SECRET.hex())
    lines = ["version = 1", f'fingerprint = "{ffperm.fingerprint(_SECRET)}"']
    lines += ['keep = ["id", "country"]', "[columns]"]
    lines += [f'{name} = "{spec}"' for name, spec in customers.TABLE_SPECS.items()]
    plan.write_text("\n".join(lines))
    return ["-k", secret, "--plan", plan]


def _ciphers_alone(table: pa.Table) -> None:
    for name, spec in customers.TABLE_SPECS.items():
        ffperm.Cipher(_SECRET, spec).encrypt(table[name])


def _rows(folder: Path, table: pa.Table) -> Iterator[Row]:
    settings = write_settings(folder)
    for name, suffix, copier, copy_program in _CONTAINERS:
        source, output = folder / f"in{suffix}", folder / f"out{suffix}"
        encrypt = [sys.executable, "-m", "ffperm", "encrypt", *settings, "-i", source, "-o", output]
        customers.write(table, source)
        times = take_turns(
            len(table),
            _RUNS,
            one=running([*encrypt, "--threads", "1"]),
            two=running([*encrypt, "--threads", "2"]),
            copy=running([sys.executable, "-c", copy_program, source, output]),
            ciphers=partial(_ciphers_alone, table),
        )
        one, copy, is_csv = times["one"], times["copy"], suffix == ".csv"
        beyond = [time - median(times["ciphers"]) for time in one]
        yield compared(name, one, copier, copy, "≤ 4 x" if is_csv else "")
        yield compared("… less the ciphers' own time", beyond, copier, copy, "≤ 1.5 x")
        yield compared("… on two threads", times["two"], "one", one, "≥ 1.6 x")
        small = peak_mib(encrypt)
        customers.write(table, source, copies=10)
        large = peak_mib(encrypt)
        sizes = f"{large:.0f} MiB", f"10^6 rows, {small:.0f} MiB"
        yield "… peak memory at 10^7 rows", *sizes, *verdict(large / small, "≤ 1.1 x")
        source.unlink()
        output.unlink()


def table() -> Table:
    with tempfile.TemporaryDirectory(dir=customers.FOLDER.parent) as folder:
        return Table(f"A row of | {COMPARISON}", list(_rows(Path(folder), customers.table())))
