"""A text file as blocks of whole lines in UTF-8, which are converted and written in order."""

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple, TypeVar

import numpy as np

from .. import _scan
from .._strings import Mask, Offsets, Spans, Strings
from .encodings import Decoder, Encoder, Undecodable, count_lines
from .job import Job
from .messages import Failure
from .output import Sinks
from .settings import Settings
from .source import Source
from .workers import in_order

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
        self, job: Job, edits: list[Any], row_starts: Offsets, row_ends: Offsets, refused: Mask
    ) -> Piece:
        """After the edits, and without the refused rows."""
        rows = np.flatnonzero(refused)
        job.count_rows(refused.size, rows.size)
        starts, ends = row_starts[rows], row_ends[rows]
        text = _scan.splice(self.data, [self.cuts(starts, ends), *edits])
        return Piece(self, text, Strings.joined((self.data, starts, ends)).data.tobytes())


def read_blocks(source: Source, decoder: Decoder) -> Iterator[Block]:
    """The text without its byte-order mark, in pieces that end where lines do."""
    pending, line = b"", 1
    while True:
        data = source.read(BLOCK_BYTES)
        try:
            pending += decoder.decode(data)
        except Undecodable as fault:
            cause, before = fault.args
            place = f"line {line + count_lines(pending + before)}"
            raise Failure(f"{place}: {cause}. Name the file's encoding with --encoding") from None
        end = max(pending.rfind(b"\n"), pending.rfind(b"\r", 0, -1)) + 1  # CR may await its LF
        end = end if data else len(pending)
        if end or (not data and decoder.mark and line == 1):
            block, pending = pending[:end], pending[end:]
            yield Block(block, line, decoder.encoding)
            line += count_lines(block)
        if not data:
            return
        if len(pending) > MAX_ROW_BYTES:
            raise Failure(f"line {line}: it is over {MAX_ROW_BYTES:,} bytes")


class TextFile:
    """An input and its outputs."""

    def __init__(self, source: Source, sinks: Sinks, job: Job, settings: Settings) -> None:
        self._source, self._sinks, self._settings = source, sinks, settings
        self._decoder = Decoder(source.head, settings.encoding, job)
        self._encoder = Encoder(sinks.output, self._decoder, settings.output_encoding, job.hides)
        self._rejects: Encoder | None = None
        self._mark_is_due = settings.output_encoding is None
        self.heading = b""  # what goes above the rejected rows

    def blocks(self) -> Iterator[Block]:
        return read_blocks(self._source, self._decoder)

    def convert(self, work: Callable[[_Batch], Piece], batches: Iterator[_Batch]) -> None:
        for piece in in_order(work, batches, self._settings.threads, self._source.would_wait):
            self._write(piece)
        self._encoder.finish()

    def _write(self, piece: Piece) -> None:
        block, text, rejected = piece
        if self._mark_is_due:
            text, self._mark_is_due = self._decoder.mark + text, False
        self._encoder.write(text, block.line, block.encoding)
        if rejected:
            if self._rejects is None:
                self._rejects = Encoder(self._sinks.rejects(), self._decoder, None, checks=False)
                rejected = self._decoder.mark + self.heading + rejected
            self._rejects.write(rejected, block.line, block.encoding)
