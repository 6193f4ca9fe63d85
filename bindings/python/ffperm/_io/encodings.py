"""Reading text in the encoding that it was saved in, and writing it back in the same.

Unmarked text is UTF-8 if all of it is, and Windows-1252 if none of it is. That shows only at the
first byte outside ASCII, which can come anywhere. A mixture is refused.
"""

import codecs
import re
from collections.abc import Callable
from typing import BinaryIO

import numpy as np

from .messages import Failure

MARK = "\ufeff"
_MARKED = ("utf-32-le", "utf-32-be", "utf-8", "utf-16-le", "utf-16-be")  # longer marks first
_NOT_WESTERN = re.compile(rb"[\xa1-\xff]{4}")  # as in a word of Cyrillic, Greek or Korean
# In Windows-1252 this is a word that ends in a sharp s, and then a sign. In UTF-8 it would be a
# N'Ko letter within a Latin word.
_SHARP_S = re.compile(rb"(?<=[A-Za-z])\xdf(?=[\x80-\xbf])")
_WITHOUT_MARK = {"utf-8-sig": "utf-8", "utf-16": "utf-16-le", "utf-32": "utf-32-le"}
_MISREAD = (
    "the output would not be detected as Windows-1252, as the input was. "
    "Add --encoding cp1252, here and to decrypt"
)


def count_lines(text: bytes) -> int:
    """Counts line ends: LF, CRLF or CR."""
    if b"\r" not in text:
        # NumPy counts several times as fast as bytes.count.
        return int(np.count_nonzero(np.frombuffer(text, np.uint8) == ord("\n")))
    return text.count(b"\n") + text.count(b"\r") - text.count(b"\r\n")


def encoding_of(head: bytes, named: str | None) -> str | None:
    """The encoding that the first bytes show or the user named, or None for ASCII so far."""
    for encoding in _MARKED:
        if head.startswith(MARK.encode(encoding)):
            return encoding
    even, odd = head[:64:2].count(0), head[1:64:2].count(0)
    if named in (None, "utf-16") and abs(even - odd) > len(head[:64]) // 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return None if named is None else _WITHOUT_MARK.get(named, named)


def _has_utf8(data: bytes) -> bool:
    if data.decode("utf-8", "ignore").isascii():
        return False
    return not _SHARP_S.sub(b"s", data).decode("utf-8", "ignore").isascii()


def _before_utf8(data: bytes) -> bytes:
    """The lines before the first with a UTF-8 character other than ASCII."""
    lines = data.splitlines(keepends=True)
    return b"".join(lines[: next(at for at, line in enumerate(lines) if _has_utf8(line))])


class Undecodable(Exception):
    """Its arguments are the cause, and the text of this piece before the fault, in UTF-8."""


class Decoder:
    """Turns pieces of a file into UTF-8."""

    def __init__(self, head: bytes, named: str | None, warn: Callable[[str], None]) -> None:
        self.encoding = encoding_of(head, named)
        self.is_guess = self.encoding is None
        self.mark = b""  # the byte-order mark, once it has been met and taken off
        self._at_start = True
        self._warn = warn
        self._decoder: codecs.IncrementalDecoder | None = None

    def decode(self, data: bytes) -> bytes:
        """Requires that a piece does not end within a UTF-8 character. An empty one is the last."""
        text = self._decode(data)
        if self._at_start and text:
            self._at_start, self.mark = False, MARK.encode() * text.startswith(MARK.encode())
            return text.removeprefix(self.mark)
        return text

    def _decode(self, data: bytes) -> bytes:
        if self.encoding in (None, "utf-8") and data.isascii():
            return data
        self.encoding = self.encoding or self._guess(data)
        if self.is_guess and self.encoding == "cp1252" and _has_utf8(data):
            raise Undecodable("it looks like UTF-8, unlike earlier lines", _before_utf8(data))
        self._decoder = self._decoder or codecs.getincrementaldecoder(self.encoding)()
        try:
            text = self._decoder.decode(data, final=not data or self.encoding == "utf-8")
            return data if self.encoding == "utf-8" else text.encode()
        except UnicodeDecodeError as error:
            before = error.object[: error.start].decode(self.encoding, "replace").encode()
            raise Undecodable(f"it is not valid {self.encoding}", before) from None

    def _guess(self, data: bytes) -> str:
        if _has_utf8(data):
            return "utf-8"
        if word := _NOT_WESTERN.search(data):
            cause = "it is not UTF-8, and does not look like Windows-1252"
            raise Undecodable(cause, data[: word.start()])
        self._warn("the input is not UTF-8: reading it as Windows-1252 (see --encoding)")
        return "cp1252"


class Encoder:
    """Writes UTF-8 in the input's encoding, or else in the named one."""

    def __init__(self, output: BinaryIO, decoder: Decoder, named: str | None, checks: bool) -> None:
        self._output, self._decoder, self._named = output, decoder, named
        self._checks = checks and named is None  # that the output would be read as it was written
        self._encoder: codecs.IncrementalEncoder | None = None
        self._is_ascii = True

    def _is_guessed_western(self) -> bool:
        return self._checks and self._decoder.is_guess and self._decoder.encoding == "cp1252"

    def write(self, text: bytes, line: int, encoding: str | None) -> None:
        """`encoding` is the input's, as far as that was known when the text was read."""
        if encoding is None and self._named is None and not text.isascii():
            if self._decoder.encoding not in (None, "utf-8"):
                raise Failure(f"line {line}: {_MISREAD}")
            self._decoder.encoding = "utf-8"
        encoding = self._named or encoding or "utf-8"
        if encoding != "utf-8":
            self._encoder = self._encoder or codecs.getincrementalencoder(encoding)()
            try:
                text = self._encoder.encode(text.decode(), True)
            except UnicodeEncodeError as error:
                raise Failure(
                    f"line {line + count_lines(error.object[: error.start].encode())}: the result "
                    f"has a character that {encoding} lacks. Add --output-encoding utf-8-sig"
                ) from None
        if self._is_guessed_western() and not text.isascii():
            if _has_utf8(text) or (self._is_ascii and _NOT_WESTERN.search(text)):
                raise Failure(f"from line {line} on, {_MISREAD}")
            self._is_ascii = False
        self._output.write(text)
        self._output.flush()

    def finish(self) -> None:
        if self._is_guessed_western() and self._is_ascii:
            raise Failure(_MISREAD)
