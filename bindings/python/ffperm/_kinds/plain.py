"""Lists and NumPy arrays. A null is None, NaT, a masked row, or a StringDType's missing value."""

from collections.abc import Sequence
from types import NoneType
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._arguments import integer, is_integer, is_typed_value
from .._errors import Error
from .._integers import IntArray
from .._strings import Mask, Strings, concatenate
from .column import Column, Holds, wrong_contents


class ListColumn(Column):
    """A list, tuple or range. The result is a list."""

    def __init__(self, rows: Sequence[Any], name: str) -> None:
        self._rows = rows
        self._types = set(map(type, rows))
        present = None
        if NoneType in self._types:
            present = np.array([row is not None for row in rows])
        super().__init__(name, (len(rows),), present)

    def holds(self) -> Holds:
        first = next((row for row in self._rows if row is not None), None)
        if is_integer(first):
            return Holds.INTEGERS
        if is_typed_value(first):
            return Holds.OBJECTS
        return Holds.FLOATS if isinstance(first, float) else Holds.TEXT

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

    def objects(self) -> list[Any]:
        return list(self._rows)

    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        if present is not None:
            results = results.astype(object)
            results[~present] = None
        return results.tolist()

    def with_strings(self, results: list[Strings], present: Mask | None) -> Any:
        texts: list[Any] = _native.unpack(concatenate(results))
        if present is not None:
            each = iter(texts)
            texts = [next(each) if filled else None for filled in present.tolist()]
        return texts if self.shape else texts[0]

    def with_objects(self, results: list[Any], present: Mask | None) -> Any:
        return results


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
        elif array.dtype.kind == "M":
            present = ~np.isnat(self._array) & (True if present is None else present)
        super().__init__(
            name, array.shape, None if present is None else present.reshape(array.shape)
        )

    def holds(self) -> Holds:
        if self._objects is not None:
            return self._objects.holds()
        kind = self._array.dtype.kind
        if kind == "f" and self._array.size > 0:  # np.array([]) is of floats
            return Holds.FLOATS
        return {"i": Holds.INTEGERS, "u": Holds.INTEGERS, "M": Holds.TIMES}.get(kind, Holds.TEXT)

    def integers(self) -> IntArray:
        if self._array.dtype.kind in "iu":
            return self._array
        if self._objects is None or self._array.dtype != object:
            raise wrong_contents(self.name, "integers", self._array.dtype.name)
        return self._objects.integers().reshape(self.shape)

    def strings(self, allow_bytes: bool) -> list[Strings]:
        if self._objects is not None:
            return self._objects.strings(allow_bytes)
        if self._array.size == 0:
            return ListColumn([], self.name).strings(allow_bytes)
        raise wrong_contents(self.name, "strings", self._array.dtype.name)

    def times(self) -> NDArray[Any]:
        return self._array.astype(f"M8[{np.datetime_data(self._array.dtype)[0]}]", copy=False)

    def objects(self) -> list[Any]:
        return [] if self._objects is None else self._objects.objects()

    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        if self._array.dtype == object:
            results = results.astype(object, copy=False)
        return self._with_nulls(results, present)

    def with_strings(self, results: list[Strings], present: Mask | None) -> Any:
        texts = concatenate(results)
        if present is not None:
            texts = texts.spread(present)
        kind = self._array.dtype.kind
        dtype = self._array.dtype if kind in "OT" or not self._array.size else str
        rows = _native.unpack(texts)
        if dtype is str and not texts.data.all():
            for index, row in enumerate(rows):
                if row.endswith("\0"):
                    raise Error("the result ends in NUL, which str_ drops: pass objects", index)
        return self._with_nulls(np.array(rows, dtype).reshape(self.shape), self.shaped(present))

    def with_times(self, results: NDArray[Any], present: Mask | None) -> Any:
        if present is not None:
            results[~present] = np.array("NaT", results.dtype)
        return self._with_nulls(results, present)

    def with_objects(self, results: list[Any], present: Mask | None) -> Any:
        return self._with_nulls(np.array(results, object).reshape(self.shape), self.shaped(present))

    def _with_nulls(self, results: NDArray[Any], present: Mask | None) -> Any:
        """What lay under a mask is plaintext, so it is not carried over."""
        has_own_null = results.dtype.kind in "OM" or hasattr(results.dtype, "na_object")
        if self._masked or (present is not None and not has_own_null):
            return np.ma.MaskedArray(results, np.ma.nomask if present is None else ~present)
        if present is not None and results.dtype.kind != "M":
            results[~present] = getattr(results.dtype, "na_object", None)
        return results


class BroadcastIntegers(Column):
    """Integers, repeated as NumPy would to pair up with a column of steps."""

    def __init__(self, x: Column, m: Column) -> None:
        self._model = m if isinstance(x, OneInteger) else x  # whose kind and nulls the result has
        values = x.integers()
        try:
            shape = np.broadcast_shapes(x.shape, m.shape) if m.shape else x.shape
        except ValueError:
            shape = None
        if shape is None or (shape != self._model.shape and not self._model.broadcasts):
            raise Error(f"m has the shape {m.shape}, and the values {x.shape}")
        self._values = values if values.shape == shape else np.broadcast_to(values, shape)
        # One int has no type of its own to give to an array of results.
        self.dtype = values.dtype if self._model is x else np.dtype(np.uint64)
        present = self._model.present
        super().__init__(
            x.name, shape, None if present is None else np.broadcast_to(present, shape)
        )
        self.wrap = self._model.wrap

    def holds(self) -> Holds:
        return Holds.INTEGERS

    def integers(self) -> IntArray:
        return self._values

    def strings(self, allow_bytes: bool) -> list[Strings]:
        raise wrong_contents(self.name, "strings", "integers")

    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        return self._model.with_integers(results, present)

    def with_strings(self, results: list[Strings], present: Mask | None) -> Any:
        if self.shape != self._model.shape:
            raise Error("m must not have more rows than the values, where the results are text")
        return self._model.with_strings(results, present)
