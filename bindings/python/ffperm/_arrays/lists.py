"""Lists, tuples and ranges of objects. A null is None or NaT, and the result is a list."""

from collections.abc import Sequence
from types import NoneType
from typing import Any

import numpy as np

from .. import _native
from .._core.arguments import integer, is_nat
from .column import Column
from .integers import IntArray
from .strings import Mask
from .values import BINARY, DATE, TEXT, Type, TypeId, Values, joined


class ListColumn(Column):
    marks_bytes = True

    def __init__(self, rows: Sequence[Any], name: str) -> None:
        self._rows = tuple(rows)
        self._types = set(map(type, self._rows))
        self._given = self._rows
        if any(row_type.__name__ == "NaTType" for row_type in self._types):
            self._rows = tuple(None if is_nat(row) else row for row in self._rows)
            self._types.add(NoneType)
        present = None
        if NoneType in self._types:
            present = np.array([row is not None for row in self._rows])
        super().__init__(name, (len(self._rows),), present)

    def chunks(self, allow_bytes: bool = False) -> list[Values]:
        fields, data, offsets = _native.pack_objects(self._rows, self.name)
        *others, kind = (Type(*each) for each in fields)
        if kind == BINARY and not allow_bytes:
            index = next(
                i for i, row in enumerate(self._rows) if isinstance(row, bytes | bytearray)
            )
            raise TypeError(f"{self.name} must be str, not bytes (index {index})")
        if allow_bytes and kind.id in (TypeId.TIMESTAMP, TypeId.INSTANT):  # so these are tweaks
            if DATE in others:
                raise TypeError(f"{self.name} must not mix dates and timestamps")
            if any(getattr(row, "nanosecond", 0) for row in self._rows):
                raise TypeError(f"{self.name} with nanoseconds must be in a column of datetime64")
        self.other_types = tuple(other for other in others if other in (TEXT, DATE))
        return [Values(kind, data, None if kind.width else offsets, self.nulls)]

    def with_chunks(self, results: list[Values]) -> Any:
        rows = _native.unpack_objects(joined(results), self._rows)
        if self._given is self._rows:
            return rows
        return [old if is_nat(old) else new for old, new in zip(self._given, rows, strict=True)]

    def integers(self) -> IntArray:
        rows: Sequence[Any] = self._rows
        if self._types != {int}:
            rows = [0 if row is None else integer(row, self.name, i) for i, row in enumerate(rows)]
        return np.array(rows, object)

    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        if present is not None:
            results = results.astype(object)
            results[~present] = None
        return results.tolist()


class OneInteger(ListColumn):
    """An int, as a column with no dimensions."""

    def __init__(self, value: int, name: str) -> None:
        super().__init__([value], name)
        self.shape = ()

    def integers(self) -> IntArray:
        return super().integers().reshape(())
