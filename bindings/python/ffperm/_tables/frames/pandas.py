"""A pandas DataFrame. The levels of its index count as columns, unless it just numbers the rows."""

import json
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..._plan.converter import TableConverter
from ..._plan.names import folded
from ..columnar.changes import Change, keeps_all
from ..columnar.checks import EntryFilter, check_categories
from .columns import Column, convert_columns
from .objects import ObjectColumn


class _Series(Column):
    def add_to_check(self, table: TableConverter, changes: Sequence[Change]) -> None:
        if keeps_all(changes) and isinstance(array := self.values.array, pd.Categorical):
            is_used = np.isin(np.arange(len(array.categories)), array.codes)
            check_categories(table, self.name, array.categories[~is_used])

    def nulls(self) -> Any:
        """Of the same dtype, or of the one like it that has a null."""
        dtype = self.values.dtype
        if isinstance(dtype, pd.CategoricalDtype):
            dtype = pd.CategoricalDtype(pd.Index([], dtype=dtype.categories.dtype))
        elif isinstance(dtype, np.dtype) and dtype.kind in "iub":
            dtype = pd.array(np.zeros(0, dtype)).dtype
        elif isinstance(dtype, pd.SparseDtype | pd.IntervalDtype):
            dtype = object
        return pd.Series([None] * len(self.values), dtype=dtype)


def _open(table: TableConverter, name: str, values: Any) -> Column:
    if values.dtype == object and table.matcher.has_names_within((name,)):
        return ObjectColumn(table.matcher, name, values)
    if (data_type := getattr(values.dtype, "pyarrow_dtype", None)) is None:
        return _Series(name, values)
    import pyarrow as pa

    from .arrow import ArrowColumn

    return ArrowColumn(pa.field(name, data_type), values.array.__arrow_array__())


def _result(column: Column) -> Any:
    values = column.values
    if not isinstance(values, pd.Series | pd.Index):
        values = pd.arrays.ArrowExtensionArray(values)
    return pd.Series(values, dtype=values.dtype).reset_index(drop=True)


def _index_levels(table: TableConverter, frame: Any) -> list[Any]:
    """Empty for an unnamed index of integers, unless it equals a converted column."""
    index, converted = frame.index, set(map(folded, table.matcher.converted_names))
    if index.names == [None] and index.dtype.kind in "iu":
        others = (values for name, values in frame.items() if folded(str(name)) in converted)
        if isinstance(index, pd.RangeIndex) or not any(index.equals(pd.Index(o)) for o in others):
            return []
    return [index.get_level_values(level) for level in range(index.nlevels)]


def _find_original(level: Any, frame: Any) -> str | None:
    """The name of the column that a level of the index is a copy of."""
    for name, values in frame.items():
        is_same = level.name is None and level.equals(pd.Index(values, tupleize_cols=False))
        if is_same or str(name) == level.name:
            return str(name)
    return None


def _spell_scalar(value: Any) -> str:
    if not pd.api.types.is_scalar(value) or isinstance(value, bytes):
        raise TypeError("it is no scalar")
    return str(value)


def _clean_labels(entries: EntryFilter, frame: Any) -> tuple[dict[Any, Any], list[Any]]:
    """The attrs, and the names above the columns."""

    def allows(key: Any, value: Any) -> bool:
        try:
            text = json.dumps(value, default=_spell_scalar).encode()
        except (TypeError, ValueError, RecursionError):
            text = b"\0"  # an object cannot be searched, any more than binary data
        return entries.allows(str(key).encode(errors="replace"), text)

    attrs = {key: value for key, value in frame.attrs.items() if allows(key, value)}
    names = frame.columns.names
    return attrs, [n if n is None or allows("columns.name", n) else None for n in names]


def convert(table: TableConverter, frame: Any) -> Any:
    columns = [_open(table, str(name), values) for name, values in frame.items()]
    old_levels, levels, copies = _index_levels(table, frame), [], {}
    for number, level in enumerate(old_levels):
        name = f"__index_level_{number}__"  # as Arrow and Parquet name it
        if (original := _find_original(level, frame)) is not None:
            copies[name] = original
        elif level.name is not None:
            name = str(level.name)
        levels.append(_open(table, name, level))
    _clean_labels(EntryFilter(table, is_first_pass=True), frame)
    convert_columns(table, columns + levels, copies, levels, None if levels else frame.index)

    remaining = {
        at: _result(column) for at, column in enumerate(columns) if column.values is not None
    }
    result = pd.DataFrame(remaining, index=pd.RangeIndex(len(frame)))
    result.attrs, names = _clean_labels(EntryFilter(table), frame)
    result.columns = frame.columns[list(remaining)].set_names(names)
    new_levels = [
        old
        if new.values is old
        else pd.Index(own := _result(new), dtype=own.dtype).rename(old.name)
        for old, new in zip(old_levels, levels, strict=True)
        if new.values is not None
    ]
    if len(new_levels) > 1:
        result.index = pd.MultiIndex.from_arrays(new_levels)
    elif new_levels or not levels:
        result.index = new_levels[0] if levels else frame.index
    return result
