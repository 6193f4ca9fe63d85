"""Writing a file a column chunk at a time: copied byte for byte, or from PyArrow's pages."""

import zlib
from typing import Any, BinaryIO, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from . import thrift
from .fields import (
    MAGIC,
    BloomFilterHeader,
    ColumnChunk,
    ColumnMetaData,
    FileMetaData,
    OffsetIndex,
    PageHeader,
    PageLocation,
    RowGroup,
    SchemaElement,
    Type,
)
from .footer import FileBytes, first_page_offset, translate_read_errors, unreadable
from .schema import Leaf
from .thrift import I32, I64, STRUCT, Struct

_CODECS = {0: "NONE", 2: "GZIP", 4: "BROTLI", 5: "LZ4", 6: "ZSTD", 7: "LZ4"}
_COPY_BYTES = 2**22
_PAGE_OFFSETS = (
    ColumnMetaData.DATA_PAGE_OFFSET,
    ColumnMetaData.INDEX_PAGE_OFFSET,
    ColumnMetaData.DICTIONARY_PAGE_OFFSET,
)
# The pages go into another writer's file, whose readers may know only the oldest kind. PyArrow's
# defaults change between releases, so none that shapes a page or a type is relied on.
_WRITER_SETTINGS = {
    "version": "2.6",
    "data_page_version": "1.0",
    "data_page_size": 2**20,
    "dictionary_pagesize_limit": 2**20,
    "use_byte_stream_split": False,
    "use_compliant_nested_type": True,
    "use_deprecated_int96_timestamps": False,
    "coerce_timestamps": None,
    "flavor": None,
    "store_schema": False,
    "write_statistics": False,
    "write_page_index": True,
    "write_page_checksum": True,
}


class Pages(NamedTuple):
    """A batch of one leaf, as a small file of its own."""

    data: bytes
    footer: Struct
    levels: tuple[int, int]  # the greatest of definition and of repetition

    @staticmethod
    def encode(batch: Any, element: Struct, codec: int, use_dictionary: bool) -> "Pages":
        """`element` is the leaf as it was."""
        sink = pa.BufferOutputStream()
        written: list[Any] = []
        pq.write_table(
            pa.Table.from_batches([batch]),
            sink,
            row_group_size=max(batch.num_rows, 1),
            compression=_CODECS.get(codec, "SNAPPY"),
            use_dictionary=use_dictionary,
            store_decimal_as_integer=element[SchemaElement.TYPE] in (Type.INT32, Type.INT64),
            metadata_collector=written,
            **_WRITER_SETTINGS,
        )
        data, column = sink.getvalue().to_pybytes(), written[0].schema.column(0)
        footer = thrift.Reader(data, len(data) - 8 - int.from_bytes(data[-8:-4], "little")).struct()
        return Pages(data, footer, (column.max_definition_level, column.max_repetition_level))

    @property
    def element(self) -> Struct:
        element: Struct = self.footer[FileMetaData.SCHEMA].values[-1]
        return element


