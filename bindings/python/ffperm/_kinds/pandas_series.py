"""pandas series, indexes and arrays, as the Arrow or NumPy arrays that hold their rows."""

from typing import Any

import numpy as np
import pandas as pd

from .column import Wrap, wrong_contents


def unwrap(values: Any, name: str) -> tuple[Any, Wrap]:
    if not isinstance(values, pd.Series | pd.Index):
        return _unwrap_array(values, name)
    inner, wrap = _unwrap_array(values.array, name)
    labels = {"index": values.index} if isinstance(values, pd.Series) else {}
    kind = pd.Series if labels else pd.Index

    def relabel(result: Any) -> Any:
        array = wrap(result)
        return kind(array, dtype=array.dtype, name=values.name, copy=False, **labels)

    return inner, relabel


def _unwrap_array(array: Any, name: str) -> tuple[Any, Wrap]:
    if isinstance(array, pd.arrays.ArrowExtensionArray):
        inner = array.__arrow_array__()
        if isinstance(array.dtype, pd.StringDtype):
            return inner, array.dtype.__from_arrow__
        return inner, pd.arrays.ArrowExtensionArray
    if isinstance(array, pd.Categorical):
        # The categories are drawn again from the results: their old order is the plaintext's.
        inner, wrap = _unwrap_objects(np.asarray(array.astype(object)))
        return inner, lambda result: pd.Categorical(wrap(result))
    if isinstance(array, pd.arrays.IntegerArray):
        numbers = array.to_numpy(array.dtype.numpy_dtype, na_value=0)
        return np.ma.MaskedArray(numbers, array.isna()), _nullable_integers
    if isinstance(array.dtype, pd.StringDtype):
        inner, wrap = _unwrap_objects(np.asarray(array, object))
        return inner, lambda result: pd.array(wrap(result), array.dtype)
    if not isinstance(array, pd.arrays.NumpyExtensionArray):
        raise wrong_contents(name, "integers or strings", array.dtype)
    inner = np.asarray(array)
    return _unwrap_objects(inner) if inner.dtype == object else (inner, np.asarray)


def _unwrap_objects(objects: Any) -> tuple[Any, Wrap]:
    """Each null stays the object that it was: None, NaN or pandas.NA."""
    nulls = pd.isna(objects)
    return np.ma.MaskedArray(objects, nulls), lambda result: np.where(nulls, objects, result.data)


def _nullable_integers(result: Any) -> Any:
    nulls = np.ma.getmaskarray(result)
    if result.dtype == object:
        return np.where(nulls, pd.NA, result.data)
    return pd.arrays.IntegerArray(result.data, nulls)
