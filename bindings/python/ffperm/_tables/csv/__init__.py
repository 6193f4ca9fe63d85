"""CSV and TSV. Only the converted cells change: every other byte is copied."""

from collections.abc import Iterator
from itertools import chain

import numpy as np

from ..._io.atomic_output import Sinks
from ..._io.input import Source
from ..._io.messages import Failure
from ..._io.text import Block, TextFile
from ..._plan.cells import Cells
from ..._plan.converter import TableConverter
from ..._plan.model import ReadOptions
from ..._plan.names import folded, is_within
from ..._plan.report import Report
from ..settings import Settings
from .header import Expected, Header, find_header, read_head
from .rows import Rows, whole_rows
from .table import CsvTable, find_data_rows


def open_rows(
    file: TextFile, options: ReadOptions, expected: Expected
) -> tuple[Header, Iterator[Rows]]:
    """The rows start with the header, and leave out the title above it."""
    blocks: Iterator[Block] = file.blocks()
    head = read_head(blocks, options.header_line)
    header = find_header(head, options, expected)
    body = head._replace(data=head.data[header.row.start :], line=header.row.line)
    return header, whole_rows(chain([body], blocks), header.dialect)


def _expected_columns(table: TableConverter) -> Expected:
    matcher = table.matcher

    def in_header(names: list[str]) -> list[str]:
        return [
            name
            for name in names
            if folded(name) not in table.partition_values
            and not any(is_within(name, column) for column in matcher.json_names)
        ]

    required = in_header(matcher.converted_names + matcher.tweak_names + matcher.json_names)
    others = in_header([n for p in matcher.plans for n in (*p.hidden_names, *(p.keep or ())) if n])
    dropped = matcher.old.drop if matcher.old else ()
    return Expected(() if matcher.allows_absent_names else required, required + others, dropped)


def _check_numbered_drops(table: TableConverter, options: ReadOptions) -> None:
    """Without a header, the plan alone must say how to read what is left after a drop."""
    old, new = table.matcher.old, table.matcher.new
    if new and new.drop and options.delimiter is None and options.escapes != "backslash":
        raise Failure(
            "with no header, the output may not show its delimiter once columns are dropped. "
            "Give the --delimiter, here and to decrypt, or put it in the plan's read"
        )
    if old and new and not set(old.drop) <= set(new.drop):
        raise Failure("with no header, the new plan must drop every column that the old one does")


def convert(source: Source, sinks: Sinks, table: TableConverter, settings: Settings) -> None:
    if settings.read.header is False:
        _check_numbered_drops(table, settings.read)
    file = TextFile(source, settings.read.encoding, table.report.warn)
    header, batches = open_rows(file, settings.read, _expected_columns(table))
    csv = CsvTable(header, table, settings)
    if header.generated_names is None:
        file.rejects_header = header.head.data[header.row.start : header.row.end]
    pieces = file.map(csv.convert, map(csv.check_escapes, batches), settings.threads)
    file.write(pieces, sinks, settings.output_encoding, table.converter.encrypts)


def read_cells(source: Source, settings: Settings, report: Report) -> Iterator[list[Cells]]:
    """Leaves out the rows that have too many or too few cells."""
    file = TextFile(source, settings.read.encoding, report.warn)
    header, batches = open_rows(file, settings.read, Expected())
    for rows in batches:
        fits = (rows.widths == header.width) | bool(settings.read.allow_ragged)
        data_rows = np.flatnonzero(find_data_rows(rows, header)[0] & fits)
        yield [rows.read_cells(data_rows, at, name) for at, name in enumerate(header.names)]
