"""Finding the adapter for a user's column.

A library is looked for among the modules already loaded, since a value can only be of its kind if
the caller has imported it. So none of them is a dependency, and none is imported in vain.
"""

from typing import Any

import numpy as np

from .._core.arguments import is_instance, is_integer, wrong_type
from .column import Column
from .dictionaries import Dictionary
from .lists import ListColumn, OneInteger
from .numpy_array import ArrayColumn


def _is_pandas(values: Any) -> bool:
    return is_instance(values, "pandas", "Series", "Index") or is_instance(
        values, "pandas.api.extensions", "ExtensionArray"
    )


def open_column(values: Any, name: str, expected: str = "a column") -> Column:
    """`name` and `expected` word the TypeError for what is no column, or holds the wrong things."""
    if isinstance(values, np.ndarray):
        return ArrayColumn(values, name)
    if isinstance(values, list | tuple | range):
        return ListColumn(values, name)
    if is_instance(values, "pyarrow", "Array", "ChunkedArray"):
        from .arrow_array import ArrowColumn

        return ArrowColumn(values, name)
    if _is_pandas(values):
        from .pandas_series import unwrap
    elif is_instance(values, "polars", "Series"):
        from .polars_series import unwrap
    else:
        raise wrong_type(name, expected, values)
    inner, wrap = unwrap(values, name)
    column = open_column(inner, name, expected).wrapped_by(wrap)
    column.has_zone = getattr(values.dtype, "tz", None) is not None
    column.marks_bytes &= not is_instance(values, "polars", "Series")
    return column


def open_dictionary(values: Any) -> Dictionary | None:
    """None unless this is a dictionary or category column."""
    if is_instance(values, "pyarrow", "Array", "ChunkedArray"):
        from .arrow_array import factorize
    elif _is_pandas(values):
        from .pandas_series import factorize
    elif is_instance(values, "polars", "Series"):
        from .polars_series import factorize
    else:
        return None
    return factorize(values)


def open_integers(values: Any, name: str) -> Column:
    if is_integer(values):
        return OneInteger(int(values), name)
    return open_column(values, name, "an integer or a column of them")
