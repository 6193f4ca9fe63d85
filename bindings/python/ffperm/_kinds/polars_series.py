"""Polars series: integers as NumPy arrays, and strings as Arrow arrays where PyArrow is there."""

from importlib.util import find_spec
from typing import Any

import numpy as np
import polars as pl

from .column import Wrap, too_wide, wrong_contents

_WORDS = (pl.Int8, pl.Int16, pl.Int32, pl.Int64, pl.UInt8, pl.UInt16, pl.UInt32, pl.UInt64)


def unwrap(values: Any, name: str) -> tuple[Any, Wrap]:
    dtype = values.dtype
    if dtype in _WORDS:
        numbers = np.ma.MaskedArray(values.fill_null(0).to_numpy(), values.is_null().to_numpy())
        return numbers, lambda result: _integer_series(values.name, result)
    if dtype == pl.Null:
        return values.to_list(), lambda result: pl.Series(values.name, result, dtype)
    if dtype in (pl.Categorical, pl.Enum):
        # An Enum's own categories do not include the results.
        inner, wrap = unwrap(values.cast(pl.String), name)
        return inner, lambda result: wrap(result).cast(pl.Categorical)
    if dtype not in (pl.String, pl.Binary):
        raise wrong_contents(name, "integers of up to 64 bits or strings", dtype)
    inner = values.to_arrow() if find_spec("pyarrow") else values.to_list()
    return inner, lambda result: pl.Series(values.name, result, pl.String)


def _integer_series(name: str, result: Any) -> Any:
    if result.dtype == object:
        raise too_wide("a Polars")
    series = pl.Series(name, result.data)
    nulls = np.flatnonzero(np.ma.getmask(result))
    return series.scatter(nulls, None) if nulls.size else series
