"""Parquet. Only the converted leaves are decoded: every other column chunk is copied as it is."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any, BinaryIO, TypeAlias

import numpy as np
import pyarrow as pa

from ..._errors import Error
from ..._strings import Mask
from ..binding import Binding, Plain
from ..job import Job
from ..messages import Failure
from ..names import name_of
from ..output import Sinks
from ..progress import Report, progress
from ..schema_notes import pandas_twins
from ..settings import Settings
from ..workers import in_order
from . import thrift, twins
from .fields import Chunk, File, Group, Meta
from .footer import Node, damaged, read_footer, with_notes, with_schema
from .leaves import ConvertedLeaf
from .notes import Notes
from .reading import LeafReader
from .thrift import Struct
from .writing import Pages, Writer

# Work for any thread, and what then is to be done with its result, in order.
_Task: TypeAlias = tuple[Callable[[], Any], Callable[[Any], None]]


def _then(action: Callable[..., None], *arguments: Any) -> _Task:
    return lambda: None, lambda _: action(*arguments)


@contextmanager
def naming_damage() -> Iterator[None]:
    """Arrow's own messages may quote a value, and a damaged footer can lack any field."""
    try:
        yield
    except Error:
        raise
    except (
        pa.ArrowException,
        OSError,
        LookupError,
        ValueError,
        TypeError,
        AttributeError,
        StopIteration,
        RecursionError,
    ) as error:
        if isinstance(error, MemoryError) or getattr(error, "errno", None):
            raise
        is_checksum = "checksum" in str(error).lower()
        raise damaged(
            "the checksum of a page is wrong"
            if is_checksum
            else "it is damaged, or uses what PyArrow cannot read"
        ) from None


