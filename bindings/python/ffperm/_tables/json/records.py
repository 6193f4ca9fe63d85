"""A block of JSON Lines as its values and their paths, from the native scanner."""

from enum import IntEnum

import numpy as np

from .. import _scan
from .._strings import Offsets, Spans, Strings
from .messages import Failure
from .names import Path, looks_like_a_name, name_of
from .text import Block


class Json(IntEnum):
    """JsonKind of bindings/python/scan/json.hpp."""

    NULL = 0
    BOOLEAN = 1
    NUMBER = 2
    STRING = 3
    ARRAY = 4
    OBJECT = 5


def shown(path: Path) -> str:
    """A path for a message, without keys that may be data, such as an e-mail address."""
    return name_of(tuple(k if k is None or looks_like_a_name(k) else "..." for k in path))


class Records:
    """Each array has an entry for each value, as JsonValue describes it."""

    def __init__(self, block: Block) -> None:
        parents, is_item, keys, values, starts, ends, fault, fault_at, fault_path = _scan.scan_json(
            block.data
        )
        self.block = block
        self.record_starts, self.record_ends = starts, ends
        self.paths: list[Path] = [()]
        names = Strings(*keys)
        for index in range(1, len(parents)):
            key = None if is_item[index] else names.text(index)
            self.paths.append((*self.paths[parents[index]], key))
        if fault is not None:
            field = f', field "{shown(self.paths[fault_path])}"' if fault_path else ""
            raise Failure(f"line {block.line_at(fault_at)}{field}: {fault}")
        table = values.reshape(-1, 8)
        self.kind, self.record, self.start, self.end = table.T[1:5]
        self.member_start, self.previous_end, self.next_start = table.T[5:]
        # A stable sort of 16-bit numbers is a radix sort.
        numbers = table[:, 0].astype(np.uint16 if len(parents) < 2**16 else np.int64)
        self._order = np.argsort(numbers, kind="stable")
        self._bounds = np.cumsum([0, *np.bincount(numbers, minlength=len(parents))])

    def at(self, index: int) -> Offsets:
        """The values of the path with this index, in the order of the text."""
        return self._order[self._bounds[index] : self._bounds[index + 1]]

    def spans(self, values: Offsets) -> Spans:
        return self.block.data, self.start[values], self.end[values]

    def contents(self, values: Offsets) -> Strings:
        return Strings(*_scan.json_contents(self.spans(values)))

    def place(self, value: int, path: Path) -> str:
        return f'line {self.block.line_at(self.start[value])}, field "{shown(path)}"'
