"""Drafting a plan for the customer table, beside encrypting it by that plan: whole processes."""

import subprocess
import sys
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

import customers
from measuring import COMPARISON, Row, Table, compared, take_turns

_RUNS = 3
_PROGRAM = [sys.executable, "-m", "ffperm"]
_CONTAINERS = {"CSV": ".csv", "JSON Lines": ".jsonl", "Parquet": ".parquet"}

_run = partial(subprocess.run, check=True, capture_output=True)


def _rows(folder: Path, rows: int) -> Iterator[Row]:
    secret, plan, data = folder / "secret", folder / "plan.toml", customers.table(rows)
    _run([*_PROGRAM, "keygen", secret])
    for name, suffix in _CONTAINERS.items():
        source, output = folder / f"in{suffix}", folder / f"out{suffix}"
        customers.write(data, source)
        draft = [*_PROGRAM, "plan", "-k", secret, "-i", source]
        encrypt = [*_PROGRAM, "encrypt", "-k", secret, "--plan", plan, "-i", source, "-o", output]
        plan.write_bytes(_run(draft).stdout)
        times = take_turns(
            rows,
            _RUNS,
            draft=partial(_run, draft),
            encrypt=partial(_run, [*encrypt, "--threads", "1"]),
        )
        yield compared(name, times["draft"], "encrypting it", times["encrypt"], "≤ 3 x")
        source.unlink()
        output.unlink()


def table(rows: int = customers.TABLE_ROWS) -> Table:
    with tempfile.TemporaryDirectory(dir=customers.FOLDER.parent) as folder:
        return Table(f"Drafting a row of | {COMPARISON}", list(_rows(Path(folder), rows)))
