"""A file's bytes and its footer, and what is said where they are damaged."""

import os
from collections.abc import Iterator, Mapping
from contextlib import contextmanager

import pyarrow as pa

from ..._core.errors import Error
from ..._io.messages import Failure
from . import thrift
from .fields import MAGIC, ColumnMetaData, FileMetaData, KeyValue
from .thrift import Struct

MAX_FOOTER_BYTES = 2**27
MAX_COLUMNS = 20_000  # each takes about 10 kB while its row group is converted
_FEWER_GROUPS = "Write it with larger row groups, or as several files"


def unreadable(cause: str) -> Failure:
    return Failure(f"the Parquet file cannot be read: {cause}")


@contextmanager
def translate_read_errors() -> Iterator[None]:
    """For code that only reads the input. Arrow's own messages may quote a value."""
    try:
        yield
    except (Error, MemoryError):
        raise
    except OverflowError:
        raise unreadable(
            f"it has over {thrift.MAX_ITEMS:,} row groups, columns or pages. {_FEWER_GROUPS}"
        ) from None
    except (
        *(pa.ArrowException, OSError, LookupError, ValueError, TypeError, AttributeError),
        *(StopIteration, RecursionError),
    ) as error:
        if getattr(error, "errno", None):
            raise
        if "checksum" in str(error).lower():
            raise unreadable("the checksum of a page is wrong") from None
        raise unreadable("it is damaged, or uses what PyArrow cannot read") from None


class FileBytes:
    """Reads at any offset, so threads may share it."""

    def __init__(self, descriptor: int) -> None:
        self._descriptor, self.size = descriptor, os.fstat(descriptor).st_size

    def _check_bounds(self, at: int, size: int) -> None:
        if min(at, size) < 0 or at + size > self.size:
            raise unreadable("an offset points past its end")

    def read(self, at: int, size: int) -> bytes:
        self._check_bounds(at, size)
        return os.pread(self._descriptor, size, at)

    def read_after(self, prefix: bytes, at: int, size: int) -> bytearray:
        """As `prefix + read(at, size)`, without a second copy."""
        self._check_bounds(at, size)
        data = bytearray(len(prefix) + size)
        data[: len(prefix)] = prefix
        os.preadv(self._descriptor, [memoryview(data)[len(prefix) :]], at)
        return data

    def read_struct(self, at: int) -> tuple[Struct, int]:
        """The struct at this offset, and its size."""
        size = 2**10
        with translate_read_errors():
            while True:
                reader = thrift.Reader(self.read(at, min(size, self.size - at)))
                try:
                    return reader.struct(), reader.at
                except IndexError:
                    if size >= min(self.size - at, MAX_FOOTER_BYTES):
                        raise
                    size *= 16

    def read_footer(self) -> Struct:
        """Its row groups stay encoded."""
        tail = self.read(max(self.size - 8, 0), min(self.size, 8))
        length = int.from_bytes(tail[:4], "little")
        if tail[4:] != MAGIC or length + 8 + len(MAGIC) > self.size:
            raise unreadable("it has no footer, so it may have been cut short")
        if length > MAX_FOOTER_BYTES:
            raise unreadable(f"its footer is over {MAX_FOOTER_BYTES >> 20} MiB. {_FEWER_GROUPS}")
        with translate_read_errors():
            reader = thrift.Reader(self.read(self.size - 8 - length, length))
            footer = reader.struct(encoded_list=FileMetaData.ROW_GROUPS)
        if FileMetaData.ENCRYPTION_ALGORITHM in footer:
            raise unreadable("its columns are encrypted")
        return footer.up_to(FileMetaData.COLUMN_ORDERS)


def encode_footer(footer: Struct) -> bytes:
    """With what follows it, to the end of the file."""
    data = thrift.encode(footer)
    return data + len(data).to_bytes(4, "little") + MAGIC


def first_page_offset(meta: Struct) -> int:
    """Some writers give 0 for an offset that they do not use."""
    numbers = ColumnMetaData.DATA_PAGE_OFFSET, ColumnMetaData.DICTIONARY_PAGE_OFFSET
    return int(min((meta[number] for number in numbers if meta.get(number, 0) > 0), default=0))


def read_key_values(owner: Struct, number: int) -> dict[bytes, bytes]:
    return {pair[KeyValue.KEY]: pair.get(KeyValue.VALUE, b"") for pair in owner.listed(number)}


def with_key_values(owner: Struct, number: int, metadata: Mapping[bytes, bytes]) -> Struct:
    pairs = [
        Struct().put(KeyValue.KEY, thrift.BINARY, key).put(KeyValue.VALUE, thrift.BINARY, value)
        for key, value in metadata.items()
    ]
    return owner.without(number).put_structs(number, pairs) if pairs else owner.without(number)