class Writer:
    def __init__(self, output: BinaryIO, source: FileBytes) -> None:
        self._output, self._source = output, source
        self._size = self._row_count = 0
        self._groups: list[bytes] = []  # encoded
        self._chunks: list[Struct] = []
        self._bloom_filters: list[tuple[Struct, int]] = []  # of this row group, with their offsets
        # Readers fetch all page indexes in one piece, so these wait for the end. Each is under the
        # field for its offset, which counts from the start of its own kind until then.
        self._indexes = {
            ColumnChunk.COLUMN_INDEX_OFFSET: bytearray(),
            ColumnChunk.OFFSET_INDEX_OFFSET: bytearray(),
        }
        self._open: Struct | None = None  # the ColumnMetaData that `append` is adding to
        self._locations: list[Struct] = []
        self._open_rows = 0
        self._write(MAGIC)

    def _write(self, data: bytes | bytearray) -> None:
        self._output.write(data)
        self._size += len(data)

    def _copy_bytes(self, at: int, end: int) -> None:
        for start in range(at, end, _COPY_BYTES):
            self._write(self._source.read(start, min(_COPY_BYTES, end - start)))

    def _copy_pages(self, at: int, end: int) -> None:
        while at < end:
            header, size = self._source.read_struct(at)
            if PageHeader.CRC not in header:  # then the writer gave none to any
                break
            page = self._source.read(at, size + header.get(PageHeader.COMPRESSED_PAGE_SIZE, 0))
            if len(page) < size or zlib.crc32(page[size:]) != header[PageHeader.CRC] % 2**32:
                raise unreadable("the checksum of a page is wrong")
            self._write(page)
            at += len(page)
        self._copy_bytes(at, end)

    def _add_index(self, chunk: Struct, number: int, data: bytes) -> None:
        """The length of each is in the field after that of its offset."""
        chunk.put(number, I64, len(self._indexes[number])).put(number + 1, I32, len(data))
        self._indexes[number] += data

    def copy(self, old: Struct) -> None:
        """A chunk as it is, with its statistics, its page indexes and its bloom filter."""
        meta = old[ColumnChunk.META_DATA].up_to(ColumnMetaData.GEOSPATIAL_STATISTICS)
        chunk = _new_chunk(meta, self._size)
        start = first_page_offset(meta)
        shift = self._size - start
        self._copy_pages(start, start + meta[ColumnMetaData.TOTAL_COMPRESSED_SIZE])
        with translate_read_errors():
            for number in _PAGE_OFFSETS:
                if meta.get(number, 0) > 0:
                    meta[number] += shift
            if at := meta.get(ColumnMetaData.BLOOM_FILTER_OFFSET):
                header, size = self._source.read_struct(at)
                meta.put(
                    ColumnMetaData.BLOOM_FILTER_LENGTH,
                    I32,
                    size + header[BloomFilterHeader.NUM_BYTES],
                )
                self._bloom_filters.append((meta, at))
            if at := old.get(ColumnChunk.COLUMN_INDEX_OFFSET):
                data = self._source.read(at, old[ColumnChunk.COLUMN_INDEX_LENGTH])
                self._add_index(chunk, ColumnChunk.COLUMN_INDEX_OFFSET, data)
            if at := old.get(ColumnChunk.OFFSET_INDEX_OFFSET):
                index, _ = self._source.read_struct(at)
                for location in index.listed(OffsetIndex.PAGE_LOCATIONS):
                    location[PageLocation.OFFSET] += shift
                self._add_index(chunk, ColumnChunk.OFFSET_INDEX_OFFSET, thrift.encode(index))
        self._chunks.append(chunk)

    def append(self, pages: Pages) -> None:
        """Adds to the chunk that `end_chunk` ends. Only its first pages may have a dictionary."""
        (group,) = pages.footer.listed(FileMetaData.ROW_GROUPS)
        (chunk,) = group.listed(RowGroup.COLUMNS)
        meta = chunk[ColumnChunk.META_DATA]
        start = first_page_offset(meta)
        shift = self._size - start
        self._write(pages.data[start : start + meta[ColumnMetaData.TOTAL_COMPRESSED_SIZE]])
        if at := chunk.get(ColumnChunk.OFFSET_INDEX_OFFSET):
            index = thrift.Reader(pages.data, at).struct()
            for location in index.listed(OffsetIndex.PAGE_LOCATIONS):
                location[PageLocation.OFFSET] += shift
                location[PageLocation.FIRST_ROW_INDEX] += self._open_rows
                self._locations.append(location)
        self._open_rows += group[RowGroup.NUM_ROWS]
        if self._open is None:
            self._open = meta.up_to(ColumnMetaData.DICTIONARY_PAGE_OFFSET)
            for number in set(_PAGE_OFFSETS) & set(meta):
                self._open[number] += shift
            return
        for number in (
            ColumnMetaData.NUM_VALUES,
            ColumnMetaData.TOTAL_UNCOMPRESSED_SIZE,
            ColumnMetaData.TOTAL_COMPRESSED_SIZE,
        ):
            self._open[number] += meta[number]

    def end_chunk(self, leaf: Leaf, has_offset_index: bool) -> None:
        meta = self._open
        assert meta is not None
        names = [element[SchemaElement.NAME] for element in leaf.elements]
        meta[ColumnMetaData.PATH_IN_SCHEMA] = thrift.Items(thrift.BINARY, names)
        meta[ColumnMetaData.TYPE] = leaf.element[SchemaElement.TYPE]
        chunk = _new_chunk(meta, first_page_offset(meta))
        if has_offset_index and self._locations:
            index = Struct().put_structs(OffsetIndex.PAGE_LOCATIONS, self._locations)
            self._add_index(chunk, ColumnChunk.OFFSET_INDEX_OFFSET, thrift.encode(index))
        self._chunks.append(chunk)
        self._open, self._locations, self._open_rows = None, [], 0

    def end_group(self, row_count: int, sorting_columns: list[Struct]) -> None:
        for meta, at in self._bloom_filters:
            meta[ColumnMetaData.BLOOM_FILTER_OFFSET] = self._size
            self._copy_bytes(at, at + meta[ColumnMetaData.BLOOM_FILTER_LENGTH])
        metas = [chunk[ColumnChunk.META_DATA] for chunk in self._chunks]
        group = Struct().put_structs(RowGroup.COLUMNS, self._chunks)
        for total, part in (
            (RowGroup.TOTAL_BYTE_SIZE, ColumnMetaData.TOTAL_UNCOMPRESSED_SIZE),
            (RowGroup.TOTAL_COMPRESSED_SIZE, ColumnMetaData.TOTAL_COMPRESSED_SIZE),
        ):
            group.put(total, I64, sum(meta[part] for meta in metas))
        group.put(RowGroup.NUM_ROWS, I64, row_count)
        group.put(RowGroup.FILE_OFFSET, I64, first_page_offset(metas[0]))
        if sorting_columns:
            group.put_structs(RowGroup.SORTING_COLUMNS, sorting_columns)
        self._groups.append(thrift.encode(group))
        self._chunks, self._bloom_filters = [], []
        self._row_count += row_count

    def finish(self, footer: Struct) -> None:
        """`footer` has the schema and the metadata."""
        starts = {}
        for number, data in self._indexes.items():
            if data:
                starts[number] = self._size
                self._write(data)
        for at, encoded in enumerate(self._groups if starts else ()):
            group = thrift.Reader(encoded).struct()
            for chunk in group.listed(RowGroup.COLUMNS):
                for number in set(starts) & set(chunk):
                    chunk[number] += starts[number]
            self._groups[at] = thrift.encode(group)
        footer = footer.copy().put_structs(FileMetaData.ROW_GROUPS, self._groups)
        start = self._size
        self._write(thrift.encode(footer.put(FileMetaData.NUM_ROWS, I64, self._row_count)))
        self._write((self._size - start).to_bytes(4, "little") + MAGIC)


def _new_chunk(meta: Struct, offset: int) -> Struct:
    return (
        Struct().put(ColumnChunk.FILE_OFFSET, I64, offset).put(ColumnChunk.META_DATA, STRUCT, meta)
    )
