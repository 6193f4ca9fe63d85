"""One converted leaf: its batches through the step, and the type that it comes out as."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
import pyarrow as pa

from ..._errors import Error
from ..._strings import Mask, Offsets, Strings
from ..job import Column, Job
from ..messages import Failure, describe
from ..nested import rebuilt
from ..typed import TypedResult, convert_typed, tweaks_of
from . import fields, legacy_times
from .fields import Element
from .notes import Notes
from .reading import LeafReader, innermost
from .thrift import Struct
from .writing import Pages


class Batch(NamedTuple):
    values: Any  # a record batch with one column
    tweaks: dict[str, Any]  # an array for each
    rows: Offsets  # in the file, from 0

    def where(self, keep: Mask) -> "Batch":
        tweaks = {name: array.filter(keep) for name, array in self.tweaks.items()}
        return Batch(self.values.filter(keep), tweaks, self.rows[keep])


class ConvertedLeaf:
    def __init__(
        self,
        index: int,
        column: Column,
        tweaks: Mapping[str, int | str],
        reader: LeafReader,
        job: Job,
        notes: Notes,
    ) -> None:
        self._index, self._column, self._reader = index, column, reader
        self._job, self._notes = job, notes
        self._tweaks = {name: tweaks[name] for name in column.tweak_columns}
        if any(
            isinstance(at, int) and reader.elements[at][Element.TYPE] == fields.INT96
            for at in self._tweaks.values()
        ):
            raise Failure(
                f'the tweaks of column "{column.name}" must be text, integers, dates or UUIDs'
            )
        old = reader.elements[index]
        self._is_legacy_time = old[Element.TYPE] == fields.INT96
        # A batch with no rows shows the new type, and refuses a wrong one before any is written.
        empty = self._batch(reader.empty(index), [reader.empty(at) for at in self._tweak_leaves], 0)
        result = self.convert(empty)
        self.types = innermost(empty.values.column(0)).type, innermost(result.column(0)).type
        pages = Pages.of(result, old, 0, dictionary=False)
        self.element = self._element(old, pages.element)

    def _element(self, old: Struct, new: Struct) -> Struct:
        stored = (
            (Element.TYPE, Element.LENGTH)
            if new[Element.TYPE] == fields.FIXED_BYTES
            else (Element.TYPE,)
        )
        is_stored_alike = self._is_legacy_time or all(old.get(n) == new.get(n) for n in stored)
        if self.types[0] == self.types[1] and is_stored_alike:
            return old
        element = old.without(Element.TYPE, Element.LENGTH, *Element.ANNOTATIONS)
        for number in {*stored, *Element.ANNOTATIONS} & set(new):
            element.put(number, new.kinds[number], new[number])
        return element

    @property
    def _tweak_leaves(self) -> list[int]:
        return [at for at in self._tweaks.values() if isinstance(at, int)]

    def _batch(self, values: Any, tweak_batches: list[Any], first_row: int) -> Batch:
        arrays = (innermost(batch.column(0)) for batch in tweak_batches)
        tweaks = {
            name: next(arrays) if isinstance(source, int) else pa.repeat(source, len(values))
            for name, source in self._tweaks.items()
        }
        if any(len(array) != len(values) for array in tweaks.values()):
            raise Failure(f'column "{self._column.name}" and its tweaks differ in length')
        return Batch(values, tweaks, np.arange(first_row, first_row + len(values)))

    def batches(self, group: int, first_row: int) -> Iterator[Batch]:
        leaves = [self._index, *self._tweak_leaves]
        rows = self._reader.batch_rows(group, leaves)
        for values, *tweaks in zip(
            *(self._reader.batches(group, at, rows) for at in leaves), strict=True
        ):
            yield self._batch(values, tweaks, first_row)
            first_row += len(values)

    def _convert_leaf(self, batch: Batch, leaf: Any, rows: Offsets) -> TypedResult:
        job, column = self._job, self._column
        tweaks = {
            name: Strings.joined(tweaks_of(job, name, array).spans(rows))
            for name, array in batch.tweaks.items()
        }
        leaf, restore = legacy_times.as_seconds(leaf) if self._is_legacy_time else (leaf, None)
        # Tokens that --column wrote from untrimmed cells must still decrypt.
        trims = job.sides[-1].is_plan
        try:
            result = convert_typed(
                job, column, leaf, tweaks, trims, lambda cells: self._notes.watch(column, cells)
            )
        except Failure:
            raise
        except Error as error:
            place = f'row {batch.rows[rows[error.index or 0]] + 1}, column "{column.name}"'
            raise Failure(describe(error, place)) from None
        return result if restore is None else result._replace(values=restore(result.values))

    def refused_rows(self, batch: Batch) -> Offsets:
        found = [np.empty(0, np.int64)]

        def visit(leaf: Any, rows: Offsets) -> Any:
            refused = self._convert_leaf(batch, leaf, rows).refused
            self._job.count(self._column.name, rejected=int(refused.sum()))
            found.append(batch.rows[rows[refused]])
            return leaf

        rebuilt(batch.values.column(0), np.arange(len(batch.rows)), [visit], ())
        return np.concatenate(found)

    def convert(self, batch: Batch) -> Any:
        """Requires that no row of it is refused, where refused rows are set aside."""

        def visit(leaf: Any, rows: Offsets) -> Any:
            if pa.types.is_null(leaf.type):
                return leaf
            result = self._convert_leaf(batch, leaf, rows)
            result.converted.tally(self._job, self._column, leaf.null_count)
            return result.values

        array = rebuilt(batch.values.column(0), np.arange(len(batch.rows)), [visit], ())
        return pa.RecordBatch.from_arrays(
            [array], schema=pa.schema([batch.values.field(0).with_type(array.type)])
        )
