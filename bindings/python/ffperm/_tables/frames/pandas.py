"""A pandas DataFrame. The levels of its index count as columns, unless it just numbers the rows."""

import json
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import Any

import numpy as np
import pandas as pd

from ..._plan.cells import Cells
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action, unlisted
from ..._plan.names import Path, folded
from ..columnar.changes import Change, keeps_all
from ..columnar.checks import SAMPLE_ROWS, check_categories
from . import objects
from .columns import FrameColumns, flat_leaves


class _Column:
    """A column or a level of the index, with its leaves."""

    def __init__(self, table: TableConverter, name: str, values: Any) -> None:
        self.name, self.values, self._table = name, values, table
        self._arrow: tuple[Any, Any] | None = None  # the field and the array, if it is Arrow's
        is_nested = table.matcher.names_fields_within((name,))
        is_json = folded(name) in map(folded, table.matcher.json_names)
        self.has_objects = is_nested and not is_json and values.dtype == object
        data_type = getattr(values.dtype, "pyarrow_dtype", None)
        self.leaves: list[Cells] = flat_leaves(name, values)
        if self.has_objects:
            self.leaves = objects.find_leaves(table.matcher, name, values)
        elif data_type is not None:
            import pyarrow as pa

            from . import arrow

            self._arrow = pa.field(name, data_type), values.array.__arrow_array__()
            self.leaves = arrow.find_leaves(*self._arrow)

    def add_to_check(self, changes: Sequence[Change]) -> None:
        if self._arrow is not None:
            from . import arrow

            arrow.add_to_check(self._table, *self._arrow, changes)
        elif keeps_all(changes) and isinstance(self.values.dtype, pd.CategoricalDtype):
            array = self.values.array
            is_used = np.isin(np.arange(len(array.categories)), array.codes)
            check_categories(self._table, self.name, array.categories[~is_used])

    def rebuild(self, changes: Sequence[Change]) -> Any:
        """A Series or an Index, or None if it is dropped."""
        if self._arrow is not None:
            from . import arrow

            new = arrow.rebuild(self._table, *self._arrow, changes)
            return new and pd.Series(pd.arrays.ArrowExtensionArray(new[1]))
        if keeps_all(changes):
            return self.values
        if self.has_objects:
            return objects.rebuild(self.values, self.leaves, changes)
        if changes[0].action is Action.BLANK:
            return _nulls(self.values)
        return changes[0].values


def _nulls(values: Any) -> Any:
    """Of the same dtype, or of the one like it that has a null."""
    dtype = values.dtype
    if isinstance(dtype, pd.CategoricalDtype):
        dtype = pd.CategoricalDtype(dtype.categories[:0].copy(deep=True))
    elif isinstance(dtype, np.dtype) and dtype.kind in "iub":
        dtype = pd.array(np.zeros(0, dtype)).dtype
    elif isinstance(dtype, pd.SparseDtype):
        dtype = object
    return pd.Series([None] * len(values), dtype=dtype)


def _index_levels(table: TableConverter, index: Any, columns: Sequence[_Column]) -> list[Any]:
    """None for an unnamed index of integers, unless it repeats a converted column."""
    if index.names == [None] and index.dtype.kind in "iu":
        converted = set(map(folded, table.matcher.converted_names))
        others = (column.values for column in columns if folded(column.name) in converted)
        if isinstance(index, pd.RangeIndex) or not any(index.equals(pd.Index(o)) for o in others):
            return []
    return [index.get_level_values(level) for level in range(index.nlevels)]


def _find_original(level: Any, columns: Sequence[_Column]) -> str | None:
    """The name of the column that a level of the index is a copy of."""
    for column in columns:
        is_same = level.name is None and level.equals(pd.Index(column.values, tupleize_cols=False))
        if is_same or column.name == level.name:
            return column.name
    return None


