"""Cutting a file of JSON between its records, and setting rejected records apart."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from ... import _scan
from ..._arrays.strings import Mask
from ..._io.messages import Failure
from ..._io.text import BLOCK_BYTES, MAX_ROW_BYTES, Block, Cutter, Piece, TextFile
from .records import FileText, Records, Visit

_LONGEST_WORD = len("-Infinity")  # so a fault this near the end may be only for lack of text
_ARRAY_START = re.compile(rb"\s*\[")
_LEADING_COMMA = re.compile(rb"\s*,\s*")


class _RecordCutter(Cutter):
    too_long = (
        f"one JSON value is over {MAX_ROW_BYTES:,} bytes. If it wraps a list of records, take "
        "them out, as with jq -c '.data[]'"
    )

    def __init__(self) -> None:
        self.items = 0  # before the last cut, in the array that is open there
        self._scanned = 0  # the size of the last text in which no record ended

    def find_end(self, text: bytes, is_last: bool) -> int:
        # A long record is scanned again only when it has doubled, so the time stays linear.
        if not is_last and BLOCK_BYTES < len(text) < min(2 * self._scanned, MAX_ROW_BYTES + 1):
            return 0
        start = 0
        if not self.items and not _ARRAY_START.match(text):
            # Objects with no comma between them are records, so JSON Lines needs no second scan.
            start = text.rfind(b"\n{") + 1
            start *= text.endswith((b"}\n", b"}\r\n"), 0, start)
        _, _, cut, self.items, fault, fault_at, _ = _scan.scan_json(
            memoryview(text)[start:], self.items, is_last, Visit.NONE, None
        )
        # The scan that converts the block will name the fault.
        is_faulty = fault is not None and start + fault_at + _LONGEST_WORD < len(text)
        end = len(text) if is_last or is_faulty else start + cut
        self._scanned = 0 if end else len(text)
        return end


def read_records(file: TextFile) -> Iterator[FileText]:
    """Blocks of whole records. Those of an array end right after an item."""
    cutter, items = _RecordCutter(), 0
    for block in file.blocks(cutter):
        yield FileText(block, items)
        items = cutter.items
    if items:
        raise Failure(f"the input ends after item {items}, and its array is not closed")


def edit_block(block: Block, records: Records, edits: list[Any], is_rejected: Mask) -> Piece:
    """The rejected items of an array are each given a comma before them, for `close_arrays`."""
    is_item = records.numbers > 0
    starts, ends = records.record_starts, records.record_ends
    if (is_rejected & is_item).any():
        items = block.data, starts[is_rejected & is_item], ends[is_rejected & is_item]
        edits = [block.cuts(*_scan.json_member_cuts(items)), *edits]
    piece = block.edited(edits, starts, ends, is_rejected & ~is_item)
    if not (is_rejected & is_item).any():
        return piece
    rejected = (block.data[starts[at] : ends[at]] for at in np.flatnonzero(is_rejected).tolist())
    return piece._replace(rejected=b"".join(b",\n" + record for record in rejected))


def check_sizes(piece: Piece, items_before: int) -> None:
    """Tokens can be longer than their values, and a record must stay short enough to decrypt."""
    if len(piece.text) > MAX_ROW_BYTES:
        records = _scan.scan_json(piece.text, items_before, True, Visit.NONE, None)[1]
        if (records[1::4] - records[::4] > MAX_ROW_BYTES).any():
            cause = _RecordCutter.too_long
            raise Failure(f"at or after line {piece.block.line}: once encrypted, {cause}")


def close_arrays(pieces: Iterable[Piece]) -> Iterator[Piece]:
    """Mends the commas between blocks, and makes an array of the rejected items of one."""
    is_at_array_start = has_rejected_items = False
    block = None
    for block, text, rejected in pieces:
        if is_at_array_start and (comma := _LEADING_COMMA.match(text)):
            text = text[comma.end() :]  # every item before it was rejected
        if text and not text.isspace():
            is_at_array_start = text.rstrip().endswith(b"[")
        if rejected.startswith(b",") and not has_rejected_items:
            has_rejected_items, rejected = True, b"[" + rejected[1:]
        elif rejected and has_rejected_items and not rejected.startswith(b","):
            has_rejected_items, rejected = False, b"\n]\n" + rejected
        yield Piece(block, text, rejected)
    if block is not None and has_rejected_items:
        yield Piece(block, b"", b"\n]\n")
