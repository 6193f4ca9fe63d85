"""A leaf that is converted or blanked: its new batches, and the type that it comes out as."""

from typing import Any

import numpy as np
import pyarrow as pa

from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action
from ..columnar import nested
from ..json.in_cells import convert_fields
from . import legacy_times, thrift
from .fields import FieldRepetitionType, SchemaElement, Type
from .table import Batch, ParquetTable
from .thrift import Struct
from .writing import Pages


class ChangedLeaf:
    def __init__(self, source: ParquetTable, index: int) -> None:
        self._source, self._index = source, index
        self._old = old = source.reader.leaves[index]
        self.change = source.changes[index]
        self.inputs = [index]  # the leaves that a batch must have
        if self.change.action is Action.CONVERT:
            self.inputs += source.tweak_leaves(index)
        # A batch with no rows shows the new type, and refuses a wrong one before any is written.
        empty = Batch({at: source.reader.empty(at) for at in self.inputs}, np.zeros(0, np.int64))
        result = self.convert(source.table, empty)
        old_field, new_field = (_leaf_field(batch) for batch in (empty.leaves[index], result))
        self.old_type, element = old_field.type, old.element
        if self.change.action is Action.CONVERT:
            self.change = self.change._replace(values=pa.nulls(0, new_field.type))
            written = Pages.encode(result, element, 0, use_dictionary=False).element
            element = _retype(element, written, new_field.type == old_field.type)
        elif new_field.nullable and element.get(SchemaElement.REPETITION_TYPE, 0) == 0:
            element = element.copy()
            element.put(SchemaElement.REPETITION_TYPE, thrift.I32, FieldRepetitionType.OPTIONAL)
        self.new = old.with_element(element)

    def convert(self, table: TableConverter, batch: Batch) -> Any:
        """If rows may be rejected, the caller must have removed them already."""
        column, change = batch.leaves[self._index], self.change
        if change.action is Action.BLANK:
            if table.leak_check.needs_values:
                (field,) = self._source.fields(batch)
                table.leak_check.check(field.match.name, field.cells.values)
            change = change._replace(depth=self._old.depths[change.depth])
        else:
            change = change._replace(values=self._convert_values(table, batch))
        rebuilt = nested.rebuild(column.field(0), column.column(0), [change])
        assert rebuilt is not None
        return pa.RecordBatch.from_arrays([rebuilt[1]], schema=pa.schema([rebuilt[0]]))

    def _convert_values(self, table: TableConverter, batch: Batch) -> Any:
        ((stored, _),) = nested.leaf_values(batch.leaves[self._index].column(0))
        if pa.types.is_null(stored.type):
            return stored
        own, *others = self._source.fields(batch)
        fields = [own, *(field._replace(only_gives_tweaks=True) for field in others)]
        result = convert_fields(table, len(batch.rows), fields).results[0]
        if result is None:
            return stored
        values = nested.storage_of(result.values)
        if self._old.element[SchemaElement.TYPE] == Type.INT96 and pa.types.is_timestamp(
            values.type
        ):
            return legacy_times.from_seconds(values, stored)
        is_same_extension = getattr(stored.type, "storage_type", None) == values.type
        return stored.type.wrap_array(values) if is_same_extension else values


def _leaf_field(batch: Any) -> Any:
    return nested.leaf_fields(batch.field(0))[0][1]


def _retype(old: Struct, written: Struct, has_same_type: bool) -> Struct:
    """The old element, with the type of the written one where that differs."""
    stored = [SchemaElement.TYPE]
    if written[SchemaElement.TYPE] == Type.FIXED_LEN_BYTE_ARRAY:
        stored.append(SchemaElement.TYPE_LENGTH)
    is_stored_alike = all(old.get(number) == written.get(number) for number in stored)
    if has_same_type and (is_stored_alike or old[SchemaElement.TYPE] == Type.INT96):
        return old
    element = old.without(SchemaElement.TYPE, SchemaElement.TYPE_LENGTH, *SchemaElement.ANNOTATIONS)
    for number in {*stored, *SchemaElement.ANNOTATIONS} & set(written):
        element.put(number, written.kinds[number], written[number])
    return element
