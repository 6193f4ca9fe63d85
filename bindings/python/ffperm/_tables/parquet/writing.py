"""Writing a file a column chunk at a time: copied byte for byte, or from PyArrow's pages."""

import os
import zlib
from typing import Any, BinaryIO, NamedTuple

import pyarrow as pa
import pyarrow.parquet as pq

from . import fields, thrift
from .fields import Chunk, Element, File, Group, Location, Meta, Page
from .footer import damaged, ending, parse_ending
from .thrift import Struct

_CODECS = {0: "NONE", 2: "GZIP", 4: "BROTLI", 5: "LZ4", 6: "ZSTD", 7: "LZ4"}
_COPY_BYTES = 2**22


class Pages(NamedTuple):
    """A batch of one leaf, as a small file of its own."""

    data: bytes
    footer: Struct
    levels: tuple[int, int]

    @staticmethod
    def of(batch: Any, element: Struct, codec: int, dictionary: bool) -> "Pages":
        """With no statistics. `element` is the leaf as it was."""
        sink = pa.BufferOutputStream()
        written: list[Any] = []
        pq.write_table(
            pa.Table.from_batches([batch]),
            sink,
            row_group_size=max(batch.num_rows, 1),
            compression=_CODECS.get(codec, "SNAPPY"),
            use_dictionary=dictionary,
            write_statistics=False,
            write_page_index=True,
            write_page_checksum=True,
            store_schema=False,
            store_decimal_as_integer=element[Element.TYPE] in (fields.INT32, fields.INT64),
            metadata_collector=written,
        )
        data, column = sink.getvalue().to_pybytes(), written[0].schema.column(0)
        return Pages(
            data, parse_ending(data), (column.max_definition_level, column.max_repetition_level)
        )

    @property
    def element(self) -> Struct:
        element: Struct = self.footer[File.SCHEMA].values[-1]
        return element


def _start_of(meta: Struct) -> int:
    """Some writers give 0 for an offset that they do not use."""
    return int(min(meta[at] for at in (Meta.DATA_AT, Meta.DICTIONARY_AT) if meta.get(at, 0) > 0))