class _Rewrite:
    def __init__(self, file: BinaryIO, sinks: Sinks, job: Job, settings: Settings) -> None:
        self._footer = footer = read_footer(file.fileno())
        self._root = Node.of(footer)
        self._paths = [path for path, _ in self._root.leaves()]
        self._notes = notes = Notes(footer, job, len(self._paths))
        self._job, self._sinks, self._threads = job, sinks, settings.threads
        self._descriptor = file.fileno()
        self._binding = binding = Binding(
            job.with_twins(pandas_twins(notes.stored, job)), self._paths, settings.outside
        )
        self._left = [at for at, fate in enumerate(binding.fates) if fate is not Plain.DROP]
        if not self._left:
            raise Failure("no column would be left")
        self._raw = LeafReader(file, footer, ())
        typed = LeafReader(
            file,
            footer,
            [*binding.converted, *(at for at in binding.tweaks.values() if isinstance(at, int))],
        )
        self._leaves = {
            at: ConvertedLeaf(at, column, binding.tweaks, typed, job, notes)
            for at, column in binding.converted.items()
        }
        if job.hides:
            twins.check_copies(self._raw, binding, self._paths, notes)
            for at, field in enumerate(notes.fields):
                if binding.fates[at] is Plain.KEEP and twins.is_categorical(field):
                    notes.unused[name_of(self._paths[at])] = twins.unused_categories(
                        self._raw, at, field
                    )
        self._writer = Writer(sinks.output, self._descriptor)
        self._rejects: Writer | None = None

    def run(self) -> None:
        with progress(self._footer[File.ROWS], "rows", self._sinks.output) as report:
            for finish, result in in_order(
                lambda task: (task[1], task[0]()), self._tasks(report), self._threads
            ):
                finish(result)
        if self._rejects is not None:
            self._rejects.finish(self._footer)
        self._writer.finish(self._new_footer())

    def _tasks(self, report: Report) -> Iterator[_Task]:
        first_row = 0
        for group, described in enumerate(self._raw.groups):
            rows = described[Group.ROWS]
            keep = self._accepted(group, first_row, rows)
            count = rows if keep is None else int(keep.sum())
            self._job.count_rows(rows, rows - count)
            if keep is not None:
                self._rejects = self._rejects or Writer(self._sinks.rejects(), self._descriptor)
                for leaf in range(len(self._paths)):
                    yield from self._filtering(self._rejects, group, leaf, ~keep)
                yield _then(self._rejects.end_group, rows - count, [])
            for leaf in self._left if count else ():
                if leaf in self._leaves:
                    yield from self._converting(group, leaf, first_row, keep)
                elif keep is None:
                    yield _then(self._writer.copy, self._chunk(group, leaf))
                else:
                    yield from self._filtering(self._writer, group, leaf, keep)
            if count:
                yield _then(self._writer.end_group, count, self._sorting(described))
            first_row += rows
            yield _then(report, first_row)

    def _chunk(self, group: int, leaf: int) -> Struct:
        chunk: Struct = self._raw.groups[group][Group.CHUNKS].values[leaf]
        return chunk

    def _accepted(self, group: int, first_row: int, rows: int) -> Mask | None:
        """None if all are. The columns lie one after another, so this takes a pass of its own."""
        if not self._job.rejecting or not rows:
            return None
        keep = np.ones(rows, np.bool_)
        for leaf in self._leaves.values():
            for refused in in_order(
                leaf.refused_rows, leaf.batches(group, first_row), self._threads
            ):
                keep[refused - first_row] = False
        return None if keep.all() else keep

    def _pages(self, group: int, leaf: int, batch: Any, is_whole: bool) -> Pages:
        codec = self._raw.meta(group, leaf)[Meta.CODEC]
        pages = Pages.of(batch, self._raw.elements[leaf], codec, dictionary=is_whole)
        if pages.levels != self._raw.levels(leaf):
            name = name_of(self._paths[leaf])
            raise Failure(f'column "{name}" is nested in a way that cannot be written')
        return pages

    def _tell_of_lost_indexes(self, chunk: Struct, leaf: int) -> None:
        if Meta.BLOOM_AT in chunk[Chunk.META] or Chunk.BOUNDS_AT in chunk:
            name = name_of(self._paths[leaf])
            self._job.tell_once(
                f'column "{name}" is written anew, with no page bounds or bloom filter'
            )

    def _converting(
        self, group: int, leaf: int, first_row: int, keep: Mask | None
    ) -> Iterator[_Task]:
        converted, chunk = self._leaves[leaf], self._chunk(group, leaf)
        self._tell_of_lost_indexes(chunk, leaf)

        def encode(batch: Any, is_whole: bool) -> Pages:
            return self._pages(group, leaf, converted.convert(batch), is_whole)

        for batch in converted.batches(group, first_row):
            is_whole = len(batch.rows) == self._raw.groups[group][Group.ROWS]
            left = batch if keep is None else batch.where(keep[batch.rows - first_row])
            if len(left.rows):
                yield partial(encode, left, is_whole), self._writer.append
        yield _then(self._writer.end_chunk, chunk, converted.element)

    def _filtering(self, writer: Writer, group: int, leaf: int, keep: Mask) -> Iterator[_Task]:
        """Writes some rows of a leaf, with its values as they are stored."""
        chunk, done = self._chunk(group, leaf), 0
        self._tell_of_lost_indexes(chunk, leaf)
        if writer is self._writer and twins.is_categorical(self._notes.fields[leaf]):
            name = name_of(self._paths[leaf])
            self._job.tell_once(
                f'column "{name}" is written anew, so its categories may change order'
            )
        for batch in self._raw.batches(group, leaf, self._raw.batch_rows(group, [leaf])):
            left, done = batch.filter(keep[done : done + len(batch)]), done + len(batch)
            if len(left):
                yield partial(self._pages, group, leaf, left, False), writer.append
        yield _then(writer.end_chunk, chunk, self._raw.elements[leaf])

    def _sorting(self, group: Struct) -> list[Struct]:
        """The columns that the rows are sorted by, up to the first that changes."""
        sorting = []
        for column in group.listed(Group.SORTING):
            if self._binding.fates[column[1]] is not Plain.KEEP:
                break
            sorting.append(column.without().put(1, thrift.I32, self._left.index(column[1])))
        return sorting

    def _new_footer(self) -> Struct:
        elements: list[Struct | None] = [None] * len(self._paths)
        types: list[Any] = [None] * len(self._paths)
        for at in self._left:
            leaf = self._leaves.get(at)
            elements[at], types[at] = (
                (leaf.element, leaf.types) if leaf else (self._raw.elements[at], True)
            )
        footer = with_schema(self._footer, self._root.flattened(iter(elements)))
        if orders := footer.listed(File.ORDERS):
            footer[File.ORDERS] = thrift.Items(thrift.STRUCT, [orders[at] for at in self._left])
        touched = {
            str(path[0]) for path, kind in zip(self._paths, types, strict=True) if kind is not True
        }
        return with_notes(footer, self._notes.revised(types, touched))


def convert_parquet(file: BinaryIO, sinks: Sinks, job: Job, settings: Settings) -> None:
    with naming_damage():
        _Rewrite(file, sinks, job, settings).run()
