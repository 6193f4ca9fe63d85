"""What is remembered of one column, in bounded memory however many rows are read."""

from collections import Counter
from typing import Any

import numpy as np

from ..._arrays.strings import Offsets, Strings
from ..._plan.names import Path, name_of
from .declared import Declared
from .distinct import DistinctValues, hash_values
from .placeholders import is_placeholder

_FIRST_CELLS = 2000
_MAX_TEXTS = 4000
_MAX_BYTES = 2**20  # of the texts. One more may be added beyond it
_LATER_PER_BATCH = 8
_MAX_INVALID_SHARE = 0.01
_MIN_CELLS_FOR_INVALID = 50  # among which one value may be invalid


class ColumnSample:
    def __init__(self, table: str, path: Path) -> None:
        self.table, self.path, self.name = table, path, name_of(path)
        self.declared = Declared()
        self.arrow_type: Any = None
        self.numeral_count = 0  # of JSON's numbers, whose tokens must be numbers too
        self.has_booleans = False
        self.holds_json = False  # whether every cell so far is a JSON object or array
        self.is_in_folder_names = False
        self.cell_count = 0  # of those that are not blank
        self.distinct = DistinctValues()
        # The first cells and a few from each later batch, with their counts.
        self.typical: Counter[str] = Counter()
        # Later cells that did not fit the format until then. A count includes similar cells.
        self.unusual: Counter[str] = Counter()
        self.values: list[str] = []  # the distinct texts of both, without placeholders
        self.placeholders: list[str] = []
        self.labels: set[str] = set()  # its cells in further lines of header
        self._known = np.zeros(0, np.uint64)  # the hashes of the first cells, in order
        self._bytes = 0

    @property
    def label(self) -> str:
        return f"{self.table}.{self.name}" if self.table else self.name or '""'

    @property
    def leaf_name(self) -> str:
        """The last key of its path."""
        return next((key for key in reversed(self.path) if key is not None), "")

    @property
    def cells_per_value(self) -> float:
        """The mean number of cells that have one value."""
        return self.cell_count / max(self.distinct.count, 1)

    @property
    def is_unique(self) -> bool:
        return self.declared.is_unique or (self.cell_count > 0 and not self.distinct.has_repeats)

    @property
    def has_numerals(self) -> bool:
        """Whether they are more than invalid values among its strings."""
        return not self.is_few(self.numeral_count / max(self.cell_count, 1))

    def is_few(self, share: float) -> bool:
        """Whether so small a share of the cells should not decide the column's format."""
        cells = self.cell_count
        return share <= (
            max(_MAX_INVALID_SHARE, 1.01 / cells) if cells >= _MIN_CELLS_FOR_INVALID else 0
        )

    def share_of(self, texts: list[str]) -> float:
        """An estimate of the share of the cells that have one of these values."""
        typical = sum(self.typical[text] for text in texts) / max(self.typical.total(), 1)
        return typical + sum(self.unusual[text] for text in texts) / max(self.cell_count, 1)

    def add(self, cells: Strings) -> Strings:
        """Takes trimmed cells that are not empty. Returns those unlike the first cells."""
        hashes = hash_values(cells)
        self.distinct.add(hashes)
        room = max(_FIRST_CELLS - self.cell_count, 0)
        fitting = np.searchsorted(cells.offsets - cells.offsets[0], _MAX_BYTES // 2 - self._bytes)
        first = min(room, cells.rows, int(fitting))
        self.cell_count += cells.rows
        if first:
            self._remember(self.typical, cells, np.arange(first), 1)
            self._known = np.union1d(self._known, hashes[:first])
        known = self._known.take(np.searchsorted(self._known, hashes), mode="clip")
        new = np.flatnonzero(known != hashes)
        if self.typical.total() < _FIRST_CELLS + _MAX_TEXTS // 4:
            self._remember(self.typical, cells, _spread(new), 1)
        return cells if new.size == cells.rows else Strings.joined(cells.spans(new))

    def add_unusual(self, cells: Strings, rows: Offsets) -> None:
        longest = rows[np.argmax(np.diff(cells.offsets)[rows])]
        chosen = np.union1d(_spread(rows), [longest])
        if self.unusual and (len(self.unusual) > _MAX_TEXTS // 4 or self._bytes > 4 * _MAX_BYTES):
            self.unusual[next(reversed(self.unusual))] += rows.size
        else:
            self._remember(self.unusual, cells, chosen, rows.size // chosen.size)

    def _remember(self, counts: Counter[str], cells: Strings, rows: Offsets, weight: int) -> None:
        for text in map(cells.text, rows.tolist()):
            if text not in self.typical and text not in self.unusual:
                if counts is self.typical and self._bytes > _MAX_BYTES and self._known.size:
                    continue
                self._bytes += len(text)
                (self.placeholders if is_placeholder(text) else self.values).append(text)
            counts[text] += weight


def _spread(rows: Offsets) -> Offsets:
    return rows[:: rows.size // _LATER_PER_BATCH + 1]
