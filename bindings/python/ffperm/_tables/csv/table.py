"""Converting a block of rows: checking its shape, and editing the cells of the job's columns."""

from typing import Any

import numpy as np

from ... import _scan
from ..._errors import Error
from ..._strings import Mask, Offsets, Strings
from ..binding import Binding, Plain
from ..formulas import FormulaGuard
from ..job import Column, Job
from ..messages import Failure, counted, describe
from ..names import folded
from ..settings import Settings
from ..step import Converted, convert_cells
from ..text import Piece
from . import doubts
from .header import Header
from .rows import Rows

_DOS_END = b"\x1a"


class Table:
    def __init__(self, header: Header, job: Job, settings: Settings) -> None:
        self._header, self._job, self._settings = header, job, settings
        names = header.row.cells
        early = {
            at: job.named(name)
            for name in job.converted_names
            for at, cell in enumerate(names)
            if folded(cell) == folded(name)
        }
        # Before the binding, whose messages take the header's cells for names.
        for doubt in doubts.of_the_start(header, early, settings):
            job.doubt(doubt)
        self._binding = Binding(
            job,
            [(name.strip() if names.count(name.strip()) == 0 else name,) for name in names],
            settings.outside,
            may_be_unlisted=lambda path: not path[0],  # as after a last delimiter, if it is blank
        )
        self._title = doubts.Title(header, job, settings)
        if header.title.strip():
            job.tell_once(f"the header is line {header.row.line}; the lines above are only copied")
        self._guards = {
            at: FormulaGuard(column.passes[-1].cipher.spec)
            for at, column in self._binding.converted.items()
            if job.hides and column.sides.writer.has_own_characters and not settings.allow_formulas
        }
        self._sought = Strings.of([names[at].strip() for at in self._binding.converted]).spans()

    def convert(self, rows: Rows) -> Piece:
        starts, ends = _scan.strip(rows.contents.spans())
        filled = starts < ends
        is_data = rows.count_in_rows(filled) > 0
        if rows.block.data.rstrip().endswith(_DOS_END):
            is_data[-1] &= "".join(rows.cells(len(rows) - 1)).strip().encode() != _DOS_END
        is_data[0] &= not rows.is_first
        named = _scan.among((rows.contents.data, starts, ends), self._sought, True)
        self._find_headers(rows, is_data, np.unique(rows.row_of(np.flatnonzero(named))))
        self._check_quotes(rows)
        self._check_widths(rows, is_data, filled)
        data_rows = np.flatnonzero(is_data)
        refused = np.zeros(len(rows), np.bool_)
        edits = self._drops(rows)
        for at, column in self._binding.converted.items():
            own_rows = data_rows[rows.widths[data_rows] > at]
            cells = rows.first_cells[own_rows] + at
            converted = self._convert_column(rows, own_rows, at, column)
            refused[own_rows] |= converted.refused
            old = rows.block.data, rows.cell_starts[cells], rows.cell_ends[cells]
            edits.append((old, self._spelled(old, converted.cells, column).spans()))
        piece = rows.block.edited(
            self._job, edits, rows.starts[data_rows], rows.starts[data_rows + 1], refused[data_rows]
        )
        if not rows.is_first:
            return piece
        return piece._replace(
            text=self._header.title + piece.text, block=rows.block._replace(line=1)
        )

    def _cells(self, rows: Rows, own_rows: Offsets, at: int) -> Strings:
        """A column. A row that is too short for it has an empty cell."""
        has_cell = rows.widths[own_rows] > at
        data, starts, ends = rows.contents.spans(rows.first_cells[own_rows] + at * has_cell)
        return Strings.joined((data, starts, np.where(has_cell, ends, starts)))

    def _convert_column(self, rows: Rows, own_rows: Offsets, at: int, column: Column) -> Converted:
        cells = self._cells(rows, own_rows, at)
        sources = {name: self._binding.tweaks[name] for name in column.tweak_columns}
        tweaks = {
            name: Strings.of([source] * cells.rows)
            if isinstance(source, str)
            else self._cells(rows, own_rows, source)
            for name, source in sources.items()
        }
        self._title.check(column, cells)
        if rows.is_first and self._job.hides and cells.size:
            self._find_twins(rows, own_rows[:100], at, column)
        try:
            converted = convert_cells(self._job, column, cells, tweaks)
            if at in self._guards:
                self._guards[at].check(cells, converted.cells)
        except Error as error:
            cell = rows.first_cells[own_rows[error.index or 0]] + at
            place = f'line {rows.block.line_at(rows.cell_starts[cell])}, column "{column.name}"'
            raise Failure(describe(error, place)) from None
        converted.tally(self._job, column)
        return converted

    def _find_twins(self, rows: Rows, sample: Offsets, at: int, column: Column) -> None:
        values = self._cells(rows, sample, at)
        for other, fate in enumerate(self._binding.fates):
            if (
                fate is Plain.KEEP
                and values.size
                and values.equals(self._cells(rows, sample, other))
            ):
                self._binding.tell_of_twin(other, column, "the first values")

    def _spelled(self, old: Any, cells: Strings, column: Column) -> Strings:
        delimiter, special_quotes = self._header.dialect
        if special_quotes:
            return Strings(*_scan.spell_csv(old, cells.spans(), delimiter))
        text = cells.packed().tobytes()
        if any(special in text for special in (delimiter, b"\n", b"\r")):
            raise Failure(
                f'a result of column "{column.name}" needs quotes, which --quotes plain forbids'
            )
        return cells

    def _drops(self, rows: Rows) -> list[Any]:
        """Each dropped cell goes with the delimiter before it, or if none stays there, after it."""
        edits = []
        for count, at in enumerate(self._binding.dropped):
            own_rows = np.flatnonzero(rows.widths > at)
            cells = rows.first_cells[own_rows] + at
            if count < at:
                edits.append(rows.block.cuts(rows.cell_ends[cells - 1], rows.cell_ends[cells]))
                continue
            has_next = rows.widths[own_rows] > at + 1
            ends = np.where(has_next, rows.cell_starts[cells + has_next], rows.cell_ends[cells])
            edits.append(rows.block.cuts(rows.cell_starts[cells], ends))
        return edits

    def _find_headers(self, rows: Rows, is_data: Mask, suspects: Offsets) -> None:
        """Among the rows that hold a converted column's name."""
        names = list(map(folded, self._header.row.cells))
        for row in suspects[is_data[suspects]].tolist():
            if list(map(folded, rows.cells(row))) == names:
                is_data[row] = False
                self._job.tell_once(
                    f"line {rows.line(row)} repeats the header, and is only copied", "repeat"
                )
            elif doubts.is_rival_header(rows, row, self._header, self._settings):
                first, line = self._header.row.line, rows.line(row)
                self._job.doubt(
                    f"line {first} and line {line} both look like a header. If files were joined, "
                    f"convert them apart. Otherwise say which it is, as in --header-line {line}"
                )

    def _check_quotes(self, rows: Rows) -> None:
        if self._settings.quotes is not None:
            return
        for row in np.unique(rows.row_of(rows.tabular_cells)).tolist():
            if doubts.hides_rows(rows, row, self._header):
                self._job.doubt(
                    f"line {rows.line(row)}: a quoted cell holds lines that are shaped like rows. "
                    "Add --quotes special if it is one cell, or --quotes plain if they are rows"
                )

    def _check_widths(self, rows: Rows, is_data: Mask, filled: Mask) -> None:
        fates, width = self._binding.fates, self._header.width
        is_strict = any(rules.keep is not None for rules in self._job.sides)
        wrong = is_data & (rows.widths != width) & (not self._settings.allow_ragged)
        has_nameless = Plain.UNLISTED in fates or rows.widths.max() > len(fates)
        if has_nameless and (is_strict or not self._settings.allow_ragged):
            places = np.arange(filled.size) - np.repeat(rows.first_cells[:-1], rows.widths)
            nameless = np.array([*(fate is Plain.UNLISTED for fate in fates), True])
            stray = is_data & (rows.count_in_rows(filled & nameless.take(places, mode="clip")) > 0)
            if is_strict and stray.any() and not wrong[: np.argmax(stray) + 1].any():
                raise Failure(
                    f"line {rows.line(int(np.argmax(stray)))}: a nameless column holds a value. "
                    'Name it in the header, or if its name is just empty, list "" in the plan'
                )
            wrong |= stray
        if wrong.any():
            row = int(np.argmax(wrong))
            count = int(rows.widths[row])
            other = f"first row has {width}" if count == len(fates) else f"header has {len(fates)}"
            raise Failure(
                f"line {rows.line(row)}: it has {counted(count, 'cell')} and the {other}, so a "
                "value may be in the wrong column and stay in clear. Quote any cell that holds "
                f"{self._header.dialect.delimiter.decode()!r}, or add --allow-ragged"
            )
