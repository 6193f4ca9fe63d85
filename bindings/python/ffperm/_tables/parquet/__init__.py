"""Parquet. Only the leaves that change are written anew: every other column chunk is copied.

thrift, fields, footer, schema    the format
reading, writing                  column chunks, through PyArrow or as bytes
table                             a file matched with a plan, and the checks of what is copied
metadata, categories              the places outside the cells where a value can be
leaves, rewrite                   making the output
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

import numpy as np

from ..._io.atomic_output import Sinks
from ..._io.input import Source
from ..._io.messages import Failure
from ..._plan.cells import Cells
from ..._plan.converter import TableConverter
from ..._plan.report import Report
from ..settings import Settings
from .reading import Reader
from .rewrite import Rewrite, find_rejected, without_report
from .table import ParquetTable, find_cells, open_metadata, read_batches


def convert(source: Source, sinks: Sinks, table: TableConverter, settings: Settings) -> None:
    Rewrite(ParquetTable(Reader(source.file), table), sinks, settings.threads).run()


def check_metadata(files: Sequence[tuple[str, TableConverter]], threads: int) -> None:
    """For the files of a folder, before any is converted: one may describe the values of another.

    Each is a path and a table that is used for nothing else. Their values are read only if some
    metadata is free text. A fault is left for `convert` to report.
    """
    for reads_values in False, True:
        for path, given in files:
            if reads_values and not given.leak_check.has_clean_metadata:
                return
            table = without_report(
                given._replace(converter=given.converter._replace(rejects_rows=True))
            )
            table.matcher.allows_absent_names = True
            with suppress(Failure), open(path, "rb") as file:
                source = ParquetTable(Reader(file), table)
                for group in source.reader.groups() if reads_values else ():
                    find_rejected(source, table, group, threads)


def read_cells(source: Source, settings: Settings, report: Report) -> Iterator[list[Cells]]:
    """A file with no rows gives one empty batch, which shows its columns."""
    reader = Reader(source.file)
    open_metadata(reader, None)
    leaves = dict(enumerate(reader.leaves))
    for group in reader.groups():
        for batch in read_batches(reader, group, leaves):
            yield [find_cells(leaf, batch.leaves[at], batch.rows) for at, leaf in leaves.items()]
    if not reader.row_count:
        yield [
            find_cells(leaf, reader.empty(at), np.zeros(0, np.int64)) for at, leaf in leaves.items()
        ]
