"""A file matched with a plan: its leaves as cells, and the checks of all that will be copied."""

from collections.abc import Collection, Iterator
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from ..._arrays.strings import Mask, Offsets, Strings
from ..._io.messages import Failure
from ..._plan.cells import Cells
from ..._plan.convert_batch import Field, needs_cells, warn_of_copies
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action
from ..._plan.names import is_within, name_of
from ..columnar import checks, nested
from ..columnar.changes import find_changes
from ..columnar.metadata import MetadataFilter, enum_categories
from . import categories, legacy_times
from .fields import LogicalType, SchemaElement, Type
from .metadata import FileMetadata
from .reading import Group, Reader
from .schema import Leaf


class Batch(NamedTuple):
    leaves: dict[int, Any]  # a record batch for each, as Reader gives it
    rows: Offsets  # in the file, from 0

    def select(self, keep: Mask) -> "Batch":
        return Batch({at: own.filter(keep) for at, own in self.leaves.items()}, self.rows[keep])


def read_batches(reader: Reader, group: Group, leaves: Collection[int]) -> Iterator[Batch]:
    rows, first_row = reader.batch_rows(group, leaves), group.first_row
    for parts in zip(*(reader.batches(group, leaf, rows) for leaf in leaves), strict=True):
        end = first_row + len(parts[0])
        yield Batch(dict(zip(leaves, parts, strict=True)), np.arange(first_row, end))
        first_row = end


def find_cells(leaf: Leaf, column: Any, file_rows: Offsets) -> Cells:
    """In a type that does not depend on PyArrow's version. `column` is a batch of that leaf."""
    ((values, rows),) = nested.leaf_values(column.column(0))
    values = nested.storage_of(values)
    if leaf.element[SchemaElement.TYPE] == Type.INT96:
        values = legacy_times.to_seconds(values)
    elif LogicalType.UUID in leaf.element.get(SchemaElement.LOGICAL_TYPE, ()):
        values = pa.uuid().wrap_array(values)
    name = name_of(leaf.path)
    return Cells(
        leaf.path, values, rows, lambda at: f'row {file_rows[rows[at]] + 1}, column "{name}"'
    )


def open_metadata(reader: Reader, table: TableConverter | None) -> FileMetadata:
    """Makes a RangeIndex a column if the plan needs that, or with no plan if it has a name."""
    metadata = FileMetadata(reader.metadata, len(reader.leaves))
    names = {str(leaf.path[0]) for leaf in reader.leaves}
    if name := metadata.pandas.find_range_column(table, names, reader.row_count):
        reader.add_range(name, metadata.pandas.range)
        metadata.add_range_column(name)
    return metadata


