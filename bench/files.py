"""The command on whole tables, beside a plain copy, and on one value. Times are of processes."""

import subprocess
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from tempfile import TemporaryDirectory

import containers
import customers
import pyarrow as pa
from columns import PEER, SECRET, peer_call
from measuring import COMPARISON, Command, Runs, Table, alternate, compared, judge, timed

import ffperm

_FFPERM = [sys.executable, "-m", "ffperm"]
_CONTAINERS = {".csv": "CSV", ".jsonl": "JSON Lines", ".parquet": "Parquet", ".sql": "a dump"}
_COPIERS = {
    ".csv": """
import csv, sys
with open(sys.argv[1], newline="") as source, open(sys.argv[2], "w", newline="") as copy:
    csv.writer(copy, lineterminator="\\n").writerows(csv.reader(source))
""",
    ".jsonl": """
import json, sys
with open(sys.argv[1]) as source, open(sys.argv[2], "w") as copy:
    copy.writelines(json.dumps(json.loads(line)) + "\\n" for line in source)
""",
    ".parquet": """
import sys, pyarrow.parquet as pq
pq.write_table(pq.read_table(sys.argv[1], use_threads=False), sys.argv[2])
""",
}

# A child's peak counts the memory of the process that started it, so a small one does the starting.
_PEAK = """
import resource, subprocess, sys
subprocess.run(sys.argv[1:], check=True, capture_output=True)
print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)
"""


@contextmanager
def _workspace() -> Iterator[Path]:
    """A temporary folder on the build's disk, with the file `secret` in it."""
    with TemporaryDirectory(dir=customers.FOLDER.parent) as name:
        secret = Path(name) / "secret"
        secret.touch(0o600)
        secret.write_text(SECRET.hex())
        yield Path(name)


def _timing(items: int, command: Command) -> Callable[[], float]:
    return partial(timed, items, partial(subprocess.run, command, check=True, capture_output=True))


class _Input:
    """A table written to a file of the workspace, with a plan that encrypts the given columns."""

    def __init__(
        self, path: Path, table: pa.Table, specs: dict[str, str], row_group: int | None = None
    ) -> None:
        self._rows, self._path = len(table), path
        self._secret, self._plan = path.with_name("secret"), path.with_suffix(".toml")
        self._output = path.with_stem("output")
        containers.write(table, path, row_group)
        lines = ["version = 1", f'fingerprint = "{ffperm.fingerprint(SECRET)}"']
        lines += [f"keep = {[name for name in table.column_names if name not in specs]}"]
        lines += ["[columns]", *(f'{name} = "{spec}"' for name, spec in specs.items())]
        self._plan.write_text("\n".join(lines))

    def _command(self, threads: int) -> Command:
        files = "-k", self._secret, "--plan", self._plan, "-i", self._path, "-o", self._output
        return [*_FFPERM, "encrypt", *files, "--threads", str(threads)]

    def encrypting(self, threads: int = 1) -> Callable[[], float]:
        return _timing(self._rows, self._command(threads))

    def copying(self) -> Callable[[], float]:
        copier = _COPIERS[self._path.suffix]
        return _timing(self._rows, [sys.executable, "-c", copier, self._path, self._output])

    def drafting(self) -> Callable[[], float]:
        return _timing(self._rows, [*_FFPERM, "plan", "-k", self._secret, "-i", self._path])

    def peak_mib(self) -> float:
        return int(subprocess.check_output([sys.executable, "-c", _PEAK, *self._command(2)])) / 1024


@cache
def times() -> dict[str, Runs]:
    """Nanoseconds for a row, in five runs of `every_turn` and three of `first_turns`."""
    mixed, specs = customers.customer_table(), customers.CUSTOMER_SPECS
    with _workspace() as folder:
        csv, jsonl, parquet, dump = (
            _Input(folder / f"mixed{s}", mixed, specs) for s in _CONTAINERS
        )
        sixteen = _Input(folder / "sixteen.csv", customers.customer_table("card16"), specs)
        payments = _Input(
            folder / "payments.csv", customers.payment_table(), customers.PAYMENT_SPECS
        )
        every_turn = {
            "payments": payments.encrypting(),
            "payments copy": payments.copying(),
            "csv": csv.encrypting(),
            "csv copy": csv.copying(),
            "sixteen": sixteen.encrypting(),
            PEER: peer_call(),
        }
        first_turns = {
            "two threads": csv.encrypting(threads=2),
            "dump": dump.encrypting(),
            "draft": csv.drafting(),
            "jsonl": jsonl.encrypting(),
            "jsonl copy": jsonl.copying(),
            "parquet": parquet.encrypting(),
            "parquet copy": parquet.copying(),
        }
        first, later = alternate(3, every_turn | first_turns), alternate(2, every_turn)
    return {name: [*runs, *later.get(name, [])] for name, runs in first.items()}


def table() -> Table:
    copy = "a copy by `csv`"
    rows = [
        ("payments as CSV", "payments", copy, "payments copy", ""),
        ("customers as CSV", "csv", copy, "csv copy", "≤ 2.2 x"),
        ("customers as CSV, all cards of 16 digits", "sixteen", copy, "csv copy", ""),
        ("customers as CSV, on two threads", "two threads", "one thread", "csv", "≥ 1.6 x"),
        ("customers as JSON Lines", "jsonl", "a copy by `json`", "jsonl copy", ""),
        ("customers as Parquet", "parquet", "a copy by PyArrow", "parquet copy", ""),
        ("customers as a PostgreSQL dump", "dump", "CSV", "csv", "≤ 1.2 x"),
        ("customers as CSV, drafting the plan", "draft", "encrypting", "csv", "≤ 3 x"),
    ]
    return Table(
        f"File, per row | {COMPARISON}",
        [
            compared(title, times()[ours], against, times()[other], target)
            for title, ours, against, other, target in rows
        ],
    )


def memory_table() -> Table:
    """The small file is the first tenth of the large one."""
    large, specs = customers.customer_table(), customers.CUSTOMER_SPECS
    small = large[: len(large) // 10]
    rows = []
    for suffix, name in _CONTAINERS.items():
        with _workspace() as folder:
            few, many = (
                _Input(folder / f"input{suffix}", table, specs, len(small)).peak_mib()
                for table in (small, large)
            )
        rows.append((name, f"{few:.0f} MiB", f"{many:.0f} MiB", judge(many / few, "≤ 1.1 x")))
    return Table(f"Customers as | {len(small):,} rows | {len(large):,} rows | Target", rows)


def start_table() -> Table:
    with _workspace() as folder:
        command = [*_FFPERM, "encrypt", "-k", folder / "secret", "-f", "card", "4111111111111111"]
        works = {"ours": _timing(1, command), "empty": _timing(1, [sys.executable, "-c", "pass"])}
        runs = alternate(41, works, warm_up=1)
    row = compared(
        "`ffperm encrypt` on one card", runs["ours"], "`python -c pass`", runs["empty"], "≤ 5 x"
    )
    return Table(f"Command | {COMPARISON}", [row])
