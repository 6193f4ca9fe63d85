"""Columns of strings as the C API takes them: bytes and offsets."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import BytesLike


class Strings(NamedTuple):
    """Row i is data[offsets[i] : offsets[i + 1]]."""

    data: NDArray[np.uint8]
    offsets: NDArray[np.int64]

    @property
    def rows(self) -> int:
        return len(self.offsets) - 1

    def part(self, rows: slice) -> "Strings":
        return Strings(self.data, self.offsets[rows.start : rows.stop + 1])


def one_string(value: BytesLike) -> Strings:
    return Strings(*_native.pack([bytes(value)], True))


def concatenate(parts: Sequence[Strings]) -> Strings:
    """Joins results of the library, whose offsets start at 0."""
    if len(parts) == 1:
        return parts[0]
    offsets = np.zeros(sum(part.rows for part in parts) + 1, np.int64)
    row = 0
    for part in parts:
        np.add(part.offsets[1:], offsets[row], out=offsets[row + 1 : row + 1 + part.rows])
        row += part.rows
    return Strings(np.concatenate([part.data for part in parts]), offsets)