class Writer:
    def __init__(self, output: BinaryIO, source: int) -> None:
        self._output, self._source = output, source
        self._size = 0
        self._groups: list[Struct] = []
        self._chunks: list[Struct] = []
        self._indexes: list[tuple[Struct, int, bytes]] = []  # each with the field for its offset
        self._open: Struct | None = None  # the chunk that `append` is adding to
        self._locations: list[Struct] = []
        self._rows = 0
        self._write(fields.MAGIC)

    def _write(self, data: bytes) -> None:
        self._output.write(data)
        self._size += len(data)

    def _read(self, at: int, size: int) -> bytes:
        if min(at, size) < 0 or at + size > os.fstat(self._source).st_size:
            raise damaged("a part lies beyond its end")
        return os.pread(self._source, size, at)

    def _header(self, at: int) -> tuple[Struct, int]:
        """The struct at this offset, and its size."""
        size = 2**10
        while True:
            data = os.pread(self._source, size, at)
            try:
                reader = thrift.Reader(data)
                return reader.struct(), reader.at
            except IndexError:
                if len(data) < size:
                    raise
                size *= 16

    def _copy_pages(self, at: int, end: int) -> None:
        while at < end:
            header, size = self._header(at)
            if Page.CHECKSUM not in header:  # then the writer gave none to any
                break
            page = self._read(at, size + header[Page.STORED_BYTES])
            if len(page) < size or zlib.crc32(page[size:]) != header[Page.CHECKSUM] % 2**32:
                raise damaged("the checksum of a page is wrong")
            self._write(page)
            at += len(page)
        for start in range(at, end, _COPY_BYTES):
            self._write(self._read(start, min(_COPY_BYTES, end - start)))

    def copy(self, old: Struct) -> None:
        """A chunk as it is, with its page indexes and its bloom filter."""
        chunk, meta = old.without(), old[Chunk.META].without()
        start = _start_of(meta)
        shift = self._size - start
        chunk.put(Chunk.META, thrift.STRUCT, meta).put(Chunk.OFFSET, thrift.I64, self._size)
        self._copy_pages(start, start + meta[Meta.STORED_BYTES])
        for field in Meta.DATA_AT, Meta.INDEX_AT, Meta.DICTIONARY_AT:
            if meta.get(field, 0) > 0:
                meta[field] += shift
        if Meta.BLOOM_AT in meta:
            header, size = self._header(meta[Meta.BLOOM_AT])
            self._indexes.append(
                (meta, Meta.BLOOM_AT, self._read(meta[Meta.BLOOM_AT], size + header[1]))
            )
        if Chunk.BOUNDS_AT in chunk:
            bounds = self._read(chunk[Chunk.BOUNDS_AT], chunk[Chunk.BOUNDS_SIZE])
            self._indexes.append((chunk, Chunk.BOUNDS_AT, bounds))
        if Chunk.PAGES_AT in chunk:
            index = self._header(chunk[Chunk.PAGES_AT])[0]
            for location in index.listed(1):
                location[Location.OFFSET] += shift
            self._indexes.append((chunk, Chunk.PAGES_AT, thrift.encode(index)))
        self._chunks.append(chunk)

    def append(self, pages: Pages) -> None:
        """Adds to the chunk that `end_chunk` ends. Only its first pages may have a dictionary."""
        group = pages.footer[File.GROUPS].values[0]
        chunk = group[Group.CHUNKS].values[0]
        meta, start = chunk[Chunk.META], _start_of(chunk[Chunk.META])
        shift = self._size - start
        self._write(pages.data[start : start + meta[Meta.STORED_BYTES]])
        if Chunk.PAGES_AT in chunk:
            for location in thrift.Reader(pages.data[chunk[Chunk.PAGES_AT] :]).struct().listed(1):
                location[Location.OFFSET] += shift
                location[Location.FIRST_ROW] += self._rows
                self._locations.append(location)
        self._rows += group[Group.ROWS]
        if self._open is not None:
            for field in Meta.VALUES, Meta.BYTES, Meta.STORED_BYTES:
                self._open[field] += meta[field]
            return
        self._open = meta.without(Meta.STATISTICS, Meta.ENCODING_COUNTS, Meta.SIZES)
        for field in {Meta.DATA_AT, Meta.DICTIONARY_AT} & set(meta):
            self._open[field] += shift

    def end_chunk(self, old: Struct, element: Struct) -> None:
        meta = self._open
        assert meta is not None
        meta[Meta.PATH], meta[Meta.TYPE] = old[Chunk.META][Meta.PATH], element[Element.TYPE]
        chunk = (
            Struct()
            .put(Chunk.OFFSET, thrift.I64, _start_of(meta))
            .put(Chunk.META, thrift.STRUCT, meta)
        )
        if Chunk.PAGES_AT in old and self._locations:
            index = Struct().put(1, thrift.LIST, thrift.Items(thrift.STRUCT, self._locations))
            self._indexes.append((chunk, Chunk.PAGES_AT, thrift.encode(index)))
        self._chunks.append(chunk)
        self._open, self._locations, self._rows = None, [], 0

    def end_group(self, rows: int, sorting: list[Struct]) -> None:
        metas = [chunk[Chunk.META] for chunk in self._chunks]
        group = Struct().put(Group.CHUNKS, thrift.LIST, thrift.Items(thrift.STRUCT, self._chunks))
        group.put(Group.BYTES, thrift.I64, sum(meta[Meta.BYTES] for meta in metas))
        group.put(Group.STORED_BYTES, thrift.I64, sum(meta[Meta.STORED_BYTES] for meta in metas))
        group.put(Group.ROWS, thrift.I64, rows).put(Group.OFFSET, thrift.I64, _start_of(metas[0]))
        if sorting:
            group.put(Group.SORTING, thrift.LIST, thrift.Items(thrift.STRUCT, sorting))
        self._groups.append(group)
        self._chunks = []
        # Bloom filters are large, so they do not wait for the end.
        self._write_indexes(Meta.BLOOM_AT)

    def _write_indexes(self, field: int) -> None:
        """The size of each is in the field after that of its offset."""
        for owner, _, data in (index for index in self._indexes if index[1] == field):
            owner.put(field, thrift.I64, self._size).put(field + 1, thrift.I32, len(data))
            self._write(data)
        self._indexes = [index for index in self._indexes if index[1] != field]

    def finish(self, footer: Struct) -> None:
        self._write_indexes(Chunk.BOUNDS_AT)
        self._write_indexes(Chunk.PAGES_AT)
        footer = footer.without().put(
            File.GROUPS, thrift.LIST, thrift.Items(thrift.STRUCT, self._groups)
        )
        footer[File.ROWS] = sum(group[Group.ROWS] for group in self._groups)
        self._write(ending(footer))
