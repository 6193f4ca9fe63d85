"""Blocks of text as rows and cells, from the native scanner."""

from collections.abc import Iterator
from enum import IntEnum
from typing import NamedTuple

import numpy as np

from ... import _scan
from ..._arrays.strings import Mask, Offsets, Spans, Strings
from ..._io import text
from ..._io.messages import Failure
from ..._io.text import Block
from ..._plan.cells import Cells

NO_DELIMITER = b"\xff"  # which is in no UTF-8
_UNFINISHED = 1  # CsvFault::unfinished


class Quoting(IntEnum):
    """As in bindings/python/scan/csv.hpp."""

    NONE = 0
    QUOTES = 1
    BACKSLASH = 2


class Dialect(NamedTuple):
    delimiter: bytes
    quoting: Quoting = Quoting.QUOTES


class Rows:
    """The rows of a block, up to the first that is unfinished or wrongly quoted."""

    def __init__(self, block: Block, dialect: Dialect) -> None:
        scanned = _scan.scan_csv(block.data, *dialect)
        self.starts, self.first_cells, self.cell_starts, self.cell_ends = scanned[:4]
        self.contents = Strings(*scanned[4])
        # tabular_cells are the quoted ones that hold both a line break and the delimiter.
        self.tabular_cells, self.fault, self.fault_at = scanned[5:]
        self.rest = block.data[self.starts[-1] :]
        self.block = block._replace(data=block.data[: self.starts[-1]])
        self.widths: Offsets = np.diff(self.first_cells)
        self.is_first = False  # whether it is the first block
        self._dialect = dialect

    def __len__(self) -> int:
        return len(self.widths)

    def cells(self, row: int) -> list[str]:
        return list(map(self.contents.text, range(*self.first_cells[row : row + 2])))

    def line(self, row: int) -> int:
        return self.block.line_at(self.starts[row])

    def row_of(self, cells: Offsets) -> Offsets:
        return np.searchsorted(self.first_cells, cells, "right") - 1

    def count_in_rows(self, cells: Mask) -> Offsets:
        return np.add.reduceat(cells, self.first_cells[:-1], dtype=np.int64)

    def column(self, rows: Offsets, index: int) -> Strings:
        """The contents of one cell of each row. Requires that they all have that cell."""
        return Strings.joined(self.contents.spans(self.first_cells[rows] + index))

    def places(self, rows: Offsets, index: int) -> Spans:
        """The same cells as they are written in the block."""
        cells = self.first_cells[rows] + index
        return self.block.data, self.cell_starts[cells], self.cell_ends[cells]

    def read_cells(self, rows: Offsets, index: int, name: str) -> Cells:
        """One column, from those of `rows` that are long enough to have it."""
        rows = rows[self.widths[rows] > index]

        def describe_place(at: int) -> str:
            start = self.cell_starts[self.first_cells[rows[at]] + index]
            return f'line {self.block.line_at(start)}, column "{name}"'

        return Cells((name,), self.column(rows, index), rows, describe_place)

    def replace_cells(self, rows: Offsets, index: int, contents: Strings) -> tuple[Spans, Spans]:
        """The edit that writes `contents` in one cell of each row, with quotes or escapes."""
        old, (delimiter, quoting) = self.places(rows, index), self._dialect
        if quoting is not Quoting.NONE:
            spell = _scan.spell_csv if quoting is Quoting.QUOTES else _scan.spell_escaped
            return old, Strings(*spell(old, contents.spans(), delimiter)).spans()
        packed = contents.packed().tobytes()
        if any(special in packed for special in (delimiter, b"\n", b"\r")):
            raise Failure(
                f"a result of column {index + 1} needs quotes, which --quotes plain forbids"
            )
        return old, contents.spans()

    def fill_cells(self, rows: Offsets, index: int, written: bytes) -> tuple[Spans, Spans]:
        """The edit that puts the same bytes in place of one cell of each row."""
        same = Strings.of([written]).spans(np.zeros(rows.size, np.int64))
        return self.places(rows, index), same


def whole_rows(blocks: Iterator[Block], dialect: Dialect) -> Iterator[Rows]:
    """A block may end within a cell, and that row goes with the next."""
    block, is_first = next(blocks, None), True
    while block is not None:
        rows = Rows(block, dialect)
        if len(rows):
            rows.is_first, is_first = is_first, False
            yield rows
        if not rows.fault:
            block = next(blocks, None)
            continue
        place = f"line {block.line_at(rows.fault_at)}"
        advice = 'If " is an ordinary character in this file, add --quotes plain'
        if rows.fault != _UNFINISHED:
            raise Failure(
                f'{place}: text follows a closing quote. Within quotes, write " as "". {advice}'
            )
        is_quoted = dialect.quoting is Quoting.QUOTES
        cause = "a quote opens and does not close" if is_quoted else "the row does not end"
        if len(rows.rest) > text.MAX_ROW_BYTES:
            raise Failure(f"{place}: {cause} within {text.MAX_ROW_BYTES:,} bytes")
        # An unfinished row is scanned again from its start, so it doubles between scans.
        data = rows.rest
        while len(data) < 2 * len(rows.rest) and (more := next(blocks, None)):
            data, block = data + more.data, block._replace(encoding=more.encoding)
        if data is rows.rest:
            raise Failure(f"{place}: {cause}" + f". {advice}" * is_quoted)
        block = block._replace(data=data, line=block.line_at(rows.starts[-1]))
