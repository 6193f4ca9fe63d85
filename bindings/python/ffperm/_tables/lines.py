"""Files with a value on each line."""

import numpy as np

from .. import _scan
from .._arrays.strings import Strings
from .._core.errors import Error
from .._io.atomic_output import Sinks
from .._io.input import Source
from .._io.messages import HAS_LINE_BREAK, Failure, describe
from .._io.text import Block, Piece, TextFile
from .._plan.cells import Cells
from .._plan.convert_batch import Field, convert_batch
from .._plan.converter import TableConverter
from .csv.rows import NO_DELIMITER, Quoting
from .settings import Settings


def _require_one_line(results: Strings) -> None:
    packed = results.packed()
    breaks = np.flatnonzero((packed == ord("\n")) | (packed == ord("\r")))
    if breaks.size:
        row = int(np.searchsorted(results.offsets, results.offsets[0] + breaks[0], "right")) - 1
        raise Error(HAS_LINE_BREAK, row)


def convert(source: Source, sinks: Sinks, table: TableConverter, settings: Settings) -> None:
    """Requires a plan with one column."""
    path = (table.matcher.converted_names[0],)
    (match,) = table.matcher.match_columns([path])

    def convert_block(block: Block) -> Piece:
        line_starts, _, starts, ends, values, *_ = _scan.scan_csv(
            block.data, NO_DELIMITER, Quoting.NONE
        )
        cells = Cells(
            path, Strings(*values), np.arange(starts.size), lambda at: f"line {block.line + at}"
        )
        (result,), is_rejected = convert_batch(table, starts.size, [Field(match, cells)])
        assert result is not None
        try:
            _require_one_line(result.values)
        except Error as error:
            raise Failure(describe(error, f"line {block.line + (error.index or 0)}")) from None
        table.report.count_rows(is_rejected)
        edits = [((block.data, starts, ends), result.values.spans())]
        return block.edited(edits, line_starts[:-1], line_starts[1:], is_rejected)

    file = TextFile(source, settings.read.encoding, table.report.warn)
    pieces = file.map(convert_block, file.blocks(), settings.threads)
    file.write(pieces, sinks, settings.output_encoding, table.converter.encrypts)
