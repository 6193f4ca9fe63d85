"""The command on a five-column CSV file, beside a copy of it through Python's csv module."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from time import perf_counter

import ffperm

_BLOCK_ROWS = 100_000
_REPEATS = 3

_COPY = """
import csv, sys
with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as copy:
    csv.writer(copy, lineterminator="\\n").writerows(csv.reader(source))
"""

# A child's peak counts the memory of the process that started it, so a small one does the starting.
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


def _write_table(path: Path, rows: int) -> None:
    """Every row has a card number of its own. One name in ten is quoted."""
    cipher = ffperm.Cipher(bytes(32), "card:keep_first=1")
    with path.open("w") as file:
        file.write("id,name,card,amount,date\n")
        for first in range(0, rows, _BLOCK_ROWS):
            ids = range(first, min(rows, first + _BLOCK_ROWS))
            for i, card in zip(ids, cipher.encrypt(["4" + "1" * 15] * len(ids), ids), strict=True):
                name = f"Customer {i % 997}" if i % 10 else f'"Customer, {i % 997}"'
                file.write(f"{i},{name},{card},{i % 9973}.{i % 100:02},2024-03-{i % 28 + 1:02}\n")


def _seconds(command: list[str | Path]) -> float:
    began = perf_counter()
    subprocess.run(command, check=True)
    return perf_counter() - began


def _peak_mib(command: list[str | Path]) -> float:
    return int(subprocess.check_output([sys.executable, "-c", _PEAK, *command])) / 1024


def measure(rows: int = 10**6, more_rows: int = 10**7) -> dict[str, float]:
    """The best times of whole processes on `rows` rows, and the command's peak at both sizes."""
    with tempfile.TemporaryDirectory() as folder:
        secret, table, output = (Path(folder, name) for name in ("secret", "in.csv", "out.csv"))
        secret.write_text(os.urandom(32).hex())
        options = ["-k", secret, "-c", "card=card", "-i", table, "-o", output]
        encrypt = [sys.executable, "-m", "ffperm", "encrypt", *options]
        copy = [sys.executable, "-c", _COPY, table, output]
        _write_table(table, rows)
        times = [(_seconds(encrypt), _seconds(copy)) for _ in range(_REPEATS)]
        results = {
            "csv_seconds": min(ours for ours, _ in times),
            "copy_seconds": min(theirs for _, theirs in times),
            "peak_mib": _peak_mib(encrypt),
        }
        _write_table(table, more_rows)
        return results | {"peak_mib_more_rows": _peak_mib(encrypt)}


if __name__ == "__main__":
    for name, value in measure(*map(int, sys.argv[1:])).items():
        print(f"{name}: {value:.2f}")
