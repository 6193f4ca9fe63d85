"""A job on a table in memory: pandas, Polars or Arrow. Flat frames need no PyArrow."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

import numpy as np

from .._arguments import is_instance, wrong_type
from .._errors import Error
from .._strings import Offsets, Strings
from .binding import Binding, Plain
from .job import Column, Job
from .messages import Failure
from .names import Path, folded
from .typed import convert_typed, tweaks_of


class _Entry(NamedTuple):
    """A column at the top of a table."""

    name: str
    values: Any
    nested: Any = None  # the same as an Arrow array, if the job may look within it
    from_arrow: Callable[[Any], Any] = lambda array: array

    def paths(self) -> list[Path]:
        if self.nested is None:
            return [(self.name,)]
        import pyarrow as pa

        from .nested import leaves

        return [path for path, _ in leaves(pa.field("", self.nested.type), (self.name,))]


def convert_frame(job: Job, table: Any) -> Any:
    if is_instance(table, "pyarrow", "Table", "RecordBatch"):
        return _convert_arrow(job, table)
    if is_instance(table, "pandas", "DataFrame"):
        return _convert_pandas(job, table)
    if is_instance(table, "polars", "DataFrame"):
        return _convert_polars(job, table)
    raise wrong_type(
        "the table", "a DataFrame of pandas, Polars or Spark, or an Arrow table", table
    )


def _looks_within(job: Job, name: str) -> bool:
    named = (
        n
        for rules in job.sides
        for n in (*rules.columns, *rules.drop, *(rules.keep or ()), *rules.tweak_columns)
    )
    return any(
        folded(other).startswith((folded(name) + ".", folded(name) + "[]")) for other in named
    )


def _converted(job: Job, entries: list[_Entry]) -> Iterator[Any]:
    """Each entry's new values: the same object if it is kept, and None if it is dropped."""
    owners = [(entry, number) for entry in entries for number in range(len(entry.paths()))]
    binding = Binding(job, [path for entry in entries for path in entry.paths()])
    tweaks = {}
    for name, index in binding.tweaks.items():
        entry, number = owners[int(index)]
        if entry.nested is None:
            tweaks[name] = tweaks_of(job, name, entry.values)
        else:
            from .nested import leaf_of

            tweaks[name] = tweaks_of(job, name, leaf_of(entry.nested, number))

    def visit_for(column: Column) -> Callable[[Any, Offsets], Any]:
        def visit(values: Any, rows: Offsets) -> Any:
            own = {name: Strings.joined(tweaks[name].spans(rows)) for name in column.tweak_columns}
            try:
                return convert_typed(job, column, values, own).values
            except Failure:
                raise
            except Error as error:
                reason = f'column "{column.name}": {error.reason}'
                raise Error(reason, int(rows[error.index or 0]), error.position) from None

        return visit

    plain = {Plain.KEEP: None, Plain.DROP: lambda _values, _rows: None}
    visits = [
        visit_for(fate) if isinstance(fate, Column) else plain[fate] for fate in binding.fates
    ]
    for entry in entries:
        own_visits = [v for v, (owner, _) in zip(visits, owners, strict=True) if owner is entry]
        rows = np.arange(len(entry.values))
        if not any(own_visits):
            yield entry.values
        elif entry.nested is None:
            yield own_visits[0] and own_visits[0](entry.values, rows)
        else:
            from .nested import rebuilt

            array = rebuilt(entry.nested, rows, own_visits, (entry.name,))
            yield None if array is None else entry.from_arrow(array)


def _one_array(values: Any) -> Any:
    return values.combine_chunks() if hasattr(values, "chunks") else values


def _convert_arrow(job: Job, table: Any) -> Any:
    import pyarrow as pa

    from .nested import bare_field, children
    from .schema_notes import pandas_twins, revised_notes

    entries = [
        _Entry(field.name, values, _one_array(values) if children(field.type) else None)
        for field, values in zip(table.schema, table.columns, strict=True)
    ]
    notes = table.schema.metadata or {}
    job = job.with_twins(pandas_twins(notes, job))
    fields, columns, changed = [], [], {}
    for field, entry, values in zip(table.schema, entries, _converted(job, entries), strict=True):
        if values is not entry.values:
            field = changed[entry.name] = None if values is None else bare_field(field, values.type)
        if values is not None:
            fields.append(field)
            columns.append(values)
    # Other notes may hold values, and nothing here has looked.
    schema = pa.schema(fields, revised_notes(notes, table.schema, changed) or None)
    return type(table).from_arrays(columns, schema=schema)


def _convert_polars(job: Job, table: Any) -> Any:
    import polars as pl

    def as_series(array: Any) -> Any:
        """Through a table, or Polars 1 empties the strings of a list of structs with a null."""
        import pyarrow as pa

        return pl.DataFrame(pa.table({"nested": array})).to_series()

    entries = [
        _Entry(
            s.name, s, _one_array(s.to_arrow()) if _looks_within(job, s.name) else None, as_series
        )
        for s in table.get_columns()
    ]
    pairs = zip(entries, _converted(job, entries), strict=True)
    return pl.DataFrame([values.alias(entry.name) for entry, values in pairs if values is not None])


def _pandas_entry(job: Job, name: str, values: Any) -> _Entry:
    import pandas as pd

    if not _looks_within(job, name) or (
        values.dtype.kind != "O" and not isinstance(values.dtype, pd.ArrowDtype)
    ):
        return _Entry(name, values)
    import pyarrow as pa

    try:
        nested = _one_array(pa.array(values))
    except pa.ArrowException:  # whose message quotes a value
        raise Failure(f'column "{name}" must hold one type throughout, to be looked into') from None
    if isinstance(values.dtype, pd.ArrowDtype):
        return _Entry(name, values, nested, pd.arrays.ArrowExtensionArray)
    return _Entry(name, values, nested, lambda array: pd.Series(array.to_pylist(), dtype=object))


def _convert_pandas(job: Job, table: Any) -> Any:
    """The levels of the index count as columns, unless it just numbers the rows."""
    import pandas as pd

    columns = [_pandas_entry(job, str(name), values) for name, values in table.items()]
    index = table.index
    levels = [index.get_level_values(level) for level in range(index.nlevels)]
    if (
        index.names == [None]
        and index.dtype.kind in "iu"
        and not any(
            not isinstance(index, pd.RangeIndex)
            and folded(entry.name) in map(folded, job.converted_names)
            and index.equals(pd.Index(entry.values))
            for entry in columns
        )
    ):
        levels = []
    twins, entries = {}, list(columns)
    for number, level in enumerate(levels):
        name = f"__index_level_{number}__"  # as Arrow and Parquet name it
        alike = [
            e.name
            for e in columns
            if e.name == level.name or (level.name is None and level.equals(pd.Index(e.values)))
        ]
        if alike:
            twins[name] = alike[0]
        entries.append(_Entry(name if alike or level.name is None else str(level.name), level))
    results = list(_converted(job.with_twins(twins), entries))
    kept = [at for at in range(len(columns)) if results[at] is not None]
    arrays = {at: pd.Series(results[at]).reset_index(drop=True) for at in kept}
    result = pd.DataFrame(arrays, index=pd.RangeIndex(len(table))).set_axis(
        table.columns[kept], axis=1
    )
    new_levels = [level for level in results[len(columns) :] if level is not None]
    if len(new_levels) > 1:
        return result.set_axis(pd.MultiIndex.from_arrays(new_levels))
    return result.set_axis(new_levels[0] if new_levels else result.index if levels else index)
