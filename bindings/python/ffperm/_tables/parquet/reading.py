"""Reading one leaf of a file at a time through PyArrow, in batches of bounded size."""

from collections.abc import Collection, Iterator
from typing import Any, BinaryIO

import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from . import fields, thrift
from .fields import Chunk, Element, File, Group, Meta
from .footer import Node, ending, with_schema
from .thrift import Struct

_BATCH_ROWS = 2**15
_BATCH_BYTES = 2**22  # once decoded
_LONGEST_VALUE = 2**14  # that a format takes


def _as_bytes(described: Struct) -> Struct:
    """INT96 has no exact type in Arrow, and is stored just as 12 plain bytes are."""
    if described.get(Element.TYPE) != fields.INT96:  # which is also Meta.TYPE
        return described
    return described.without().put(Element.TYPE, thrift.I32, fields.FIXED_BYTES)


def _bare(element: Struct) -> Struct:
    return element.without(*Element.ANNOTATIONS)


def _ways(field: Any) -> Iterator[Any]:
    """For each leaf within a field, the field with nothing in it but the way to that leaf."""
    kind = field.type
    if pa.types.is_struct(kind):
        for child in kind:
            yield from (field.with_type(pa.struct([way])) for way in _ways(child))
    elif pa.types.is_list(kind):
        # PyArrow lets the items of a bare repeated group be null, which would take another level.
        for way in _ways(kind.value_field):
            yield field.with_type(pa.list_(way.with_nullable(False)))
    else:
        yield field


class LeafReader:
    """Gives the `typed` leaves in their own types, and the others as they are stored.

    No list, map or note is marked as one, so that no copy of the schema has a say in what is read.
    A batch that is written again has the same levels of definition and repetition all the same.
    """

    def __init__(self, file: BinaryIO, footer: Struct, typed: Collection[int]) -> None:
        root = Node.of(footer)
        self.elements = [element for _, element in root.leaves()]
        self.groups = footer.listed(File.GROUPS)
        leaves = []
        for at, element in enumerate(self.elements):
            leaf = _as_bytes(element if at in typed else _bare(element))
            if element[Element.TYPE] == fields.INT96:
                leaf.put(Element.LENGTH, thrift.I32, 12)
            leaves.append(leaf)
        plain = with_schema(footer.without(File.NOTES), root.flattened(iter(leaves), _bare))
        plain[File.GROUPS] = thrift.Items(thrift.STRUCT, list(map(self._plain_group, self.groups)))
        self._metadata = pq.read_metadata(pa.BufferReader(fields.MAGIC + ending(plain)))
        self._file = file
        self._ways = [way for field in self._open().schema_arrow for way in _ways(field)]

    @staticmethod
    def _plain_group(group: Struct) -> Struct:
        chunks = [
            chunk.without().put(
                Chunk.META, thrift.STRUCT, _as_bytes(chunk[Chunk.META]).without(Meta.STATISTICS)
            )
            for chunk in group.listed(Group.CHUNKS)
        ]
        return group.without().put(Group.CHUNKS, thrift.LIST, thrift.Items(thrift.STRUCT, chunks))

    def _open(self, **options: Any) -> Any:
        return pq.ParquetFile(
            self._file,
            metadata=self._metadata,
            buffer_size=2**20,
            pre_buffer=False,
            page_checksum_verification=True,
            **options,
        ).reader

    def meta(self, group: int, leaf: int) -> Struct:
        meta: Struct = self.groups[group][Group.CHUNKS].values[leaf][Chunk.META]
        return meta

    def levels(self, leaf: int) -> tuple[int, int]:
        column = self._metadata.schema.column(leaf)
        return column.max_definition_level, column.max_repetition_level

    def empty(self, leaf: int) -> Any:
        """A batch with no rows."""
        schema = pa.schema([self._ways[leaf]])
        return pa.RecordBatch.from_arrays([pa.nulls(0, schema[0].type)], schema=schema)

    def batches(
        self, group: int, leaf: int, rows: int, as_dictionary: bool = False
    ) -> Iterator[Any]:
        """Each has one column, with nothing in it but the way to the leaf."""
        reader = self._open(read_dictionary=[leaf] if as_dictionary else None)
        for batch in reader.iter_batches(rows, [group], [leaf], use_threads=False):
            yield batch.cast(pa.schema(_ways(batch.field(0))))

    def dictionary(self, group: int, leaf: int) -> Any:
        """The entries of a leaf of strings, if it has them and they are quick to find."""
        meta = self.meta(group, leaf)
        has_one = set(meta.listed(Meta.ENCODINGS)) & set(fields.DICTIONARY_ENCODINGS)
        if meta[Meta.TYPE] == fields.BYTE_ARRAY and has_one:
            for batch in self.batches(group, leaf, 1, as_dictionary=True):
                array = innermost(batch.column(0))
                return array.dictionary if pa.types.is_dictionary(array.type) else None
        return None

    def batch_rows(self, group: int, leaves: Collection[int]) -> int:
        """A few stored bytes can stand for many, through a dictionary or a shared prefix."""
        row_bytes = 1.0
        for leaf in leaves:
            meta = self.meta(group, leaf)
            longest = 8 + meta[Meta.BYTES] / max(meta[Meta.VALUES], 1)
            if fields.DELTA_BYTE_ARRAY in meta.listed(Meta.ENCODINGS):
                longest += _LONGEST_VALUE
            elif (entries := self.dictionary(group, leaf)) is not None:
                longest += pc.max(pc.binary_length(entries)).as_py() or 0
            row_bytes += longest * meta[Meta.VALUES] / max(self.groups[group][Group.ROWS], 1)
        return max(1, min(_BATCH_ROWS, int(_BATCH_BYTES / row_bytes)))


def innermost(array: Any) -> Any:
    """The leaf of a column that LeafReader gave."""
    while pa.types.is_nested(array.type):
        array = array.flatten()[0] if pa.types.is_struct(array.type) else array.flatten()
    return array
