"""An input: a file or a pipe, perhaps compressed."""

import gzip
import os
import re
import select
import stat
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from io import BufferedReader, RawIOBase
from typing import Any

from . import file_types
from .file_types import FileType
from .messages import Failure
from .progress import OnProgress

_GZIP = b"\x1f\x8b"
_STANDARD_INPUT = 0


class _Pushback(RawIOBase):
    """A stream whose first bytes were read already."""

    def __init__(self, head: bytes, rest: BufferedReader) -> None:
        self._head, self._rest = head, rest

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data, self._head = self._head[: len(buffer)], self._head[len(buffer) :]
        data = data or self._rest.read1(len(buffer))
        buffer[: len(data)] = data
        return len(data)


class Source:
    def __init__(self, file: BufferedReader) -> None:
        self.file = file
        self.status = os.fstat(file.fileno())
        self.size = self.status.st_size if stat.S_ISREG(self.status.st_mode) else None
        self.on_progress: OnProgress = lambda _done: None
        self._stream: Any = file
        self._done = 0
        self._pending = file.read1(2**16)
        if self._pending == _GZIP[:1]:
            self._pending += file.read(1)
        self.is_gzip = self._pending.startswith(_GZIP)
        if self.is_gzip:
            self._stream = gzip.GzipFile(fileobj=_Pushback(self._pending, file))
            self._pending = self._take(2**16)
        self.head = self._pending
        file_types.refuse_other_binary_files(self.head)

    @property
    def is_parquet(self) -> bool:
        return file_types.is_parquet(self.head)

    def detect_type(self, path: str) -> FileType:
        # A pipe may give its first bytes a few at a time. Wait for a line with more than brackets.
        while len(self.head) < 2**16 and not re.search(rb"[^\s\[{-].*[\r\n]", self.head):
            if not (more := self._take(2**16)):
                break
            self.head = self._pending = self.head + more
        return file_types.detect_type(self.head, path)

    def _take(self, size: int) -> bytes:
        try:
            data: bytes = self._stream.read(size) if self.size else self._stream.read1(size)
        except (gzip.BadGzipFile, zlib.error, EOFError):
            raise Failure("the input's gzip data is damaged or cut short") from None
        return data

    def read(self, size: int) -> bytes:
        """Reads on to the end of a UTF-8 character, whose halves would pass for Windows-1252."""
        data, self._pending = self._pending[:size], self._pending[size:]
        if not data or (self.size and len(data) < size):
            data += self._take(size - len(data))
        for _ in range(3):
            if data[-1:].isascii():
                break
            self._pending = self._pending or self._take(size)
            if b"\x80" <= self._pending[:1] < b"\xc0":
                data, self._pending = data + self._pending[:1], self._pending[1:]
        self._done += len(data)
        self.on_progress(self.file.tell() if self.is_gzip and self.size else self._done)
        return data

    def would_wait(self) -> bool:
        return self.size is None and not select.select([self.file], [], [], 0)[0]


@contextmanager
def open_source(path: str) -> Iterator[Source]:
    """The path "-" is standard input."""
    with open(_STANDARD_INPUT if path == "-" else path, "rb", closefd=path != "-") as file:
        yield Source(file)
