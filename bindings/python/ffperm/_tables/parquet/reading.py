"""Reading one column chunk at a time through PyArrow, in batches of bounded size.

PyArrow is shown a footer with that chunk alone, so the memory does not depend on the real footer.
That footer has no LIST or MAP annotations and no ARROW:schema. Writing a batch back still gives the
same definition and repetition levels.
"""

from collections.abc import Collection, Iterator
from typing import Any, BinaryIO, NamedTuple

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from ..columnar import nested
from . import thrift
from .fields import (
    MAGIC,
    ColumnChunk,
    ColumnMetaData,
    DataPageHeader,
    Encoding,
    FieldRepetitionType,
    FileMetaData,
    PageHeader,
    PageType,
    RowGroup,
    SchemaElement,
    Type,
)
from .footer import (
    MAX_COLUMNS,
    FileBytes,
    encode_footer,
    first_page_offset,
    read_key_values,
    translate_read_errors,
    unreadable,
)
from .schema import Node
from .thrift import I32, I64, STRUCT, Struct

BATCH_ROWS = 2**15
_BATCH_BYTES = 2**22  # once decoded
_MAX_VALUE_BYTES = 2**14  # assumed where a chunk does not show the size of its values
_REQUIRED_NUMBERS = (
    *(ColumnMetaData.TYPE, ColumnMetaData.CODEC, ColumnMetaData.NUM_VALUES),
    *(ColumnMetaData.TOTAL_UNCOMPRESSED_SIZE, ColumnMetaData.TOTAL_COMPRESSED_SIZE),
    ColumnMetaData.DATA_PAGE_OFFSET,
)


class Group(NamedTuple):
    """A row group."""

    chunks: list[Struct]
    sorting_columns: list[Struct]
    first_row: int
    row_count: int

    def meta(self, leaf: int) -> Struct:
        meta: Struct = self.chunks[leaf][ColumnChunk.META_DATA]
        return meta


