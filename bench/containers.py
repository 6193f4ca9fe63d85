"""Writes a table as CSV, JSON Lines, Parquet or a PostgreSQL dump, without ffperm's help."""

import csv
import json
from collections.abc import Iterator
from pathlib import Path
from typing import TextIO

import pyarrow as pa
import pyarrow.parquet as pq

_COPY_ESCAPES = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})
# Its default is a constant, so the leak check looks at every value, as in most real dumps.
_CUSTOMER_SCHEMA = """--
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


def _rows(table: pa.Table) -> Iterator[tuple[object, ...]]:
    for batch in table.to_batches(2**16):
        yield from zip(*batch.to_pydict().values(), strict=True)


def _write_csv(table: pa.Table, file: TextIO) -> None:
    writer = csv.writer(file, lineterminator="\n")
    writer.writerow(table.column_names)
    writer.writerows(_rows(table))


def _write_json_lines(table: pa.Table, file: TextIO) -> None:
    names = table.column_names
    file.writelines(json.dumps(dict(zip(names, row, strict=True))) + "\n" for row in _rows(table))


def _write_dump(table: pa.Table, file: TextIO) -> None:
    """Requires the columns of the customer table."""
    file.write(_CUSTOMER_SCHEMA)
    file.write(f"COPY public.customers ({', '.join(table.column_names)}) FROM stdin;\n")
    for row in _rows(table):
        file.write("\t".join(str(cell).translate(_COPY_ESCAPES) for cell in row) + "\n")
    file.write("\\.\n")


_WRITERS = {".csv": _write_csv, ".jsonl": _write_json_lines, ".sql": _write_dump}


def write(table: pa.Table, path: Path, row_group: int | None = None) -> None:
    """In the container that the path's suffix names. `row_group` is for Parquet."""
    if path.suffix == ".parquet":
        pq.write_table(table, path, row_group)
        return
    with path.open("w", newline="", encoding="utf-8") as file:
        _WRITERS[path.suffix](table, file)
