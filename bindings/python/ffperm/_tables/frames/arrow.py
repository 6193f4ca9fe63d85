"""An Arrow table or record batch, and the nested columns of other frames."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ..._plan.cells import Cells
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action
from ..._plan.names import name_of
from ..columnar import nested, pandas_metadata
from ..columnar.changes import Change, keeps_all
from ..columnar.checks import SAMPLE_ROWS, check_categories
from ..columnar.metadata import MetadataFilter, enum_categories
from .columns import FrameColumns


def find_leaves(field: Any, array: Any) -> list[Cells]:
    pairs = zip(nested.leaf_fields(field), nested.leaf_values(array), strict=True)
    return [Cells(path, values, rows) for (path, _), (values, rows) in pairs]


def add_to_check(table: TableConverter, field: Any, array: Any, changes: Sequence[Change]) -> None:
    """Adds the metadata of a column, and the unused categories of its kept leaves."""
    leaves, everything = nested.leaf_fields(field), list(nested.walk(field, (field.name,)))
    maps = [path for path, own in everything if pa.types.is_map(own.type)]
    nested.check_maps(maps, [path for path, _ in leaves], changes)
    if not table.converter.hides:
        return
    for path, own in everything:
        MetadataFilter(table, is_adding=True).clean_field(own, path, False)
    if any(pa.types.is_dictionary(getattr(f.type, "storage_type", f.type)) for _, f in leaves):
        for (path, own), (values, _), change in zip(
            leaves, nested.leaf_values(array), changes, strict=True
        ):
            if change.action is Action.KEEP:
                for unused in _unused_categories(own, values):
                    check_categories(table, name_of(path), unused)


def _unused_categories(field: Any, values: Any) -> list[Any]:
    chunks = [nested.storage_of(chunk) for chunk in getattr(values, "chunks", [values])]
    if not chunks or not pa.types.is_dictionary(chunks[0].type):
        return []

    def plain(entries: Any) -> Any:
        return entries.cast(pa.large_string()) if entries.type == pa.string_view() else entries

    used = pa.concat_arrays([plain(c.dictionary).take(pc.unique(c.indices)) for c in chunks])
    lists = [pc.unique(pa.chunked_array([plain(chunk.dictionary) for chunk in chunks]))]
    if listed := list(enum_categories(field)):
        lists.append(pa.array(listed).cast(used.type))
    return [entries.filter(pc.invert(pc.is_in(entries, used))) for entries in lists]


def rebuild(table: TableConverter, field: Any, array: Any, changes: Sequence[Change]) -> Any:
    """The new field and array of a column, or None if it is dropped."""
    return nested.rebuild(field, array, changes, MetadataFilter(table).clean_field)


def convert(table: TableConverter, frame: Any) -> Any:
    fields, arrays = list(frame.schema), list(frame.columns)
    metadata = frame.schema.metadata or {}
    layout = pandas_metadata.PandasLayout(metadata)
    if name := layout.match_range(table, frame.schema.names, len(frame)):
        assert layout.range_index is not None
        numbers = layout.range_index.values
        fields.append(pa.field(name, pa.int64()))
        arrays.append(pa.array(np.arange(numbers.start, numbers.stop, numbers.step)))
        metadata[pandas_metadata.KEY] = layout.with_range_as(name)
        layout = pandas_metadata.PandasLayout(metadata)
    columns = FrameColumns(table, list(map(find_leaves, fields, arrays)), layout.copies)
    for field, array, own in zip(fields, arrays, columns.by_column(columns.changes), strict=True):
        add_to_check(table, field, array, own)
        if field.name in layout.index_columns and keeps_all(own):
            columns.check_index(field.name, array)
    if layout.range_index and (start := layout.range_index.values[:SAMPLE_ROWS]) != range(
        len(start)
    ):
        columns.check_index("", pa.array(start))
    MetadataFilter(table, is_adding=True).clean_table(metadata, {}, {})

    changes = columns.convert(len(frame))
    triples = zip(fields, arrays, columns.by_column(changes), strict=True)
    left = [new for triple in triples if (new := rebuild(table, *triple))]
    old_types = {field.cells.path: field.cells.values.type for field in columns.fields}
    changed = {p: c for p, c in zip(columns.paths, changes, strict=True) if not keeps_all([c])}
    metadata = MetadataFilter(table).clean_table(metadata, old_types, changed)
    schema = pa.schema([field for field, _ in left], metadata or None)
    return type(frame).from_arrays([array for _, array in left], schema=schema)