def _labels(frame: Any) -> Iterator[tuple[bytes, bytes]]:
    """The attrs, and the names above the columns. An object that JSON lacks cannot be searched."""
    for key, value in (*frame.attrs.items(), ("name", list(frame.columns.names))):
        text = b"\0"
        with suppress(TypeError, ValueError, RecursionError):
            text = json.dumps(value, default=_spell_scalar).encode()
        yield str(key).encode(errors="replace"), text


def _spell_scalar(value: Any) -> str:
    if not pd.api.types.is_scalar(value) or isinstance(value, bytes):
        raise TypeError("it is no scalar")
    return str(value)


def _copy_labels(table: TableConverter, frame: Any, result: Any) -> None:
    *attrs, names = _labels(frame)
    for (key, value), entry in zip(frame.attrs.items(), attrs, strict=True):
        if table.leak_check.is_clean(*entry):
            result.attrs[key] = value
            continue
        is_shown = re.fullmatch(rb"[a-z_.:]+", entry[0]) and table.leak_check.is_clean(
            entry[0], b""
        )
        which = f'attrs["{key}"]' if is_shown else "an entry of attrs"
        table.report.warn(f"{which} may hold values that the output must not, so it is left out")
    if any(frame.columns.names) and not table.leak_check.is_clean(*names):
        result.columns = result.columns.set_names([None] * result.columns.nlevels)
        table.report.warn("columns.name holds a value that the output must not, so it is left out")


def convert(table: TableConverter, frame: Any) -> Any:
    columns = [_Column(table, str(name), values) for name, values in frame.items()]
    levels, copies = _index_levels(table, frame.index, columns), {}
    parts = list(columns)
    for number, level in enumerate(levels):
        name = f"__index_level_{number}__"  # as Arrow and Parquet name it
        if (original := _find_original(level, columns)) is not None:
            copies[name] = original
        elif level.name is not None:
            name = str(level.name)
        parts.append(_Column(table, name, level))
    with_keys = {part.name for part in parts if part.has_objects}

    def has_keys(path: Path) -> bool:
        return path[0] in with_keys

    matched = FrameColumns(table, [part.leaves for part in parts], copies, has_keys)
    for field in matched.fields:
        if field.match.action is Action.UNLISTED:  # its key may be data, so it is not shown
            row = f" in row {field.cells.rows[0] + 1}" if field.cells.rows.size else ""
            raise unlisted(f'a field of the column "{field.cells.path[0]}"{row}')
    planned = matched.by_column(matched.changes)
    for at, (part, changes) in enumerate(zip(parts, planned, strict=True)):
        part.add_to_check(changes)
        if at >= len(columns) and keeps_all(changes):
            matched.check_index(part.name, part.values)
    if not levels and not frame.index.equals(pd.RangeIndex(len(frame))):
        matched.check_index("", frame.index[:SAMPLE_ROWS])
    if frame.attrs or any(frame.columns.names):
        for key, text in _labels(frame):
            table.leak_check.add_metadata(key, b"")
            table.leak_check.add_metadata(key, text)

    results = list(map(_Column.rebuild, parts, matched.by_column(matched.convert(len(frame)))))
    result = _assemble(frame, results[: len(columns)], levels, results[len(columns) :])
    _copy_labels(table, frame, result)
    return result


def _assemble(frame: Any, columns: list[Any], old_levels: list[Any], levels: list[Any]) -> Any:
    """A dropped column or level is None."""
    left = [at for at, values in enumerate(columns) if values is not None]
    arrays = {at: pd.Series(columns[at]).reset_index(drop=True) for at in left}
    result = pd.DataFrame(arrays, index=pd.RangeIndex(len(frame)))
    result.attrs, result.columns = {}, frame.columns[left]
    new_levels = [
        pd.Index(new, dtype=new.dtype, tupleize_cols=False).rename(old.name)
        if new is not old
        else old
        for old, new in zip(old_levels, levels, strict=True)
        if new is not None
    ]
    if len(new_levels) > 1:
        result.index = pd.MultiIndex.from_arrays(new_levels)
    elif new_levels or not old_levels:
        result.index = new_levels[0] if new_levels else frame.index
    return result
