"""Reading text in the encoding that it was saved in, and writing it back in the same."""

import codecs
import re
from collections.abc import Iterator
from io import BufferedReader
from typing import BinaryIO

from .messages import Failure, tell
from .progress import Report

MAX_ROW_CHARACTERS = 2**23

_BLOCK_BYTES = 2**17
_MARK = "\ufeff"
_MARKED = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")  # longer marks first
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}")  # as in a word of Cyrillic, Greek or Korean
_WITHOUT_MARK = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}


def count_lines(text: str) -> int:
    """The line ends: LF, CRLF or CR."""
    if "\r" not in text:
        return text.count("\n")
    return text.count("\n") + text.count("\r") - text.count("\r\n")


def _encoding_of(head: bytes, named: str | None) -> str | None:
    """What the first bytes show, or else the user said. None is ASCII so far."""
    for encoding in _MARKED:
        if head.startswith(_MARK.encode(encoding)):
            return encoding
    even, odd = head[:64:2].count(0), head[1:64:2].count(0)
    if named in (None, "utf-16") and abs(even - odd) > len(head[:64]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None if named is None else _WITHOUT_MARK.get(named, named)


def _utf8_within(data: bytes) -> int | None:
    """Where the first line with a UTF-8 character other than ASCII begins."""
    if data.decode("utf-8", "ignore").isascii():
        return None
    start = 0
    for line in data.splitlines(keepends=True):
        if not line.decode("utf-8", "ignore").isascii():
            break
        start += len(line)
    return start


class TextFile:
    """An input and its output.

    Unmarked text is UTF-8 if all of it is, and Windows-1252 if none of it is. That shows only at
    the first byte outside ASCII, which can come anywhere. A mixture is refused.
    """

    def __init__(
        self,
        source: BufferedReader,
        output: BinaryIO,
        encoding: str | None,
        output_encoding: str | None,
        report: Report,
    ) -> None:
        self._source, self._output, self._report = source, output, report
        self._encoding = _encoding_of(source.peek(), encoding)
        self._guessed = self._encoding is None
        self._output_encoding = output_encoding
        self._decoder: codecs.IncrementalDecoder | None = None
        self._encoder: codecs.IncrementalEncoder | None = None
        self._line = 1  # of the next block

    def blocks(self) -> Iterator[str]:
        """The text without its byte-order mark, in pieces that end where lines do."""
        pending, done, at_start = "", 0, True
        while data := self._read():
            pending += self._decode(data, pending)
            if at_start and pending:
                at_start = False
                if pending.startswith(_MARK) and self._output_encoding is None:
                    self.write(_MARK, 1)
                pending = pending.removeprefix(_MARK)
            end = max(pending.rfind("\n"), pending.rfind("\r", 0, -1)) + 1  # CR may await its LF
            if end:
                block, pending = pending[:end], pending[end:]
                self._line += count_lines(block)
                yield block
            if len(pending) > MAX_ROW_CHARACTERS:
                raise Failure(f"line {self._line}: it is over {MAX_ROW_CHARACTERS:,} characters")
            done += len(data)
            self._report(done)
        if pending := pending + self._decode(b"", pending):
            yield pending

    def _read(self) -> bytes:
        """Does not stop within a UTF-8 character, whose halves would pass for Windows-1252."""
        data = self._source.read1(_BLOCK_BYTES)
        for _ in range(3):
            if not data[-1:].isascii() and b"\x80" <= self._source.peek()[:1] < b"\xc0":
                data += self._source.read(1)
        return data

    def _decode(self, data: bytes, pending: str) -> str:
        if self._encoding is None:
            if data.isascii():
                return data.decode("ascii")
            self._encoding = self._guess(data, pending)
        self._decoder = self._decoder or codecs.getincrementaldecoder(self._encoding)()
        if self._guessed and self._encoding == "cp1252" and (at := _utf8_within(data)) is not None:
            raise self._undecodable(pending, data[:at], "it looks like UTF-8, unlike earlier lines")
        try:
            return self._decoder.decode(data, final=not data)
        except UnicodeDecodeError as error:
            cause = f"it is not valid {self._encoding}"
            raise self._undecodable(pending, error.object[: error.start], cause) from None

    def _guess(self, data: bytes, pending: str) -> str:
        if _utf8_within(data) is not None:
            return "utf-8"
        if word := _NOT_WESTERN.search(data):
            cause = "it is not UTF-8, and does not look like Windows-1252"
            raise self._undecodable(pending, data[: word.start()], cause)
        tell("the input is not UTF-8: reading it as Windows-1252 (see --encoding)")
        return "cp1252"

    def _undecodable(self, pending: str, before: bytes, cause: str) -> Failure:
        line = self._line + count_lines(
            pending + before.decode(self._encoding or "ascii", "replace")
        )
        return Failure(f"line {line}: {cause}. Name the file's encoding with --encoding")

    def write(self, text: str, line: int) -> None:
        """Writes text that begins on the given line."""
        if self._encoding is None and self._output_encoding is None and not text.isascii():
            self._encoding = "utf-8"
        encoding = self._output_encoding or self._encoding
        if encoding is not None and self._encoder is None:
            self._encoder = codecs.getincrementalencoder(encoding)()
        try:
            self._output.write(
                text.encode() if self._encoder is None else self._encoder.encode(text, True)
            )
        except UnicodeEncodeError as error:
            raise Failure(
                f"line {line + count_lines(error.object[: error.start])}: the result has a "
                f"character that {encoding} lacks. Add --output-encoding utf-8-sig"
            ) from None
        self._output.flush()
