"""JSON text as records, and the values at each path. scan/json.hpp describes the scanner."""

from collections.abc import Callable
from enum import IntEnum, IntFlag
from typing import NamedTuple, Protocol

import numpy as np

from ... import _scan
from ..._arrays.strings import Mask, Offsets, Spans, Strings
from ..._io.messages import Failure
from ..._io.text import Block
from ..._plan.cells import Cells
from ..._plan.names import Path

# What people and other languages write, by its first byte.
_NOT_JSON = {b"/": "comments", b"#": "comments", b"'": "single quotes", b"`": "Markdown fences"}


class Json(IntEnum):
    """JsonKind."""

    NULL = 0
    EMPTY = 1  # {} or []
    BOOLEAN = 2
    NUMBER = 3
    STRING = 4
    ARRAY = 5
    OBJECT = 6


class Visit(IntFlag):
    """json_visit."""

    NONE = 0
    COLLECT = 1
    ARRAYS = 2
    OBJECTS = 4
    MAPS = 8


class Visitor(Protocol):
    """Chooses what one scan does at each path."""

    paths: list[Path]  # by their numbers. The first is that of a record
    record_visit: Visit

    def add_path(self, parent: int, key: str | None, describe_place: Callable[[], str]) -> Visit:
        """Appends to `paths`, unless it returns NONE."""

    def describe_field(self, path: Path) -> str:
        """What follows the place in a message."""


class FileText(NamedTuple):
    """A block of a file."""

    block: Block
    items_before: int  # of the array that is open at its start


class CellText(NamedTuple):
    """Those cells of a column that should hold JSON."""

    cells: Cells
    texts: Strings  # of all the cells
    indexes: Offsets

    def describe_place(self, index: int) -> str:
        if self.cells.describe_place is None:
            return f"row {self.cells.rows[index]}"
        return self.cells.describe_place(index)


class Records:
    """A fault of syntax in a file is raised. One in a cell only marks it, in `is_faulty`."""

    def __init__(self, text: FileText | CellText, visitor: Visitor) -> None:
        self.text, self._visitor = text, visitor
        visit = int(visitor.record_visit)
        if isinstance(text, FileText):
            self.data: bytes | np.ndarray = text.block.data
            found = _scan.scan_json(self.data, text.items_before, True, visit, self._choose)
        else:
            self.data = text.texts.data
            found = _scan.scan_json_cells(text.texts.spans(text.indexes), visit, self._choose)
        values, records, _, _, self.fault, fault_at, fault_path = found
        paths, self.kind, self.record, *offsets = values.reshape(-1, 6).T
        self.member_start, self.start, self.end = offsets
        self.record_starts, self.record_ends, self.numbers, is_faulty = records.reshape(-1, 4).T
        self.is_faulty: Mask = is_faulty != 0
        self.fault_path = visitor.paths[fault_path]
        if self.fault is not None and isinstance(text, FileText):
            raise Failure(self._describe_fault(text.block, fault_at))
        # A stable sort of 16-bit numbers is a radix sort.
        paths = paths.astype(np.uint16 if len(visitor.paths) < 2**16 else np.int32)
        self._order = np.argsort(paths, kind="stable")
        self._bounds = np.cumsum([0, *np.bincount(paths, minlength=len(visitor.paths))])

    def _choose(self, parent: int, key: bytes | None, offset: int, number: int) -> int:
        name = None if key is None else key.decode(errors="replace")
        return int(self._visitor.add_path(parent, name, lambda: self._place(offset, number)))

    def _place(self, offset: int, number: int) -> str:
        if isinstance(self.text, CellText):
            return self.text.describe_place(int(self.text.indexes[number]))
        return f"line {self.text.block.line_at(offset)}" + f", item {number}" * bool(number)

    def _describe_fault(self, block: Block, offset: int) -> str:
        offset, start = min(offset, len(block.data.rstrip())), int(self.record_starts[-1])
        place = self._place(offset, int(self.numbers[-1]))
        message = f"{place}{self._visitor.describe_field(self.fault_path)}: {self.fault}"
        before, after = block.data[:offset].rstrip()[-1:], block.data[offset : offset + 1]
        if before == b"," and after in (b"]", b"}"):
            return f"{message}; JSON allows no comma after the last one"
        if self.fault and self.fault.startswith("expected") and after in _NOT_JSON:
            return f"{message}; JSON has no {_NOT_JSON[after]}"
        if block.line_at(start) < block.line_at(offset):
            return f"{message}, in the record that begins on line {block.line_at(start)}"
        return message

    def at(self, path_number: int) -> Offsets:
        """The values of a path, in the order of the text."""
        return self._order[self._bounds[path_number] : self._bounds[path_number + 1]]

    def spans(self, values: Offsets) -> Spans:
        return self.data, self.start[values].astype(np.int64), self.end[values].astype(np.int64)

    def contents(self, values: Offsets) -> Strings:
        """What strings stand for, and other scalars as they are written. A null is empty."""
        data, starts, ends = self.spans(values)
        ends = np.where(self.kind[values] <= Json.EMPTY, starts, ends)
        return Strings(*_scan.json_contents((data, starts, ends)))

    def rows(self, values: Offsets) -> Offsets:
        """The row of the table that each is in."""
        if isinstance(self.text, CellText):
            return self.text.cells.rows[self.text.indexes[self.record[values]]]
        return self.record[values].astype(np.int64)

    def describe_place(self, value: int, path: Path) -> str:
        place = self._place(int(self.start[value]), int(self.numbers[self.record[value]]))
        return place + self._visitor.describe_field(path)
