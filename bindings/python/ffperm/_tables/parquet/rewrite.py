"""Making the output from the input, a row group at a time and within it a leaf at a time."""

from collections.abc import Callable, Container, Iterator, Sequence
from functools import partial
from typing import Any, NamedTuple

import numpy as np

from ..._arrays.strings import Mask
from ..._io.atomic_output import Sinks
from ..._io.messages import Failure
from ..._io.progress import OnProgress, progress
from ..._io.threads import in_order
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action
from ..._plan.names import name_of
from ..._plan.report import Report
from ..columnar.changes import KEEP, Change
from ..columnar.metadata import MetadataFilter
from ..json.in_cells import convert_fields
from . import thrift
from .fields import ColumnChunk, ColumnMetaData, ColumnOrder, FileMetaData, SortingColumn
from .footer import read_key_values, translate_read_errors, with_key_values
from .leaves import ChangedLeaf
from .reading import Group
from .schema import Leaf
from .table import Batch, ParquetTable, read_batches
from .thrift import Struct
from .writing import Pages, Writer


class _Task(NamedTuple):
    work: Callable[[], Any]  # for any thread
    finish: Callable[[Any], None]  # takes its result, in the order of the tasks


def _sequential_task(action: Callable[..., None], *arguments: Any) -> _Task:
    return _Task(lambda: None, lambda _: action(*arguments))


def without_report(table: TableConverter) -> TableConverter:
    """For a second pass over the same rows, which must not count them or warn again."""
    return table._replace(converter=table.converter._replace(report=Report(lambda _: None)))


def find_rejected(source: ParquetTable, table: TableConverter, group: Group, threads: int) -> Mask:
    """Converts a row group and writes nothing. The leak check sees all of its hidden values."""

    def convert(batch: Batch) -> Mask:
        return convert_fields(table, len(batch.rows), source.fields(batch)).is_rejected

    if not (leaves := source.needed_leaves()):
        return np.zeros(group.row_count, np.bool_)
    batches = read_batches(source.reader, group, leaves)
    return np.concatenate(list(in_order(convert, batches, threads)))