class ParquetTable:
    def __init__(self, reader: Reader, table: TableConverter) -> None:
        self.reader = reader
        self.table = table = table._replace(
            spaces_are_significant=table.converter.plan.is_from_options
        )
        self.metadata = open_metadata(reader, table)
        self._arrow_fields = self.metadata.leaf_fields()
        self.paths = paths = [leaf.path for leaf in reader.leaves]
        added = [path for at, path in enumerate(paths) if not reader.is_stored(at)]
        self.matches = table.matcher.match_columns(
            paths, self.metadata.pandas.index_sources, added.__contains__
        )
        self.changes = find_changes(table.matcher, paths, self.matches)
        if all(change.action is Action.DROP for change in self.changes):
            raise Failure("no column would be left")
        maps = list(dict.fromkeys(path for leaf in reader.leaves for path in leaf.maps))
        nested.check_maps(maps, paths, self.changes)
        adding = MetadataFilter(table, is_first_pass=True)
        self.metadata.add_to_check(adding)
        adding.allows_writer(reader.created_by)

    def tweak_leaves(self, leaf: int) -> list[int]:
        """The other leaves that may be needed to convert this one."""
        match, names = self.matches[leaf], self.table.matcher.tweak_names
        if not match.is_json and not any(r and r.tweak_column for r in (match.old, match.new)):
            return []
        return [
            at
            for at, other in enumerate(self.matches)
            if at != leaf
            and (
                other.tweak_names
                or (other.is_json and any(is_within(n, other.name) for n in names))
            )
        ]

    def needed_leaves(self) -> list[int]:
        return [at for at, match in enumerate(self.matches) if needs_cells(self.table, match)]

    def fields(self, batch: Batch) -> list[Field]:
        fields = [
            Field(self.matches[at], find_cells(self.reader.leaves[at], column, batch.rows))
            for at, column in batch.leaves.items()
        ]
        checks.warn_of_uuid_bytes(self.table, fields)
        return fields

    def check_duplicate_columns(self) -> None:
        """Looks at the first rows, for an index or another column that repeats a hidden one."""
        reader, layout = self.reader, self.metadata.pandas
        if not self.table.converter.encrypts or (group := next(reader.groups(), None)) is None:
            return

        def read_start(at: int, rows: int) -> Cells:
            (batch,) = islice(
                reader.batches(group, at, min(rows, reader.batch_rows(group, [at]))), 1
            )
            return find_cells(reader.leaves[at], batch, np.arange(len(batch)))

        types = reader.physical_types
        hidden_types = {types[at] for at, match in enumerate(self.matches) if match.is_hidden}
        unread = Cells((), Strings.of([]), np.zeros(0, np.int64))
        first_rows = [
            Field(
                match, read_start(at, checks.SAMPLE_ROWS) if types[at] in hidden_types else unread
            )
            for at, match in enumerate(self.matches)
        ]
        for at, (name, *_) in enumerate(self.paths):
            if name in layout.index_columns and self.changes[at].action is Action.KEEP:
                values = read_start(at, group.row_count).values  # one batch, to bound the memory
                if checks.check_index(self.table, str(name), values, first_rows):
                    self._check_index_batches(at)
        checks.check_row_labels(self.table, layout.range[: group.row_count], first_rows)
        warn_of_copies(self.table, first_rows)

    def _check_index_batches(self, leaf: int) -> None:
        """Compares each batch of an index with the hidden values in the same rows."""
        leaves = [leaf, *(at for at, match in enumerate(self.matches) if match.is_hidden)]
        for group in self.reader.groups():
            for batch in read_batches(self.reader, group, leaves):
                index, *hidden = self.fields(batch)
                table = self.table._replace(leak_check=self.table.converter.new_leak_check())
                checks.check_index(table, str(self.paths[leaf][0]), index.cells.values, [])
                for match, cells, _ in hidden:
                    table.leak_check.check(match.name, cells.values)

    def is_categorical(self, leaf: int) -> bool:
        if self._arrow_fields:
            return nested.is_dictionary(self._arrow_fields[leaf])
        return self.paths[leaf][0] in self.metadata.pandas.categoricals

    def check_categories(self) -> set[int]:
        """Adds the unused ones to the leak check. Returns the leaves that have too many."""
        reader = self.reader
        if not self.table.converter.encrypts:
            return set()
        kept = [at for at, change in enumerate(self.changes) if change.action is Action.KEEP]
        # Without an Arrow schema, nothing marks a categorical of PyArrow or an ENUM of DuckDB.
        # The library behind Spark makes each dictionary from its rows.
        is_unmarked = self.metadata.schema is None and b"parquet-mr" not in reader.created_by
        leaves = [
            at
            for at in kept
            if self.is_categorical(at)
            or (is_unmarked and reader.physical_types[at] == Type.BYTE_ARRAY)
        ]
        listed = {
            at: entries
            for at in kept
            if self._arrow_fields and (entries := list(enum_categories(self._arrow_fields[at])))
        }
        unused, too_large = categories.find_unused(reader, leaves, listed)
        for at, entries in unused:
            checks.check_categories(self.table, name_of(self.paths[at]), entries)
        return too_large