class Reader:
    def __init__(self, file: BinaryIO) -> None:
        self._file, self.bytes = file, FileBytes(file.fileno())
        self.footer = footer = self.bytes.read_footer()
        with translate_read_errors():
            self.root = Node.parse(iter(footer.listed(FileMetaData.SCHEMA)))
            self.leaves = self.root.leaves()
            self.metadata = read_key_values(footer, FileMetaData.KEY_VALUE_METADATA)
            self.created_by = bytes(footer.get(FileMetaData.CREATED_BY, b""))
            self.row_count = int(footer[FileMetaData.NUM_ROWS])
            self.physical_types = [leaf.element[SchemaElement.TYPE] for leaf in self.leaves]
        if len(self.leaves) > MAX_COLUMNS:
            raise unreadable(f"it has over {MAX_COLUMNS:,} columns. Split it into several files")
        self._stored_leaves = len(self.leaves)
        self._range = range(0)

    def add_range(self, name: str, values: range) -> None:
        """Adds a last column that the file does not store. Its chunks cannot be copied."""
        element = Struct().put(SchemaElement.NAME, thrift.BINARY, name.encode())
        element.put(SchemaElement.TYPE, I32, Type.INT64)
        element.put(SchemaElement.REPETITION_TYPE, I32, FieldRepetitionType.OPTIONAL)
        self.root.children.append(Node(element, []))
        self.leaves, self._range = self.root.leaves(), values
        self.physical_types.append(Type.INT64)

    def is_stored(self, leaf: int) -> bool:
        return leaf < self._stored_leaves

    def groups(self) -> Iterator[Group]:
        """Those that have rows."""
        first_row = 0
        for encoded in self.footer.listed(FileMetaData.ROW_GROUPS):
            with translate_read_errors():
                group = self._parse_group(thrift.Reader(encoded).struct(), first_row)
            if group.row_count:
                yield group
            first_row += group.row_count

    def _parse_group(self, stored: Struct, first_row: int) -> Group:
        chunks, row_count = stored.listed(RowGroup.COLUMNS), stored[RowGroup.NUM_ROWS]
        if any(chunk.get(ColumnChunk.FILE_PATH) for chunk in chunks):
            raise unreadable("its columns lie in other files")
        metas = [chunk[ColumnChunk.META_DATA] for chunk in chunks]
        numbers = (row_count, *(meta[number] for meta in metas for number in _REQUIRED_NUMBERS))
        if len(chunks) != self._stored_leaves or min(numbers) < 0:
            raise ValueError("a row group does not fit the schema")
        if len(self.leaves) > len(chunks):
            meta = Struct().put(ColumnMetaData.CODEC, I32, metas[0][ColumnMetaData.CODEC])
            chunks.append(Struct().put(ColumnChunk.META_DATA, STRUCT, meta))
        return Group(chunks, stored.listed(RowGroup.SORTING_COLUMNS), first_row, row_count)

    def _open(self, source: Any, elements: list[Struct], meta: Struct | None, rows: int) -> Any:
        """PyArrow's reader of a file with one leaf, and with one row group or none."""
        root = Struct().put(SchemaElement.NAME, thrift.BINARY, b"")
        parents = [
            element.without(*SchemaElement.ANNOTATIONS).put(SchemaElement.NUM_CHILDREN, I32, 1)
            for element in (root, *elements[:-1])
        ]
        leaf, groups = elements[-1], []
        if leaf[SchemaElement.TYPE] == Type.INT96:  # Arrow has no exact type for it
            leaf = leaf.copy().put(SchemaElement.TYPE, I32, Type.FIXED_LEN_BYTE_ARRAY)
            leaf.put(SchemaElement.TYPE_LENGTH, I32, 12)
        if meta is not None:
            meta = meta.up_to(ColumnMetaData.DICTIONARY_PAGE_OFFSET)
            meta[ColumnMetaData.TYPE] = leaf[SchemaElement.TYPE]
            chunk = Struct().put(ColumnChunk.FILE_OFFSET, I64, 0)
            group = Struct().put(RowGroup.TOTAL_BYTE_SIZE, I64, 0).put(RowGroup.NUM_ROWS, I64, rows)
            chunk.put(ColumnChunk.META_DATA, STRUCT, meta)
            groups.append(group.put_structs(RowGroup.COLUMNS, [chunk]))
        footer = self.footer.without(FileMetaData.KEY_VALUE_METADATA, FileMetaData.COLUMN_ORDERS)
        footer.put_structs(FileMetaData.SCHEMA, [*parents, leaf])
        footer.put_structs(FileMetaData.ROW_GROUPS, groups)
        return pq.ParquetFile(
            source,
            metadata=pq.read_metadata(pa.BufferReader(MAGIC + encode_footer(footer))),
            buffer_size=2**20,
            pre_buffer=False,
            page_checksum_verification=True,
        ).reader

    def _elements(self, leaf: int, is_typed: bool) -> list[Struct]:
        *parents, element = self.leaves[leaf].elements
        return [*parents, element if is_typed else element.without(*SchemaElement.ANNOTATIONS)]

    def empty(self, leaf: int) -> Any:
        """A typed batch with no rows."""
        with translate_read_errors():
            field = self._open(self._file, self._elements(leaf, True), None, 0).schema_arrow[0]
        field = _with_required_items(field)
        return pa.RecordBatch.from_arrays([pa.nulls(0, field.type)], schema=pa.schema([field]))

    def batches(self, group: Group, leaf: int, rows: int, is_typed: bool = True) -> Iterator[Any]:
        """Each has one column, pruned to this leaf. Unless `is_typed`, it has its physical type."""
        if not self.is_stored(leaf):
            numbers = self._range[group.first_row :][: group.row_count]
            for part in (numbers[at : at + rows] for at in range(0, len(numbers), rows)):
                yield pa.record_batch({"": np.arange(part.start, part.stop, part.step)})
            return
        done = 0
        with translate_read_errors():
            elements = self._elements(leaf, is_typed)
            reader = self._open(self._file, elements, group.meta(leaf), group.row_count)
            schema = pa.schema([_with_required_items(reader.schema_arrow[0])])
            for batch in reader.iter_batches(rows, [0], use_threads=False):
                done += len(batch)
                if done > group.row_count or (len(batch) < rows and done < group.row_count):
                    break
                yield batch if batch.schema == schema else batch.cast(schema)
        if done != group.row_count:
            raise unreadable("its columns differ in length")

    def find_dictionary(self, group: Group, leaf: int) -> tuple[Struct, int] | None:
        """The header of a chunk's dictionary page, and the offset of its data."""
        if not self.is_stored(leaf):
            return None
        start = first_page_offset(group.meta(leaf))
        header, size = self.bytes.read_struct(start)
        is_dictionary = header.get(PageHeader.TYPE) == PageType.DICTIONARY_PAGE
        if is_dictionary and not {*range(1, 4), PageHeader.DICTIONARY_PAGE_HEADER} <= set(header):
            raise unreadable("the header of a page is incomplete")
        return (header, start + size) if is_dictionary else None

    def dictionary(self, group: Group, leaf: int) -> Iterator[Any]:
        """All entries of a chunk's dictionary, used or not, in batches of the leaf's type.

        A dictionary page has the layout of a data page of a required column, and is read as one.
        """
        if (found := self.find_dictionary(group, leaf)) is None:
            return
        header, start = found
        with translate_read_errors():
            count = header[PageHeader.DICTIONARY_PAGE_HEADER][DataPageHeader.NUM_VALUES]
            own = Struct().put(DataPageHeader.NUM_VALUES, I32, count)
            own.put(DataPageHeader.ENCODING, I32, Encoding.PLAIN)
            own.put(DataPageHeader.DEFINITION_LEVEL_ENCODING, I32, Encoding.RLE)
            own.put(DataPageHeader.REPETITION_LEVEL_ENCODING, I32, Encoding.RLE)
            header = header.up_to(PageHeader.CRC).put(PageHeader.DATA_PAGE_HEADER, STRUCT, own)
            prefix = MAGIC + thrift.encode(header.put(PageHeader.TYPE, I32, PageType.DATA_PAGE))
            data = self.bytes.read_after(prefix, start, header[PageHeader.COMPRESSED_PAGE_SIZE])
            meta = group.meta(leaf).up_to(ColumnMetaData.TOTAL_COMPRESSED_SIZE)
            meta.put(ColumnMetaData.DATA_PAGE_OFFSET, I64, len(MAGIC))
            meta[ColumnMetaData.NUM_VALUES] = count
            meta[ColumnMetaData.TOTAL_COMPRESSED_SIZE] = len(data) - len(MAGIC)
            element = self.leaves[leaf].element.copy()
            element.put(SchemaElement.REPETITION_TYPE, I32, FieldRepetitionType.REQUIRED)
            reader = self._open(pa.BufferReader(data), [element], meta, count)
            for batch in reader.iter_batches(BATCH_ROWS, [0], use_threads=False):
                yield nested.storage_of(batch.column(0))

    def batch_rows(self, group: Group, leaves: Collection[int]) -> int:
        """A few stored bytes can stand for many, through a dictionary or a shared prefix."""
        row_bytes = 1.0
        for leaf in filter(self.is_stored, leaves):
            meta = group.meta(leaf)
            count = meta[ColumnMetaData.NUM_VALUES]
            longest = 8 + meta[ColumnMetaData.TOTAL_UNCOMPRESSED_SIZE] / max(count, 1)
            if Encoding.DELTA_BYTE_ARRAY in meta.listed(ColumnMetaData.ENCODINGS):
                longest += _MAX_VALUE_BYTES
            elif self.physical_types[leaf] == Type.BYTE_ARRAY:
                longest += max(map(_longest, self.dictionary(group, leaf)), default=0)
            row_bytes += longest * count / group.row_count
        return max(1, min(BATCH_ROWS, int(_BATCH_BYTES / row_bytes)))


def _longest(entries: Any) -> int:
    return (
        0 if pa.types.is_decimal(entries.type) else pc.max(pc.binary_length(entries)).as_py() or 0
    )


def _with_required_items(field: Any) -> Any:
    """PyArrow lets the items of a bare repeated group be null, which would take another level."""
    if pa.types.is_struct(field.type):
        return field.with_type(pa.struct([_with_required_items(field.type[0])]))
    if pa.types.is_list(field.type):
        item = _with_required_items(field.type.value_field)
        return field.with_type(pa.list_(item.with_nullable(False)))
    return field
