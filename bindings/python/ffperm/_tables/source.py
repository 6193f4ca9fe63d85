"""An input: a file or a pipe, perhaps compressed, and what its first bytes say that it holds."""

import gzip
import os
import re
import select
import stat
import zlib
from io import BufferedReader, RawIOBase
from typing import Any, Literal

from .encodings import MARK, encoding_of
from .messages import Failure
from .progress import Report

_GZIP = b"\x1f\x8b"
_OTHER_FILES = {
    b"PK\x03\x04": "a workbook or a zip archive: save or unpack it as CSV",
    b"\xd0\xcf\x11\xe0": "an Excel workbook: save it as CSV",
    b"\x28\xb5\x2f\xfd": "compressed: pipe it through zstdcat",
    b"\xfd7zXZ": "compressed: pipe it through xzcat",
    b"BZh91AY&SY": "compressed: pipe it through bzcat",
    b"ARROW1\0": "an Arrow file: save it as Parquet, or use ffperm.Plan from Python",
    b"SQLite format 3\0": "a database: export its table as CSV",
    b"PARE": "Parquet with its own encryption, which cannot be read",
}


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
        self.report: Report = lambda _done: None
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
        for magic, kind in _OTHER_FILES.items():
            if self.head.startswith(magic) and (magic != b"PARE" or b"\0" in self.head):
                raise Failure(f"the input is {kind}")
        if self.head[257:262] == b"ustar" and b"\0" in self.head:
            raise Failure("the input is a tar archive: unpack it, and give the folder")

    def container(self, name: str) -> Literal["Parquet", "JSON Lines", "CSV"]:
        if self.head.startswith(b"PAR1") and b"\0" in self.head:
            return "Parquet"
        text = self.head.decode(encoding_of(self.head, None) or "utf-8", "replace").lstrip(MARK)
        if re.match(r'\s*\[\s*\{\s*"', text):
            raise Failure("the input is one JSON array: make JSON Lines of it, as with jq -c '.[]'")
        is_named_so = re.search(r"(?i)\.(jsonl|ndjson|json)(\.gz)?$", name)
        return "JSON Lines" if is_named_so or re.match(r'\s*\{\s*["}]', text) else "CSV"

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
        self.report(self.file.tell() if self.is_gzip and self.size else self._done)
        return data

    def would_wait(self) -> bool:
        return self.size is None and not select.select([self.file], [], [], 0)[0]
