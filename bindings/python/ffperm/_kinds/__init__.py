"""The kinds of column that users hold, behind one interface.

A library is looked for among the modules already loaded, since a value can only be of its kind if
the caller has imported it. So none of them is a dependency, and none is imported in vain.
"""

import sys
from typing import Any

import numpy as np

from .._arguments import wrong_type
from .._errors import Error
from .column import Column
from .plain import ArrayColumn, ListColumn, OneInteger

__all__ = ["Column", "OneInteger", "open_column", "require_aligned"]


def _is(values: object, module: str, *classes: str) -> bool:
    library = sys.modules.get(module)
    return library is not None and isinstance(values, tuple(getattr(library, c) for c in classes))


def open_column(values: Any, name: str, expected: str) -> Column:
    """`name` and `expected` word the TypeError for what is no column, or holds the wrong things."""
    if isinstance(values, np.ndarray):
        return ArrayColumn(values, name)
    if isinstance(values, list | tuple | range):
        return ListColumn(values, name)
    if _is(values, "pyarrow", "Array", "ChunkedArray"):
        from .arrow import ArrowColumn

        return ArrowColumn(values, name)
    if _is(values, "pandas", "Series", "Index") or _is(
        values, "pandas.api.extensions", "ExtensionArray"
    ):
        from .pandas_series import unwrap
    elif _is(values, "polars", "Series"):
        from .polars_series import unwrap
    else:
        raise wrong_type(name, expected, values)
    inner, wrap = unwrap(values, name)
    return open_column(inner, name, expected).wrapped_by(wrap)


def require_aligned(values: Any, other: Any, name: str) -> None:
    """Rows pair up by position, where a pandas user would expect them to pair up by label."""
    labelled = _is(values, "pandas", "Series") and _is(other, "pandas", "Series")
    if labelled and not values.index.equals(other.index):
        raise Error(
            f"the index of {name} differs from that of the values: reindex it, or pass its .array "
            "to pair the rows by position"
        )
