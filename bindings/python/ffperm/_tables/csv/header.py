"""Choosing a file's header and delimiter, as those that give the columns that the job names.

The choice depends on nothing that encryption changes, so that decrypting makes the same one.
`doubts` then looks for any other reading that is plausible.
"""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..encodings import count_lines
from ..job import Job
from ..messages import Failure
from ..names import folded, nearest
from ..settings import Settings
from ..text import Block
from .rows import Dialect, Rows

_DELIMITERS = ",;\t|"
_HEAD_BYTES = 2**17
_MOST_ROWS = 100


class Row(NamedTuple):
    cells: list[str]
    start: int
    end: int
    line: int
    follows_blank: bool

    @property
    def filled(self) -> int:
        return sum(1 for cell in self.cells if cell.strip())

    def has(self, name: str) -> bool:
        return folded(name) in map(folded, self.cells)

    def cell(self, index: int) -> str:
        return self.cells[index].strip() if index < len(self.cells) else ""


class Header(NamedTuple):
    """One reading of the start of a file. Blank rows are left out."""

    head: Block
    dialect: Dialect
    rows: list[Row]
    at: int  # the header's place among them
    rivals: Sequence["Header"] = ()  # the other readings that have all the names

    @property
    def row(self) -> Row:
        return self.rows[self.at]

    @property
    def title(self) -> bytes:
        return self.head.data[: self.row.start]

    @property
    def width(self) -> int:
        """Of a row of data. The header alone, or the rows alone, may end with a delimiter."""
        names, first = self.row.cells, self.rows[min(self.at + 1, len(self.rows) - 1)].cells
        shorter, longer = sorted([names, first], key=len)
        return len(names if len(names) == 1 or "".join(longer[len(shorter) :]).strip() else first)


def read_head(blocks: Iterator[Block], header_line: int | None) -> Block:
    head = Block(b"", 1, None)
    for block in blocks:
        head = Block(head.data + block.data, 1, block.encoding)
        lines_wanted = 0 if header_line is None else header_line + _MOST_ROWS
        if len(head.data) >= _HEAD_BYTES and count_lines(head.data) >= lines_wanted:
            break
    return head


def _rows_from(head: Block, start: int, dialect: Dialect) -> Iterator[tuple[list[str], int]]:
    """Each row's cells and end. A title need not be valid CSV, so a faulty line is just split."""
    while start < len(head.data):
        scanned = Rows(head._replace(data=head.data[start:]), dialect)
        for row in range(len(scanned)):
            yield scanned.cells(row), start + int(scanned.starts[row + 1])
        start += int(scanned.starts[-1])
        if scanned.fault:
            end = head.data.find(b"\n", start) + 1 or len(head.data)
            line = head.data[start:end].decode().replace('"', "")
            yield line.split(dialect.delimiter.decode()), end
            start = end


def _first_rows(head: Block, start: int, dialect: Dialect) -> list[Row]:
    rows: list[Row] = []
    line, follows_blank = head.line_at(start), False
    for cells, end in _rows_from(head, start, dialect):
        row = Row(cells, start, end, line, follows_blank)
        rows += [row] * (row.filled > 0)
        if len(rows) == _MOST_ROWS:
            break
        line, start, follows_blank = line + count_lines(head.data[start:end]), end, not row.filled
    return rows


def readings(head: Block, settings: Settings) -> list[Header]:
    """Each of the first rows as the header, under each delimiter, as far as the options allow."""
    start = 0
    if settings.header_line is not None:
        starts = [0, *(found.end() for found in re.finditer(rb"\r\n?|\n", head.data))]
        start = (
            starts[settings.header_line - 1]
            if settings.header_line <= len(starts)
            else len(head.data)
        )
    found = []
    for delimiter in settings.delimiter or _DELIMITERS:
        dialect = Dialect(delimiter.encode(), settings.quotes != "plain")
        rows = _first_rows(head, start, dialect)
        found += [
            Header(head, dialect, rows, at)
            for at, row in enumerate(rows)
            if settings.header_line in (None, row.line)
        ]
    if not found:
        where = "the input" if settings.header_line is None else f"line {settings.header_line}"
        raise Failure(f"{where} is empty: it has no header")
    return found


def find_header(head: Block, job: Job, settings: Settings) -> Header:
    outside = set(map(folded, settings.outside))
    names = [name for name in job.converted_names + job.tweak_names if folded(name) not in outside]
    every = readings(head, settings)
    found = [header for header in every if all(map(header.row.has, names))]
    if not found:
        raise _no_header(every, names)
    # A lone name may be a title, so a row with more comes first.
    best = min(found, key=lambda h: (h.row.filled == 1, h.row.start, -len(h.row.cells)))
    return best._replace(rivals=[header for header in found if header is not best])


def _no_header(every: list[Header], names: list[str]) -> Failure:
    """Quotes no cell, since a file with no header would have its values shown."""
    best = max((h.row for h in every), key=lambda row: (sum(map(row.has, names)), row.filled))
    missing = next(name for name in names if not best.has(name))
    hint = ""
    if (close := nearest(missing, best.cells)) is not None:
        hint = f". Cell {close + 1} of line {best.line} is spelled nearly so"
    elif best.filled == 1:
        hint = " (if there are several columns, give their --delimiter)"
    return Failure(f'the header has no column "{missing}"{hint}')
