"""A Polars DataFrame. A nested column goes through Arrow if what is within it matters."""

from collections.abc import Sequence
from typing import Any

import polars as pl

from ..._plan.converter import TableConverter
from ..columnar.changes import Change, keeps_all
from ..columnar.checks import check_categories
from .columns import Column, convert_columns


class _Series(Column):
    def add_to_check(self, table: TableConverter, changes: Sequence[Change]) -> None:
        series, is_enum = self.values, isinstance(self.values.dtype, pl.Enum)
        # From Polars 1.32 on, a Categorical's list is the process's, and is not saved with it.
        has_own_list = is_enum or (series.dtype == pl.Categorical and not hasattr(pl, "Categories"))
        if has_own_list and keeps_all(changes):
            listed = series.dtype.categories if is_enum else series.cat.get_categories()
            used = set(series.unique())
            check_categories(table, self.name, [entry for entry in listed if entry not in used])

    def nulls(self) -> Any:
        has_categories = isinstance(self.values.dtype, pl.Enum | pl.Categorical)
        dtype = pl.Categorical if has_categories else self.values.dtype
        return pl.Series(dtype=dtype).clear(len(self.values))


def _open(table: TableConverter, series: Any) -> Column:
    has_categories = any(word in str(series.dtype) for word in ("Enum(", "Categorical"))
    is_named_within = table.matcher.has_names_within((series.name,))
    if not series.dtype.is_nested() or not (has_categories or is_named_within):
        return _Series(series.name, series)
    from .arrow import ArrowColumn

    own = series.to_frame().to_arrow()
    return ArrowColumn(own.field(0), own.column(0))


def _to_series(column: Any) -> Any:
    """From Arrow through a table, or Polars 1 empties the strings of a list of structs."""
    if isinstance(column, _Series):
        return column.values.alias(column.name)
    import pyarrow as pa

    return pl.DataFrame(pa.table([column.values], schema=pa.schema([column.field]))).to_series()


def convert(table: TableConverter, frame: Any) -> Any:
    columns = [_open(table, series) for series in frame.get_columns()]
    given = [column.values for column in columns]
    convert_columns(table, columns)
    return pl.DataFrame(
        [
            series if column.values is old else _to_series(column)
            for series, column, old in zip(frame.get_columns(), columns, given, strict=True)
            if column.values is not None
        ]
    )