class Rewrite:
    def __init__(self, source: ParquetTable, sinks: Sinks, threads: int) -> None:
        self._source, self._sinks, self._threads = source, sinks, threads
        self._reader, self._table = source.reader, source.table
        actions = [change.action for change in source.changes]
        self._output_leaves = [at for at, action in enumerate(actions) if action is not Action.DROP]
        self._changed = {
            at: ChangedLeaf(source, at)
            for at in self._output_leaves
            if actions[at] is not Action.KEEP
        }
        source.check_duplicate_columns()
        self._with_large_dictionaries = source.check_categories()
        self._rewritten: set[int] = set()  # the kept leaves of which a chunk was not copied
        # The rejected rows are found in a pass of their own, since the columns lie apart.
        self._has_first_pass = self._table.converter.rejects_rows
        self._writer = Writer(sinks.output, self._reader.bytes)
        self._rejects: Writer | None = None

    def run(self) -> None:
        reader = self._reader
        with progress(reader.row_count, "rows", self._sinks.output) as on_progress:
            tasks = self._tasks(on_progress)
            for finish, result in in_order(lambda t: (t.finish, t.work()), tasks, self._threads):
                finish(result)
        if self._rejects is not None:
            as_it_is = self._table._replace(converter=self._table.converter._replace(new=None))
            keep_all = [KEEP] * len(reader.leaves)
            self._rejects.finish(self._footer(as_it_is, keep_all, range(len(keep_all))))
        self._writer.finish(self._footer(self._table, self._source.changes, self._rewritten))

    def _tasks(self, on_progress: OnProgress) -> Iterator[_Task]:
        for group in self._reader.groups():
            is_rejected = np.broadcast_to(False, group.row_count)
            if self._has_first_pass:
                is_rejected = find_rejected(self._source, self._table, group, self._threads)
            self._table.report.count_rows(is_rejected)
            rejected = int(np.count_nonzero(is_rejected))
            if rejected:
                self._rejects = self._rejects or Writer(self._sinks.rejects(), self._reader.bytes)
                for leaf in range(len(self._reader.leaves)):
                    yield from self._filter(self._rejects, group, leaf, is_rejected)
                yield _sequential_task(self._rejects.end_group, rejected, [])
            if rejected < group.row_count:
                keep = ~is_rejected if rejected else None
                for leaf in range(len(self._reader.leaves)):
                    yield from self._leaf_tasks(group, leaf, keep)
                yield _sequential_task(
                    self._writer.end_group, group.row_count - rejected, self._sorting(group)
                )
            yield _sequential_task(on_progress, group.first_row + group.row_count)

    def _leaf_tasks(self, group: Group, leaf: int, keep: Mask | None) -> Iterator[_Task]:
        """`keep` marks the rows that are not rejected, unless none is."""
        if leaf in self._changed:
            yield from self._convert(group, leaf, keep)
        elif self._source.changes[leaf].action is Action.DROP:
            if self._table.leak_check.needs_values and not self._has_first_pass:
                for batch in read_batches(self._reader, group, [leaf]):
                    yield _Task(partial(self._check, batch), lambda _: None)
        elif (
            keep is None
            and self._reader.is_stored(leaf)
            and leaf not in self._with_large_dictionaries
        ):
            yield _sequential_task(self._writer.copy, self._without_chunk_metadata(group, leaf))
        else:
            self._warn_of_rewrite(group, leaf)
            yield from self._filter(self._writer, group, leaf, keep)

    def _check(self, batch: Batch) -> None:
        (field,) = self._source.fields(batch)
        self._table.leak_check.check(field.match.name, field.cells.values)

    def _without_chunk_metadata(self, group: Group, leaf: int) -> Struct:
        """Keeps only known settings, since it is written before the leak check has every value."""
        chunk, meta = group.chunks[leaf], group.meta(leaf)
        if ColumnMetaData.KEY_VALUE_METADATA not in meta:
            return chunk
        with translate_read_errors():
            entries = read_key_values(meta, ColumnMetaData.KEY_VALUE_METADATA)
        allows = partial(MetadataFilter(self._table).allows, path=self._source.paths[leaf])
        entries = {
            key: value for key, value in entries.items() if allows(key, value, is_replaced=True)
        }
        meta = with_key_values(meta, ColumnMetaData.KEY_VALUE_METADATA, entries)
        return chunk.copy().put(ColumnChunk.META_DATA, thrift.STRUCT, meta)

    def _warn_of_rewrite(self, group: Group, leaf: int) -> None:
        name, warn = name_of(self._source.paths[leaf]), self._table.report.warn
        has_column_index = ColumnChunk.COLUMN_INDEX_OFFSET in group.chunks[leaf]
        if has_column_index or ColumnMetaData.BLOOM_FILTER_OFFSET in group.meta(leaf):
            warn(
                f'column "{name}" is written anew, with no page bounds, statistics or bloom filter'
            )
        if leaf in self._changed:
            return
        self._rewritten.add(leaf)
        if leaf in self._with_large_dictionaries or self._source.is_categorical(leaf):
            warn(
                f'column "{name}" is written anew, so its categories may change order, and the '
                "unused ones are left out"
            )

    def _encode(
        self, group: Group, leaf: int, new: Leaf, batch: Any, is_whole_group: bool
    ) -> Pages:
        # In a file that it made, fastparquet reads dictionaries only as it writes them.
        use_dictionary = is_whole_group and b"fastparquet" not in self._reader.created_by
        codec = group.meta(leaf)[ColumnMetaData.CODEC]
        pages = Pages.encode(batch, self._reader.leaves[leaf].element, codec, use_dictionary)
        if pages.levels != new.levels:
            raise Failure(f'column "{name_of(new.path)}" is nested in a way that cannot be written')
        return pages

    def _end_chunk(self, writer: Writer, group: Group, leaf: int, new: Leaf) -> _Task:
        has_offset_index = ColumnChunk.OFFSET_INDEX_OFFSET in group.chunks[leaf]
        return _sequential_task(writer.end_chunk, new, has_offset_index)

    def _convert(self, group: Group, leaf: int, keep: Mask | None) -> Iterator[_Task]:
        changed = self._changed[leaf]
        table = without_report(self._table) if self._has_first_pass else self._table
        self._warn_of_rewrite(group, leaf)

        def encode(batch: Batch, is_whole_group: bool) -> Pages:
            return self._encode(
                group, leaf, changed.new, changed.convert(table, batch), is_whole_group
            )

        for batch in read_batches(self._reader, group, changed.inputs):
            is_whole_group = (
                len(batch.rows) == group.row_count and changed.change.values is not None
            )
            remaining = batch if keep is None else batch.select(keep[batch.rows - group.first_row])
            if len(remaining.rows):
                yield _Task(partial(encode, remaining, is_whole_group), self._writer.append)
        yield self._end_chunk(self._writer, group, leaf, changed.new)

    def _filter(
        self, writer: Writer, group: Group, leaf: int, keep: Mask | None
    ) -> Iterator[_Task]:
        """Writes some or all rows of a leaf, with its values as they are stored."""
        reader, done = self._reader, 0
        for batch in reader.batches(group, leaf, reader.batch_rows(group, [leaf]), is_typed=False):
            remaining = batch if keep is None else batch.filter(keep[done : done + len(batch)])
            done += len(batch)
            if len(remaining):
                work = partial(self._encode, group, leaf, reader.leaves[leaf], remaining, False)
                yield _Task(work, writer.append)
        yield self._end_chunk(writer, group, leaf, reader.leaves[leaf])

    def _sorting(self, group: Group) -> list[Struct]:
        """The columns that the rows are sorted by, up to the first that changes."""
        sorting = []
        for column in group.sorting_columns:
            leaf = column.get(SortingColumn.COLUMN_IDX)
            if leaf not in self._output_leaves or leaf in self._changed:
                break
            position = self._output_leaves.index(leaf)
            sorting.append(column.copy().put(SortingColumn.COLUMN_IDX, thrift.I32, position))
        return sorting

    def _footer(
        self, table: TableConverter, planned: Sequence[Change], rewritten: Container[int]
    ) -> Struct:
        """For a file with these changes, in which those kept leaves were not copied."""
        source, reader, changes = self._source, self._reader, list(planned)
        elements: list[Struct | None] = [leaf.element for leaf in reader.leaves]
        old_types = [None] * len(changes)
        for at, change in enumerate(planned):
            if change.action is Action.DROP:
                elements[at] = None
            elif change.action is not Action.KEEP:
                leaf = self._changed[at]
                elements[at], old_types[at] = leaf.new.element, leaf.old_type
                changes[at] = leaf.change
            elif at in rewritten and source.is_categorical(at):
                old_types[at] = reader.empty(at).field(0).type
        cleaner = MetadataFilter(table)
        metadata = source.metadata.revise(cleaner, source.paths, old_types, changes)
        footer = with_key_values(reader.footer, FileMetaData.KEY_VALUE_METADATA, metadata)
        footer.put_structs(FileMetaData.SCHEMA, reader.root.flatten(iter(elements)))
        if not cleaner.allows_writer(reader.created_by):
            footer[FileMetaData.CREATED_BY] = b"ffperm"
        if orders := footer.listed(FileMetaData.COLUMN_ORDERS):
            by_type = Struct().put(ColumnOrder.TYPE_ORDER, thrift.STRUCT, Struct())
            remaining = [
                orders[at] if at < len(orders) and change.action is Action.KEEP else by_type
                for at, change in enumerate(changes)
                if change.action is not Action.DROP
            ]
            footer.put_structs(FileMetaData.COLUMN_ORDERS, remaining)
        return footer
