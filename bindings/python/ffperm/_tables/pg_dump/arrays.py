"""The items of array cells, in PostgreSQL's text form. All dimensions count as one."""

import re
from itertools import pairwise

import numpy as np

from ... import _scan
from ..._arrays.strings import Strings
from ..._io.messages import Failure
from ..._plan.cells import Cells

_ITEM = re.compile(rb'"[^"\\]*(?:\\.[^"\\]*)*"|[^{},"\\\s]+', re.DOTALL)
_BOUNDS = re.compile(rb"(?:\[-?\d+:-?\d+\])+=")
# What is left of an array when each item is an x.
_SHAPE = re.compile(rb"\{\}|\{+x(?:\}*,\{*x)*\}+")
_NEEDS_QUOTES = re.compile(rb'\A\Z|\A(?i:null)\Z|[{},"\\\s]')
_ESCAPE = re.compile(rb"\\(.)", re.DOTALL)


def _unquote(item: bytes) -> bytes:
    return _ESCAPE.sub(rb"\1", item[1:-1]) if item.startswith(b'"') else item


def _quote_item(value: bytes | None, old: bytes) -> bytes:
    """With quotes where PostgreSQL would write them, or where the old item had needless ones."""
    if value is None:
        return b"NULL"
    if _NEEDS_QUOTES.search(value) or (old[:1] == b'"' and not _NEEDS_QUOTES.search(old[1:-1])):
        return b'"' + value.replace(b"\\", b"\\\\").replace(b'"', b'\\"') + b'"'
    return value


def _rows(texts: Strings) -> list[bytes]:
    data, offsets = texts.data.tobytes(), texts.offsets.tolist()
    return [data[start:end] for start, end in pairwise(offsets)]


class Items:
    """The non-null elements of array cells. Requires that no cell is itself null."""

    def __init__(self, arrays: Cells) -> None:
        self._arrays, describe = arrays.values, arrays.describe_place
        assert describe is not None
        found = []
        for index, cell in enumerate(_rows(self._arrays)):
            start = bounds.end() if (bounds := _BOUNDS.match(cell)) else 0
            if not _SHAPE.fullmatch(_ITEM.sub(b"x", cell[start:])):
                raise Failure(
                    f"{describe(index)}: it is not a PostgreSQL array literal. If the column "
                    "holds JSON, list it under json"
                )
            items = (item for item in _ITEM.finditer(cell, start) if item[0].upper() != b"NULL")
            found += [(index, item) for item in items]
        indexes = np.array([index for index, _ in found], np.int64)
        spans = np.array([item.span() for _, item in found], np.int64).reshape(-1, 2)
        self._starts, self._ends = (spans[:, at] + self._arrays.offsets[indexes] for at in (0, 1))
        self._indexes, self._written = indexes, [item[0] for _, item in found]
        self.cells = Cells(
            (*arrays.path, None),
            Strings.of(list(map(_unquote, self._written))),
            arrays.rows[indexes],
            lambda at: describe(int(indexes[at])),
        )

    def replace(self, values: Strings | None) -> Strings:
        """The arrays with these items, or else with nulls."""
        new = [None] * len(self._written) if values is None else _rows(values)
        written = Strings.of([_quote_item(*pair) for pair in zip(new, self._written, strict=True)])
        data, offsets = self._arrays.data, self._arrays.offsets.astype(np.int64)
        text = _scan.splice(data, [((data, self._starts, self._ends), written.spans())])
        growth = np.zeros_like(offsets)
        np.add.at(growth, self._indexes + 1, np.diff(written.offsets) - (self._ends - self._starts))
        return Strings(np.frombuffer(text, np.uint8), offsets + np.cumsum(growth))
