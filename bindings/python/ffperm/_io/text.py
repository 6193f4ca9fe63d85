"""A text file as blocks of whole rows in UTF-8, which are converted and written in order."""

from collections.abc import Callable, Iterable, Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .. import _scan
from .._arrays.strings import Mask, Offsets, Spans, Strings
from .atomic_output import Sinks
from .encodings import Decoder, Encoder, Undecodable, count_lines
from .input import Source
from .messages import Failure
from .threads import in_order

MAX_ROW_BYTES = 2**25  # of UTF-8, so a row of 2^23 characters always fits
BLOCK_BYTES = 2**20  # about 8,000 rows: enough to share keys, and few enough for the cache

_Batch = TypeVar("_Batch")


class Piece(NamedTuple):
    """Text for the output, and for the file of rejected rows."""

    block: "Block"
    text: bytes
    rejected: bytes = b""


class Block(NamedTuple):
    data: bytes
    line: int  # the number of its first line
    encoding: str | None  # the input's, as far as that was known

    def line_at(self, offset: Any) -> int:
        return self.line + count_lines(self.data[:offset])

    def cuts(self, starts: Offsets, ends: Offsets) -> tuple[Spans, Spans]:
        """Edits that remove these places."""
        return (self.data, starts, ends), (self.data, starts, starts)

    def edited(
        self, edits: list[Any], row_starts: Offsets, row_ends: Offsets, is_rejected: Mask
    ) -> Piece:
        """After the edits, and with the rejected rows set apart."""
        rows = np.flatnonzero(is_rejected)
        starts, ends = row_starts[rows], row_ends[rows]
        text = _scan.splice(self.data, [self.cuts(starts, ends), *edits])
        return Piece(self, text, Strings.joined((self.data, starts, ends)).data.tobytes())


class Cutter:
    """Says where a block may end. This one cuts after lines."""

    too_long = f"it is over {MAX_ROW_BYTES:,} bytes"

    def find_end(self, text: bytes, is_last: bool) -> int:
        """Takes the text since the last cut. Returns 0 if it needs more."""
        if is_last:
            return len(text)
        return max(text.rfind(b"\n"), text.rfind(b"\r", 0, -1)) + 1  # CR may await its LF


def read_blocks(source: Source, decoder: Decoder, cutter: Cutter) -> Iterator[Block]:
    """The text without its byte-order mark."""
    pending, line = b"", 1
    while True:
        data = source.read(BLOCK_BYTES)
        try:
            pending += decoder.decode(data)
        except Undecodable as fault:
            cause, before = fault.args
            place = f"line {line + count_lines(pending + before)}"
            raise Failure(f"{place}: {cause}. Name the file's encoding with --encoding") from None
        end = cutter.find_end(pending, is_last=not data)
        if end or (not data and decoder.mark and line == 1):
            block, pending = pending[:end], pending[end:]
            yield Block(block, line, decoder.encoding)
            line += count_lines(block)
        if not data:
            return
        if len(pending) > MAX_ROW_BYTES:
            raise Failure(f"line {line}: {cutter.too_long}")


class TextFile:
    """Reads an input as UTF-8, and writes what is made of it in the input's encoding."""

    def __init__(self, source: Source, encoding: str | None, warn: Callable[[str], None]) -> None:
        self._source = source
        self._decoder = Decoder(source.head, encoding, warn)
        self.rejects_header = b""  # what goes above the rejected rows

    def blocks(self, cutter: Cutter | None = None) -> Iterator[Block]:
        return read_blocks(self._source, self._decoder, cutter or Cutter())

    def map(
        self, work: Callable[[_Batch], Piece], batches: Iterator[_Batch], threads: int
    ) -> Iterator[Piece]:
        return in_order(work, batches, threads, self._source.would_wait)

    def write(
        self, pieces: Iterable[Piece], sinks: Sinks, encoding: str | None, will_be_read_back: bool
    ) -> None:
        """`encoding` replaces the input's. Text that will be read back must be detected as it."""
        decoder = self._decoder
        output, rejects = Encoder(sinks.output, decoder, encoding, will_be_read_back), None
        needs_mark = encoding is None
        for block, text, rejected in pieces:
            output.write(decoder.mark * needs_mark + text, block.line, block.encoding)
            needs_mark = False
            if rejected:
                if rejects is None:
                    rejects = Encoder(sinks.rejects(), decoder, None, checks=False)
                    rejected = decoder.mark + self.rejects_header + rejected
                rejects.write(rejected, block.line, block.encoding)
        output.finish()
