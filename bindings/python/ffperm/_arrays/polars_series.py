"""Polars series: numbers as NumPy arrays, and the rest as Arrow arrays where PyArrow is there."""

from importlib.util import find_spec
from typing import Any
from uuid import uuid4

import numpy as np
import polars as pl

from .column import Wrap, too_wide, wrong_contents
from .dictionaries import Dictionary, first_uses

_WORDS = (pl.Int8, pl.Int16, pl.Int32, pl.Int64, pl.UInt8, pl.UInt16, pl.UInt32, pl.UInt64)
_FLOATS = (pl.Float32, pl.Float64)
_OTHERS = (pl.String, pl.Binary, pl.Date, pl.Datetime, pl.Decimal)


def unwrap(values: Any, name: str) -> tuple[Any, Wrap]:
    dtype = values.dtype
    if dtype in _WORDS or dtype in _FLOATS:
        numbers = np.ma.MaskedArray(values.fill_null(0).to_numpy(), values.is_null().to_numpy())
        return numbers, lambda result: _masked_series(values.name, result)
    if dtype == pl.Null:
        return values.to_list(), lambda result: pl.Series(values.name, result, dtype)
    if isinstance(dtype, pl.Categorical | pl.Enum):
        # An Enum's own categories do not include the results.
        inner, wrap = unwrap(values.cast(pl.String), name)
        return inner, lambda result: _categorical(wrap(result))
    if dtype not in _OTHERS:
        raise wrong_contents(name, "strings, times, decimals, or numbers of up to 64 bits", dtype)
    if find_spec("pyarrow"):
        return values.to_arrow(), lambda result: pl.Series(values.name, result)
    if dtype not in (pl.String, pl.Binary, pl.Date):
        raise ImportError(f"a Polars column of {dtype} needs PyArrow: pip install pyarrow")
    return values.to_list(), lambda result: _listed_series(values.name, result, dtype)


def factorize(values: Any) -> Dictionary | None:
    if not isinstance(values.dtype, pl.Categorical | pl.Enum):
        return None
    rows, indices = first_uses(values.to_physical().cast(pl.Int64).fill_null(-1).to_numpy())
    return Dictionary(values.gather(rows), indices, lambda result: result.gather(indices))


def _categorical(series: Any) -> Any:
    """From Polars 1.32 on, plain Categoricals share their categories, plaintexts included."""
    if series.dtype != pl.String:
        return series
    if not hasattr(pl, "Categories"):
        return series.cast(pl.Categorical)
    return series.cast(pl.Categorical(pl.Categories(uuid4().hex, "ffperm")))


def _listed_series(name: str, rows: list[Any], dtype: Any) -> Any:
    series = pl.Series(name, rows)
    return series.cast(dtype) if series.dtype == pl.Null else series


def _masked_series(name: str, result: Any) -> Any:
    if result.dtype == object:
        raise too_wide("a Polars")
    series = pl.Series(name, result.data)
    nulls = np.flatnonzero(np.ma.getmask(result))
    return series.scatter(nulls, None) if nulls.size else series
