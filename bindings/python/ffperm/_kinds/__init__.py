"""The kinds of column that users hold, behind one interface.

A library is looked for among the modules already loaded, since a value can only be of its kind if
the caller has imported it. So none of them is a dependency, and none is imported in vain.
"""

from typing import Any

import numpy as np

from .._arguments import is_instance, wrong_type
from .._errors import Error
from .column import Column, Holds
from .plain import ArrayColumn, BroadcastIntegers, ListColumn, OneInteger

__all__ = ["BroadcastIntegers", "Column", "Holds", "OneInteger", "open_column", "require_aligned"]


def open_column(values: Any, name: str, expected: str) -> Column:
    """`name` and `expected` word the TypeError for what is no column, or holds the wrong things."""
    if isinstance(values, np.ndarray):
        return ArrayColumn(values, name)
    if isinstance(values, list | tuple | range):
        return ListColumn(values, name)
    if is_instance(values, "pyarrow", "Array", "ChunkedArray"):
        from .arrow import ArrowColumn

        return ArrowColumn(values, name)
    if is_instance(values, "pandas", "Series", "Index") or is_instance(
        values, "pandas.api.extensions", "ExtensionArray"
    ):
        from .pandas_series import unwrap
    elif is_instance(values, "polars", "Series"):
        from .polars_series import unwrap
    else:
        raise wrong_type(name, expected, values)
    inner, wrap = unwrap(values, name)
    column = open_column(inner, name, expected).wrapped_by(wrap)
    column.has_zone |= getattr(values.dtype, "tz", None) is not None
    return column


def require_aligned(values: Any, other: Any, name: str) -> None:
    """Rows pair up by position, where a pandas user would expect them to pair up by label."""
    labelled = is_instance(values, "pandas", "Series") and is_instance(other, "pandas", "Series")
    if labelled and not values.index.equals(other.index):
        raise Error(
            f"the index of {name} differs from that of the values: reindex it, or pass its .array "
            "to pair the rows by position"
        )
