"""The command on the customer table as a PostgreSQL dump, beside the same rows as CSV."""

import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

import customers
import pyarrow as pa
from files import peak_mib, running, write_settings
from measuring import COMPARISON, Row, Table, compared, take_turns, verdict

_RUNS = 5
_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})
# Its default is a constant, so the leak check looks at every value, as in most real dumps.
_SCHEMA = """--
-- PostgreSQL database dump
--

CREATE TABLE public.customers (
    id integer NOT NULL,
    name text,
    email text,
    card text,
    born date,
    postcode text,
    address text,
    country text DEFAULT 'unknown'::text
);

"""


def _write_dump(table: pa.Table, path: Path, copies: int = 1) -> None:
    rows = zip(*table.to_pydict().values(), strict=True)
    body = "".join("\t".join(str(c).translate(_ESCAPES) for c in row) + "\n" for row in rows)
    with path.open("w", newline="", encoding="utf-8") as file:
        file.write(
            f"{_SCHEMA}COPY public.customers ({', '.join(table.column_names)}) FROM stdin;\n"
        )
        file.writelines([*[body] * copies, "\\.\n"])


def _rows(folder: Path, table: pa.Table) -> Iterator[Row]:
    encrypt = [sys.executable, "-m", "ffperm", "encrypt", *write_settings(folder), "--threads", "1"]
    dump, csv = (
        [*encrypt, "-i", folder / f"in{suffix}", "-o", folder / f"out{suffix}"]
        for suffix in (".sql", ".csv")
    )
    _write_dump(table, folder / "in.sql")
    customers.write(table, folder / "in.csv")
    times = take_turns(len(table), _RUNS, dump=running(dump), csv=running(csv))
    yield compared("a dump", times["dump"], "CSV", times["csv"], "≤ 1.2 x")
    small = peak_mib(dump)
    _write_dump(table, folder / "in.sql", copies=10)
    large = peak_mib(dump)
    sizes = f"{large:.0f} MiB", f"10^6 rows, {small:.0f} MiB"
    yield "… peak memory at 10^7 rows", *sizes, *verdict(large / small, "≤ 1.1 x")


def table() -> Table:
    with tempfile.TemporaryDirectory(dir=customers.FOLDER.parent) as folder:
        return Table(f"A row of | {COMPARISON}", list(_rows(Path(folder), customers.table())))
