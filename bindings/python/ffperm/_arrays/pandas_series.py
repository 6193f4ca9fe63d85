"""pandas series, indexes and arrays, as the Arrow or NumPy arrays that hold their rows."""

from typing import Any

import numpy as np
import pandas as pd

from .column import ANY_TYPE, Wrap, wrong_contents
from .dictionaries import Dictionary, first_uses


def unwrap(values: Any, name: str) -> tuple[Any, Wrap]:
    array, relabel = _unlabel(values)
    inner, wrap = _unwrap_array(array, name)
    return inner, lambda result: relabel(wrap(result))


def factorize(values: Any) -> Dictionary | None:
    if isinstance(values.dtype, pd.CategoricalDtype):
        array, relabel = _unlabel(values)
        rows, indices = first_uses(array.codes)
        return Dictionary(array.take(rows), indices, lambda result: relabel(result.take(indices)))
    if not hasattr(values.dtype, "pyarrow_dtype"):
        return None
    from . import arrow_array

    array, relabel = _unlabel(values)
    if (inner := arrow_array.factorize(array.__arrow_array__())) is None:
        return None
    return inner._replace(
        expand=lambda result: relabel(_from_arrow(inner.expand(result), values.dtype))
    )


def _unlabel(values: Any) -> tuple[Any, Wrap]:
    """The array of a series or an index, and what gives another array the same labels."""
    if not isinstance(values, pd.Series | pd.Index):
        return values, lambda array: array
    labels = {"index": values.index} if isinstance(values, pd.Series) else {}
    kind = pd.Series if labels else pd.Index

    def relabel(array: Any) -> Any:
        return kind(array, dtype=array.dtype, name=values.name, copy=False, **labels)

    return values.array, relabel


def _unwrap_array(array: Any, name: str) -> tuple[Any, Wrap]:
    dtype = array.dtype
    if isinstance(array, pd.arrays.ArrowExtensionArray):
        return array.__arrow_array__(), lambda result: _from_arrow(result, dtype)
    if isinstance(array, pd.Categorical):
        # The categories are drawn again from the results: their old order is the plaintext's.
        inner, wrap = _unwrap_objects(np.asarray(array.astype(object)))
        return inner, lambda result: pd.Categorical(wrap(result))
    if isinstance(array, pd.arrays.IntegerArray | pd.arrays.FloatingArray):
        numbers = array.to_numpy(dtype.numpy_dtype, na_value=0)
        return np.ma.MaskedArray(numbers, array.isna()), _nullable
    if isinstance(dtype, pd.StringDtype):
        inner, wrap = _unwrap_objects(np.asarray(array, object))
        return inner, lambda result: _retyped(wrap(result), dtype)
    if isinstance(array, pd.arrays.DatetimeArray):
        if array.tz is None:
            return np.asarray(array), _plain
        return np.asarray(array.tz_convert(None)), lambda result: _in_zone(result, array.tz)
    # Before pandas 2.1 the class of such arrays has another name.
    if not isinstance(getattr(dtype, "numpy_dtype", None), np.dtype):
        raise wrong_contents(name, ANY_TYPE, dtype)
    inner = np.asarray(array)
    return _unwrap_objects(inner) if inner.dtype == object else (inner, _plain)


def _from_arrow(result: Any, dtype: Any) -> Any:
    if isinstance(dtype, pd.StringDtype) and "string" in str(result.type):
        return dtype.__from_arrow__(result)
    return pd.arrays.ArrowExtensionArray(result)


def _unwrap_objects(objects: Any) -> tuple[Any, Wrap]:
    """Each null stays the object that it was: None, NaN or pandas.NA."""
    nulls = pd.isna(objects)

    def wrap(result: Any) -> Any:
        return np.where(nulls, objects, np.where(np.ma.getmaskarray(result), None, result.data))

    return np.ma.MaskedArray(objects, nulls), wrap


def _retyped(objects: Any, dtype: Any) -> Any:
    is_integer = pd.api.types.infer_dtype(objects) == "integer"
    return pd.array(objects) if is_integer else pd.array(objects, dtype)


def _in_zone(times: Any, zone: Any) -> Any:
    return pd.DatetimeIndex(times).tz_localize("UTC").tz_convert(zone).array


def _plain(result: Any) -> Any:
    if isinstance(result, np.ma.MaskedArray):
        return _nullable(result)
    return result.astype(object) if result.dtype.kind == "U" else result


def _nullable(result: Any) -> Any:
    nulls = np.ma.getmaskarray(result)
    if result.dtype.kind == "f":
        return pd.arrays.FloatingArray(result.data, nulls)
    if result.dtype.kind not in "iu":
        return np.where(nulls, pd.NA, result.data.astype(object))
    return pd.arrays.IntegerArray(result.data, nulls)
