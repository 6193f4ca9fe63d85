"""Blocks of text as rows and cells, from the native scanner."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from ... import _scan
from ..._strings import Mask, Offsets, Strings
from .. import text
from ..messages import Failure
from ..text import Block

_UNCLOSED = 1  # CsvFault::unclosed_quote


class Dialect(NamedTuple):
    delimiter: bytes
    special_quotes: bool = True


class Rows:
    """The rows of a block, up to the first that is unfinished or wrongly quoted."""

    def __init__(self, block: Block, dialect: Dialect) -> None:
        scanned = _scan.scan_csv(block.data, *dialect)
        self.starts, self.first_cells, self.cell_starts, self.cell_ends = scanned[:4]
        self.contents = Strings(*scanned[4])
        self.tabular_cells, self.fault, self.fault_at = scanned[5:]
        self.rest = block.data[self.starts[-1] :]
        self.block = block._replace(data=block.data[: self.starts[-1]])
        self.widths: Offsets = np.diff(self.first_cells)
        self.is_first = False  # whether row 0 is the header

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


def whole_rows(blocks: Iterator[Block], dialect: Dialect) -> Iterator[Rows]:
    """A block may end within a quoted cell, and that row goes with the next."""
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
        advice = "If quotes are not special here, add --quotes plain"
        if rows.fault != _UNCLOSED:
            raise Failure(
                f'{place}: text follows a closing quote. Within quotes, write " as "". {advice}'
            )
        if len(rows.rest) > text.MAX_ROW_BYTES:
            raise Failure(
                f"{place}: a quote opens and does not close within {text.MAX_ROW_BYTES:,} bytes"
            )
        # An unfinished row is scanned again from its start, so it doubles between scans.
        data = rows.rest
        while len(data) < 2 * len(rows.rest) and (more := next(blocks, None)):
            data, block = data + more.data, block._replace(encoding=more.encoding)
        if data is rows.rest:
            raise Failure(f"{place}: a quote opens and does not close. {advice}")
        block = block._replace(data=data, line=block.line_at(rows.starts[-1]))
