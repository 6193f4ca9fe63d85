"""Lists and NumPy arrays. A null is None, a masked row, or a StringDType's missing value."""

from collections.abc import Sequence
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arguments import integer, is_integer
from .._errors import Error
from .._integers import IntArray
from .._strings import Mask, Strings
from .column import Column, wrong_contents


class ListColumn(Column):
    """A list, tuple or range. The result is a list."""

    def __init__(self, rows: Sequence[Any], name: str) -> None:
        self._rows = rows
        self._types = set(map(type, rows))
        present = None
        if NoneType in self._types:
            present = np.array([row is not None for row in rows])
        super().__init__(name, (len(rows),), present)

    def holds_integers(self) -> bool:
        return is_integer(next((row for row in self._rows if row is not None), None))

    def integers(self) -> IntArray:
        rows = self._rows
        if self._types != {int}:
            rows = [0 if row is None else integer(row, self.name, i) for i, row in enumerate(rows)]
        return np.array(rows, object)

    def strings(self, allow_bytes: bool) -> list[Strings]:
        if self.present is None:
            return [Strings(*_native.pack(list(self._rows), allow_bytes))]
        rows = ["" if row is None else row for row in self._rows]
        return [Strings(*_native.pack(rows, allow_bytes)).select(self.present)]

    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        if present is not None:
            results = results.astype(object)
            results[~present] = None
        return results.tolist()

    def with_strings(self, results: list[Strings]) -> Any:
        texts = _native.unpack(results[0])
        if self.present is None:
            return texts
        each = iter(texts)
        return [None if row is None else next(each) for row in self._rows]


class OneInteger(ListColumn):
    """An int, as a column with no dimensions."""

    def __init__(self, value: int, name: str) -> None:
        super().__init__([value], name)
        self.shape = ()

    def integers(self) -> IntArray:
        return super().integers().reshape(())


class ArrayColumn(Column):
    """An array of any shape, masked or not."""

    def __init__(self, array: NDArray[Any], name: str) -> None:
        self._array = np.asarray(array)
        # numpy.ma is slow to import, and only a subclass can be masked.
        self._masked = type(array) is not np.ndarray and isinstance(array, np.ma.MaskedArray)
        present = ~np.ma.getmaskarray(array) if self._masked else None
        self._objects = None
        if array.dtype.kind in "OUST":
            rows = array.reshape(-1).tolist()  # None where masked
            if hasattr(array.dtype, "na_object"):
                rows = [row if isinstance(row, str) else None for row in rows]
            self._objects = ListColumn(rows, name)
            present = self._objects.present
        super().__init__(
            name, array.shape, None if present is None else present.reshape(array.shape)
        )

    def holds_integers(self) -> bool:
        if self._objects is not None:
            return self._objects.holds_integers()
        return self._array.dtype.kind in "iu"

    def integers(self) -> IntArray:
        if self._array.dtype.kind in "iu":
            return self._array
        if self._objects is None or self._array.dtype != object:
            raise wrong_contents(self.name, "integers", self._array.dtype.name)
        return self._objects.integers().reshape(self.shape)

    def strings(self, allow_bytes: bool) -> list[Strings]:
        if self._objects is not None:
            return self._objects.strings(allow_bytes)
        if self._array.size == 0:  # np.array([]) is of floats
            return ListColumn([], self.name).strings(allow_bytes)
        raise wrong_contents(self.name, "strings", self._array.dtype.name)

    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        if self._objects is not None:
            results = results.astype(object, copy=False)
        return self._with_nulls(results, present)

    def with_strings(self, results: list[Strings]) -> Any:
        (texts,) = results
        if self.present is not None:
            texts = texts.spread(self.present.reshape(-1))
        dtype = str if self._array.dtype.kind == "U" else self._array.dtype
        rows = _native.unpack(texts)
        if dtype is str and not texts.data.all():
            for index, row in enumerate(rows):
                if row.endswith("\0"):
                    raise Error("the result ends in NUL, which str_ drops: pass objects", index)
        return self._with_nulls(np.array(rows, dtype).reshape(self.shape), self.present)

    def _with_nulls(self, results: NDArray[Any], present: Mask | None) -> Any:
        """What lay under a mask is plaintext, so it is not carried over."""
        if self._masked:
            return np.ma.MaskedArray(results, np.ma.nomask if present is None else ~present)
        if present is not None:
            results[~present] = getattr(results.dtype, "na_object", None)
        return results
