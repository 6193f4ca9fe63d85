"""An Arrow table or record batch, and the columns of other frames that go through Arrow."""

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
from ..columnar.checks import check_categories
from ..columnar.metadata import MetadataFilter, enum_categories
from .columns import Column, convert_columns


class ArrowColumn(Column):
    def __init__(self, field: Any, array: Any) -> None:
        self.name, self.field, self.values = field.name, field, array
        pairs = zip(nested.leaf_fields(field), nested.leaf_values(array), strict=True)
        self.leaves = [Cells(path, values, rows) for (path, _), (values, rows) in pairs]

    def add_to_check(self, table: TableConverter, changes: Sequence[Change]) -> None:
        fields = list(nested.walk(self.field, (self.name,)))
        maps = [path for path, field in fields if pa.types.is_map(field.type)]
        nested.check_maps(maps, [leaf.path for leaf in self.leaves], changes)
        for path, field in fields:
            MetadataFilter(table, is_first_pass=True).clean_field(field, path, False)
        leaves = zip(nested.leaf_fields(self.field), self.leaves, changes, strict=True)
        for (path, field), leaf, change in leaves if table.converter.encrypts else ():
            if change.action is Action.KEEP and nested.is_dictionary(field):
                check_categories(table, name_of(path), _unused_categories(field, leaf.values))

    def rebuild(self, table: TableConverter, changes: Sequence[Change]) -> Any:
        """Also sets the new `field`."""
        new = nested.rebuild(self.field, self.values, changes, MetadataFilter(table).clean_field)
        self.field, values = new or (None, None)
        return values


def _unused_categories(field: Any, values: Any) -> Any:
    def plain(entries: Any) -> Any:
        return entries.cast(pa.large_string()) if entries.type == pa.string_view() else entries

    if not (chunks := list(map(nested.storage_of, getattr(values, "chunks", [values])))):
        return []
    lists = [plain(chunk.dictionary) for chunk in chunks]
    used = [own.take(pc.unique(chunk.indices)) for own, chunk in zip(lists, chunks, strict=True)]
    if listed := list(enum_categories(field)):
        lists.append(pa.array(listed).cast(lists[0].type))
    entries = pc.unique(pa.chunked_array(lists))
    return entries.filter(pc.invert(pc.is_in(entries, pa.concat_arrays(used))))


def convert(table: TableConverter, frame: Any) -> Any:
    columns = list(map(ArrowColumn, frame.schema, frame.columns))
    metadata = frame.schema.metadata or {}
    layout = pandas_metadata.PandasLayout(metadata)
    if name := layout.find_range_column(table, frame.schema.names, len(frame)):
        numbers = np.arange(layout.range.start, layout.range.stop, layout.range.step)
        columns.append(ArrowColumn(pa.field(name, pa.int64()), pa.array(numbers)))
        metadata[pandas_metadata.KEY] = layout.with_range_as(name)
        layout = pandas_metadata.PandasLayout(metadata)
    MetadataFilter(table, is_first_pass=True).clean_table(metadata, {}, {})
    levels = [column for column in columns if column.name in layout.index_columns]
    changes = convert_columns(table, columns, layout.index_sources, levels, layout.range)

    leaves = [leaf for column in columns for leaf in column.leaves]
    changed = {leaf.path: c for leaf, c in zip(leaves, changes, strict=True) if not keeps_all([c])}
    old_types = {leaf.path: leaf.values.type for leaf in leaves}
    metadata = MetadataFilter(table).clean_table(metadata, old_types, changed)
    remaining = [column for column in columns if column.values is not None]
    schema = pa.schema([column.field for column in remaining], metadata or None)
    return type(frame).from_arrays([column.values for column in remaining], schema=schema)
