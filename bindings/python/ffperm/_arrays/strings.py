"""Columns of strings as the C API takes them: bytes and offsets."""

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .. import _native, _scan

Mask: TypeAlias = NDArray[np.bool_]
Offsets: TypeAlias = NDArray[np.int64]
# Pieces of a text: the text, where each starts, and where each ends.
Spans: TypeAlias = tuple[Any, Offsets, Offsets]


class Strings(NamedTuple):
    """Row i is data[offsets[i] : offsets[i + 1]].

    The library takes 64-bit offsets. Arrow's 32-bit ones stay as they are until `part` widens a
    slice of them.
    """

    data: NDArray[np.uint8]
    offsets: NDArray[Any]

    @staticmethod
    def of(texts: Sequence[str | bytes]) -> "Strings":
        return Strings(*_native.pack(list(texts)))

    @staticmethod
    def joined(*parts: Spans) -> "Strings":
        """Row i is piece i of each part in turn."""
        return Strings(*_scan.join(*parts))

    @property
    def rows(self) -> int:
        return len(self.offsets) - 1

    @property
    def size(self) -> int:
        return int(self.offsets[-1] - self.offsets[0])

    def packed(self) -> NDArray[np.uint8]:
        return self.data[self.offsets[0] : self.offsets[-1]]

    def spans(self, rows: Any = slice(None)) -> Spans:
        offsets = np.require(self.offsets, np.int64, ["A"])
        return self.data, offsets[:-1][rows], offsets[1:][rows]

    def equals(self, other: "Strings") -> bool:
        same_lengths = np.array_equal(np.diff(self.offsets), np.diff(other.offsets))
        return same_lengths and np.array_equal(self.packed(), other.packed())

    def text(self, row: int) -> str:
        data = self.data[self.offsets[row] : self.offsets[row + 1]]
        return data.tobytes().decode(errors="replace")

    def part(self, rows: slice) -> "Strings":
        offsets = self.offsets[rows.start : rows.stop + 1]
        return Strings(self.data, np.require(offsets, np.int64, ["A"]))

    def select(self, keep: Mask) -> "Strings":
        """The rows where `keep` is set. No text is copied if all the others are empty."""
        lengths = np.diff(self.offsets)
        if not lengths[~keep].any():
            return Strings(self.data, self.offsets[np.append(keep, True)])
        return Strings.joined(self.spans(keep))

    def replaced(self, rows: Offsets, texts: "Strings") -> "Strings":
        """With `texts` in place of those rows, which come in order."""
        starts, ends = self.spans()[1].copy(), self.spans()[2].copy()
        _, new_starts, new_ends = texts.spans()
        starts[rows], ends[rows] = new_starts + self.data.size, new_ends + self.data.size
        return Strings.joined((np.concatenate([self.data, texts.data]), starts, ends))

    def spread(self, present: Mask) -> "Strings":
        """These rows where `present` is set, and empty ones between them."""
        return Strings(self.data, self.offsets[offsets_of(present)])


def offsets_of(lengths: NDArray[Any]) -> NDArray[np.int64]:
    offsets = np.zeros(len(lengths) + 1, np.int64)
    np.cumsum(lengths, out=offsets[1:])
    return offsets


class StringsBuilder:
    """Gathers `rows` rows, so that each slice of a batch is copied once and then freed."""

    def __init__(self, rows: int, expected_size: int, offset_type: Any = np.int64) -> None:
        self._data = np.empty(expected_size, np.uint8)
        self._offsets = np.zeros(rows + 1, offset_type)
        self._rows = self._size = 0

    def append(self, part: Strings) -> None:
        first, size = int(part.offsets[0]), self._size + part.size
        if size > self._data.size:
            kept, self._data = self._data[: self._size], np.empty(size + size // 2, np.uint8)
            self._data[: self._size] = kept
        if size > np.iinfo(self._offsets.dtype).max:
            self._offsets = self._offsets.astype(np.int64)
        self._data[self._size : size] = part.data[first : first + part.size]
        ends = self._offsets[self._rows + 1 : self._rows + 1 + part.rows]
        np.add(part.offsets[1:], self._size - first, out=ends, dtype=np.int64, casting="same_kind")
        self._rows, self._size = self._rows + part.rows, size

    def finish(self) -> Strings:
        return Strings(self._data[: self._size], self._offsets)


def concatenate(parts: Sequence[Strings]) -> Strings:
    """One column with 64-bit offsets."""
    if len(parts) == 1:
        return parts[0].part(slice(0, parts[0].rows))
    builder = StringsBuilder(sum(part.rows for part in parts), sum(part.size for part in parts))
    for part in parts:
        builder.append(part)
    return builder.finish()
