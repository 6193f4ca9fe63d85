"""Typed columns as the C API takes them: the ff_type and ff_column of ffperm.h."""

from collections.abc import Sequence
from enum import IntEnum
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .strings import Mask, Strings, concatenate


class TypeId(IntEnum):
    TEXT = 0
    BINARY = 1
    INT = 2
    UINT = 3
    DECIMAL = 4
    FLOAT = 5
    DATE = 6
    TIMESTAMP = 7
    INSTANT = 8
    UUID = 9
    IP = 10


class Type(NamedTuple):
    id: int
    width: int = 0  # in bytes, or 0 for strings
    scale: int = 0
    precision: int = 0

    @staticmethod
    def of_numbers(dtype: np.dtype[Any]) -> "Type":
        ids = {"i": TypeId.INT, "u": TypeId.UINT, "f": TypeId.FLOAT}
        return Type(ids[dtype.kind], dtype.itemsize)

    @staticmethod
    def of_times(unit: str, has_zone: bool) -> "Type":
        scale = 3 * ("s", "ms", "us", "ns").index(unit)
        return Type(TypeId.INSTANT if has_zone else TypeId.TIMESTAMP, 8, scale)

    @property
    def noun(self) -> str:
        return TypeId(self.id).name.lower()

    @property
    def is_text(self) -> bool:
        return self.id in (TypeId.TEXT, TypeId.BINARY)

    @property
    def is_integer(self) -> bool:
        return self.id in (TypeId.INT, TypeId.UINT)

    @property
    def dtype(self) -> np.dtype[Any]:
        """Requires integers, floats or times, of a fixed width."""
        letter = "u" if self.id == TypeId.UINT else "f" if self.id == TypeId.FLOAT else "i"
        return np.dtype(f"{letter}{self.width}")


TEXT, BINARY, DATE = Type(TypeId.TEXT), Type(TypeId.BINARY), Type(TypeId.DATE, 8)
NUMERAL, UUID = Type(TypeId.DECIMAL), Type(TypeId.UUID, 16)


class Values(NamedTuple):
    """Flat rows of one type. A null may have any data."""

    type: Type
    data: NDArray[np.uint8]
    offsets: Any = None  # as in Strings, if the type has no width
    nulls: Mask | None = None

    @staticmethod
    def of_array(kind: Type, array: NDArray[Any], nulls: Mask | None) -> "Values":
        flat = np.ascontiguousarray(array, kind.dtype).reshape(-1)
        return Values(kind, flat.view(np.uint8), None, nulls)

    @property
    def rows(self) -> int:
        return self.data.size // self.type.width if self.type.width else len(self.offsets) - 1

    @property
    def present(self) -> Mask | None:
        """True for the non-null rows, or None if there are no nulls."""
        return ~self.nulls if self.nulls is not None and self.nulls.any() else None

    def part(self, rows: slice) -> "Values":
        nulls = None if self.nulls is None else self.nulls[rows]
        if width := self.type.width:
            return Values(self.type, self.data[width * rows.start : width * rows.stop], None, nulls)
        return Values(self.type, *self.strings().part(rows), nulls)

    def strings(self) -> Strings:
        """The bytes of each row."""
        if width := self.type.width:
            return Strings(self.data, np.arange(0, self.data.size + 1, width, dtype=np.int64))
        return Strings(self.data, self.offsets)

    def numbers(self) -> NDArray[Any]:
        """Requires integers, floats or times. Integers of no fixed width become objects."""
        if self.type.width:
            return self.data.view(self.type.dtype)
        return np.array([int(text or 0) for text in _native.unpack(self.strings())], object)


def joined(chunks: Sequence[Values]) -> Values:
    """One column, with 64-bit offsets if it has any."""
    first, nulls = chunks[0], None
    if len(chunks) == 1:
        return first.part(slice(0, first.rows))
    if any(chunk.nulls is not None for chunk in chunks):
        masks = [np.zeros(c.rows, np.bool_) if c.nulls is None else c.nulls for c in chunks]
        nulls = np.concatenate(masks)
    if first.type.width:
        return Values(first.type, np.concatenate([chunk.data for chunk in chunks]), None, nulls)
    return Values(first.type, *concatenate([chunk.strings() for chunk in chunks]), nulls)
