"""A Polars DataFrame. A nested column goes through Arrow if the plan reaches into it."""

from collections.abc import Iterator, Sequence
from typing import Any

import polars as pl

from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action
from ..columnar.changes import Change, keeps_all
from ..columnar.checks import check_categories
from .columns import FrameColumns, flat_leaves


def convert(table: TableConverter, frame: Any) -> Any:
    originals = frame.get_columns()
    as_arrow = {}
    for series in originals:
        if series.dtype.is_nested() and table.matcher.names_fields_within((series.name,)):
            from . import arrow

            own = series.to_frame().to_arrow()
            as_arrow[series.name] = own.field(0), own.column(0)
    columns = FrameColumns(
        table,
        [
            arrow.find_leaves(*as_arrow[s.name]) if s.name in as_arrow else flat_leaves(s.name, s)
            for s in originals
        ],
    )
    for series, changes in zip(originals, columns.by_column(columns.changes), strict=True):
        if series.name in as_arrow:
            arrow.add_to_check(table, *as_arrow[series.name], changes)
        elif keeps_all(changes) and table.converter.hides:
            for unused in _unused_categories(series):
                check_categories(table, series.name, unused)

    results = []
    for series, changes in zip(
        originals, columns.by_column(columns.convert(len(frame))), strict=True
    ):
        if keeps_all(changes):
            results.append(series)
        elif series.name in as_arrow:
            results += _from_arrow(arrow.rebuild(table, *as_arrow[series.name], changes))
        else:
            results += _rebuild_flat(series, changes)
    return pl.DataFrame(results)


def _from_arrow(column: tuple[Any, Any] | None) -> list[Any]:
    """Through a table, or Polars 1 empties the strings of a list of structs with a null."""
    import pyarrow as pa

    if column is None:
        return []
    return pl.DataFrame(pa.table([column[1]], schema=pa.schema([column[0]]))).get_columns()


def _rebuild_flat(series: Any, changes: Sequence[Change]) -> list[Any]:
    (change,) = changes
    if change.action is Action.BLANK:
        return [pl.Series(series.name, dtype=_without_enums(series.dtype)).clear(len(series))]
    return [] if change.action is Action.DROP else [change.values.alias(series.name)]


def _without_enums(dtype: Any) -> Any:
    if isinstance(dtype, pl.Struct):
        return pl.Struct({field.name: _without_enums(field.dtype) for field in dtype.fields})
    if isinstance(dtype, pl.List):
        return pl.List(_without_enums(dtype.inner))
    if isinstance(dtype, pl.Array):
        return pl.Array(_without_enums(dtype.inner), dtype.size)
    return pl.Categorical if isinstance(dtype, pl.Enum) else dtype


def _unused_categories(series: Any) -> Iterator[Any]:
    dtype = series.dtype
    if isinstance(dtype, pl.Struct):
        for field in series.struct.unnest():
            yield from _unused_categories(field)
    elif isinstance(dtype, pl.List | pl.Array):
        if "Enum" in str(dtype) or "Categorical" in str(dtype):
            yield from _unused_categories(series.explode())
    # From Polars 1.32 on, a Categorical's list belongs to the process, and is not saved with it.
    elif isinstance(dtype, pl.Enum) or (dtype == pl.Categorical and not hasattr(pl, "Categories")):
        listed = dtype.categories if isinstance(dtype, pl.Enum) else series.cat.get_categories()
        yield listed.filter(~listed.is_in(series.unique().drop_nulls().cast(pl.String).to_list()))
