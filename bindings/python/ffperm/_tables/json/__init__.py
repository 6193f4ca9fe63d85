"""JSON and JSON Lines. Only the converted values change: every other byte is copied.

blocks     cutting a file between its records, and setting rejected ones apart
records    the values that a scan finds, by path
paths      what a plan says about each path
editor     the fields to convert, and the edits that their results make
in_cells   the same for JSON within the cells of any container
sampling   every field, for drafting a plan
"""

from collections.abc import Iterator

from ..._io.atomic_output import Sinks
from ..._io.input import Source
from ..._io.text import Piece, TextFile
from ..._plan.cells import Cells
from ..._plan.converter import TableConverter
from ..._plan.report import Report
from ..settings import Settings
from .blocks import check_sizes, close_arrays, edit_block, read_records
from .editor import Editor
from .in_cells import convert_fields
from .paths import PlannedPaths, Shapes
from .records import FileText
from .sampling import Sampler


def convert(source: Source, sinks: Sinks, table: TableConverter, settings: Settings) -> None:
    shapes = Shapes(table)

    def convert_block(text: FileText) -> Piece:
        editor = Editor(table, text, PlannedPaths(table, shapes))
        results, is_rejected = convert_fields(table, editor.is_refused.size, editor.fields)
        edits = editor.make_edits(results)
        is_rejected |= editor.is_refused
        table.report.count_rows(is_rejected)
        piece = edit_block(text.block, editor.records, edits, is_rejected)
        if table.converter.encrypts:
            check_sizes(piece, text.items_before)
        return piece

    file = TextFile(source, settings.read.encoding, table.report.warn)
    pieces = close_arrays(file.map(convert_block, read_records(file), settings.threads))
    file.write(pieces, sinks, settings.output_encoding, table.converter.encrypts)


def read_cells(source: Source, settings: Settings, report: Report) -> Iterator[list[Cells]]:
    """`Sampler.read_cells` says what comes.

    A later batch may be the first to show that the keys at a path are data. From then on its
    fields come as `[].key` and `[].value`, and those that came before are void.
    """
    sampler = Sampler()
    for text in read_records(TextFile(source, settings.read.encoding, report.warn)):
        yield list(sampler.read_cells(sampler.scan(text)))
