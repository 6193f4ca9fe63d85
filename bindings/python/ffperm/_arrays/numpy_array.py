"""NumPy arrays. A null is a masked row, None, NaT, or a StringDType's missing value."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._core.errors import Error
from .column import ANY_TYPE, Column, wrong_contents
from .integers import IntArray
from .lists import ListColumn
from .strings import Mask
from .values import DATE, Type, TypeId, Values, joined

# For each unit of datetime64, the one in which the library takes it.
_UNITS = {"D": "D", "h": "s", "m": "s", "s": "s", "ms": "ms", "us": "us", "ns": "ns"}


class ArrayColumn(Column):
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

    def chunks(self, allow_bytes: bool = False) -> list[Values]:
        array, dtype = self._array, self._array.dtype
        if self._objects is not None:
            chunks = self._objects.chunks(allow_bytes)
            self.other_types = self._objects.other_types
            return chunks
        if array.size == 0 and dtype.kind not in "iuM":  # np.array([]) is of floats
            return ListColumn([], self.name).chunks()
        if dtype.kind in "iu" or (dtype.kind == "f" and dtype.itemsize in (4, 8)):
            return [Values.of_array(Type.of_numbers(dtype), array, self.nulls)]
        if dtype.kind != "M" or (given := np.datetime_data(dtype)[0]) not in _UNITS:
            raise wrong_contents(self.name, ANY_TYPE, dtype.name)
        unit = _UNITS[given]
        if unit != given:  # too coarse for a token of `timestamp`
            self.other_types = (DATE,)
        kind = DATE if unit == "D" else Type.of_times(unit, self.has_zone)
        ticks = array.astype(f"M8[{unit}]", copy=False).view(np.int64)
        return [Values.of_array(kind, ticks, self.nulls)]

    def with_chunks(self, results: list[Values]) -> Any:
        values, dtype = joined(results), self._array.dtype
        rows: NDArray[Any]
        if self._objects is not None and dtype.kind == "O":
            rows = np.array(self._objects.with_chunks(results), object)
        elif values.type.is_text:
            rows = self._strings(values)
        elif values.type.id in (TypeId.DATE, TypeId.TIMESTAMP, TypeId.INSTANT):
            unit = np.datetime_data(dtype)[0]
            rows = values.data.view(f"M8[{_UNITS[unit]}]").astype(f"M8[{unit}]", copy=False)
        else:
            rows = values.numbers()
        return self._with_nulls(rows.reshape(self.shape), self.shaped(values.present))

    def integers(self) -> IntArray:
        if self._array.dtype.kind in "iu":
            return self._array
        if self._objects is None or self._array.dtype != object:
            raise wrong_contents(self.name, "integers", self._array.dtype.name)
        return self._objects.integers().reshape(self.shape)

    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        if self._array.dtype == object:
            results = results.astype(object, copy=False)
        return self._with_nulls(results, present)

    def _strings(self, values: Values) -> NDArray[Any]:
        dtype = self._array.dtype if self._array.dtype.kind == "T" or not self._array.size else str
        rows = _native.unpack(values.strings())
        if dtype is str and not values.data.all():
            for index, row in enumerate(rows):
                if row.endswith("\0"):
                    raise Error("the result ends in NUL, which str_ drops: pass objects", index)
        return np.array(rows, dtype)

    def _with_nulls(self, results: NDArray[Any], present: Mask | None) -> Any:
        """What lay under a mask is plaintext, so it is not carried over."""
        if present is None and self.may_gain_nulls:
            present = np.ones(results.shape, np.bool_)
        own_nulls = {"O": None, "M": "NaT", "f": np.nan}
        has_own_null = results.dtype.kind in own_nulls or hasattr(results.dtype, "na_object")
        if present is not None and has_own_null:
            null = getattr(results.dtype, "na_object", own_nulls.get(results.dtype.kind))
            results[~present] = null
        if self._masked or (present is not None and not has_own_null):
            return np.ma.MaskedArray(results, np.ma.nomask if present is None else ~present)
        return results
