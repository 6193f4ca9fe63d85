"""Files with a value on each line."""

import numpy as np

from .. import _scan
from .._errors import Error
from .._strings import Strings
from .job import Job
from .messages import Failure, describe
from .step import convert_cells
from .text import Block, Piece, TextFile

_NO_DELIMITER = b"\xff"  # which is in no UTF-8


def require_one_line(results: Strings) -> None:
    packed = results.packed()
    breaks = np.flatnonzero((packed == ord("\n")) | (packed == ord("\r")))
    if breaks.size:
        row = int(np.searchsorted(results.offsets, results.offsets[0] + breaks[0], "right")) - 1
        raise Error("the result holds a line break. Leave those out of the format", row)


def convert_lines(file: TextFile, job: Job) -> None:
    column = job.named(job.converted_names[0])

    def convert(block: Block) -> Piece:
        line_starts, _, starts, ends, values, *_ = _scan.scan_csv(
            block.data, _NO_DELIMITER, False
        )
        try:
            converted = convert_cells(job, column, Strings(*values), {})
            require_one_line(converted.cells)
        except Error as error:
            raise Failure(describe(error, f"line {block.line + (error.index or 0)}")) from None
        converted.tally(job, column)
        edits = [((block.data, starts, ends), converted.cells.spans())]
        return block.edited(job, edits, line_starts[:-1], line_starts[1:], converted.refused)

    file.convert(convert, file.blocks())
