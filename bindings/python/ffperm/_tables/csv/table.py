"""Converting a block of rows: checking its shape, and editing the cells that the plan names."""

import re
from collections.abc import Iterator
from typing import Any

import numpy as np

from ... import _scan
from ..._arrays.strings import Mask, Offsets, Spans, Strings
from ..._core.errors import Error
from ..._io.messages import Failure, counted, describe
from ..._io.text import Piece
from ..._plan.convert_batch import Field, needs_cells, warn_of_copies
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action, ColumnMatch
from ..._plan.names import folded
from ..json.in_cells import convert_fields
from ..settings import Settings
from . import ambiguities
from .formulas import FormulaGuard
from .header import Header
from .rows import Quoting, Rows

_DOS_END = b"\x1a"
_SAMPLE_ROWS = 100  # compared to find a kept copy of a hidden column


def find_data_rows(rows: Rows, header: Header) -> tuple[Mask, Spans]:
    """Marks the rows that are neither blank nor the header. Also gives every cell, trimmed."""
    starts, ends = _scan.strip(rows.contents.spans())
    is_data = rows.count_in_rows(starts < ends) > 0
    if rows.block.data.rstrip().endswith(_DOS_END):
        is_data[-1] &= "".join(rows.cells(len(rows) - 1)).strip().encode() != _DOS_END
    is_data[0] &= not rows.is_first or header.generated_names is not None
    return is_data, (rows.contents.data, starts, ends)


class CsvTable:
    def __init__(self, header: Header, table: TableConverter, settings: Settings) -> None:
        self._header, self._table, self._options = header, table, settings.read
        self._report = table.report
        paths = [
            (name.strip(),) if name.strip() not in header.names else (name,)
            for name in header.names
        ]
        self._hidden = {
            at: self._describe_hidden(match)
            for at, match in enumerate(map(table.matcher.match_field, paths))
            if match.is_hidden
        }
        if header.generated_names is None:
            # Before matching, whose messages would show the cells of a false header.
            for message in ambiguities.check_start(header, self._hidden, self._options):
                self._report.refuse_or_warn(message)
        # A last delimiter makes a column with no name, which may stay if it is blank.
        self._matches = table.matcher.match_columns(paths, may_be_unlisted=lambda path: not path[0])
        if all(match.action is Action.DROP for match in self._matches):
            raise Failure("no column would be left")
        self._formula_guards = {
            at: FormulaGuard(match.new.spec)
            for at, match in enumerate(self._matches)
            if match.new is not None
            and (cipher := table.converter.conversion(None, match.new).target)
            and cipher._info.has_own_characters
            and not settings.allow_formulas
        }
        hidden = [header.names[at].strip() for at, m in enumerate(self._matches) if m.is_hidden]
        self._hidden_names = Strings.of([name for name in hidden if name]).spans()
        self._may_have_escapes = header.dialect.delimiter == b"\t" and self._options.escapes is None
        self._title: bytes | None = header.title  # None once it is written
        if header.title.strip():
            self._report.warn(f"the header is line {header.row.line}; the lines above are a title")
            if any(match.is_hidden and match.old is None for match in self._matches):
                table.leak_check.add_text(header.title, self._on_leak_in_title)

    def _describe_hidden(self, match: ColumnMatch) -> ambiguities.HiddenColumn:
        conversion = self._table.converter.conversion(match.old, match.new)
        if (cipher := conversion.source or conversion.target) is None:
            return ambiguities.HiddenColumn(bool, is_selective=False)
        accepts = cipher._accepts
        return ambiguities.HiddenColumn(
            lambda text: bool(text) and accepts(text), not accepts("Report of sales")
        )

    def _on_leak_in_title(self, column: str) -> None:
        message = f'the lines above the header hold a value of column "{column}"'
        if self._title is None:
            raise Failure(f"{message}. Remove them")
        if self._options.header_line is None:
            line = self._header.row.line
            raise Failure(f"{message}. Remove them, or add --header-line {line} to empty them")
        self._report.warn(f"{message}, so they are left empty")
        self._title = re.sub(rb"[^\r\n]", b"", self._title)

    def check_escapes(self, rows: Rows) -> Rows:
        """Call it on the blocks in order: one backslash that is no escape settles the matter."""
        if self._may_have_escapes and b"\\" in rows.block.data:
            self._may_have_escapes = ambiguities.has_only_escapes(rows.block.data)
            for match, cells, _ in self._read(rows, np.arange(len(rows))).values():
                if self._may_have_escapes and match.action not in (Action.DROP, Action.BLANK):
                    self._refuse_escapes(rows, cells.values, cells.rows)
        return rows

    def _refuse_escapes(self, rows: Rows, values: Strings, own_rows: Offsets) -> None:
        backslashes = np.flatnonzero(values.packed() == ord("\\")) + values.offsets[0]
        for at in np.unique(np.searchsorted(values.offsets, backslashes, "right") - 1).tolist():
            if values.text(at).strip() not in self._table.converter.plan.missing:
                self._report.refuse_or_warn(
                    f"line {rows.line(own_rows[at])}: a backslash may begin an escape. Add "
                    "--escapes backslash if COPY or MySQL wrote the file, or else --escapes none"
                )
                return

    def _read(self, rows: Rows, data_rows: Offsets, every: bool = False) -> dict[int, Field]:
        """The columns that conversion needs, or every one, by index."""
        return {
            at: Field(match, rows.read_cells(data_rows, at, match.name))
            for at, match in enumerate(self._matches)
            if every or needs_cells(self._table, match)
        }

    def convert(self, rows: Rows) -> Piece:
        is_data, values = find_data_rows(rows, self._header)
        if self._header.generated_names is None:
            self._skip_repeated_headers(rows, is_data, values)
        self._check_quotes(rows)
        is_ragged = self._find_ragged(rows, is_data, is_filled=values[1] < values[2])
        well_formed_rows = np.flatnonzero(is_data & ~is_ragged)
        if rows.is_first:
            sample = self._read(rows, well_formed_rows[:_SAMPLE_ROWS], every=True)
            warn_of_copies(self._table, list(sample.values()))
        fields = self._read(rows, well_formed_rows)
        results, is_rejected = convert_fields(self._table, len(rows), list(fields.values()))
        edits = list(self._removals(rows, well_formed_rows))
        for (at, field), result in zip(fields.items(), results, strict=True):
            if result is not None:
                self._check_formulas(at, field, result.values)
                edits.append(rows.replace_cells(field.cells.rows, at, result.values))
        data_rows = np.flatnonzero(is_data)
        is_rejected = (is_rejected | is_ragged)[data_rows]
        self._report.count_rows(is_rejected)
        starts, ends = rows.starts[data_rows], rows.starts[data_rows + 1]
        piece = rows.block.edited(edits, starts, ends, is_rejected)
        if not rows.is_first:
            return piece
        title, self._title = self._title or b"", None
        return piece._replace(text=title + piece.text, block=rows.block._replace(line=1))

    def _check_formulas(self, index: int, field: Field, results: Strings) -> None:
        try:
            if index in self._formula_guards:
                self._formula_guards[index].check(field.cells.values, results)
        except Error as error:
            assert field.cells.describe_place is not None
            raise Failure(describe(error, field.cells.describe_place(error.index or 0))) from None

    def _removals(self, rows: Rows, data_rows: Offsets) -> Iterator[Any]:
        """The edits that drop and blank cells."""
        null = b"\\N" if self._header.dialect.quoting is Quoting.BACKSLASH else b""
        dropped_before = 0
        for at, match in enumerate(self._matches):
            if match.action is Action.BLANK:
                yield rows.fill_cells(data_rows[rows.widths[data_rows] > at], at, null)
            if match.action is not Action.DROP:
                continue
            # A cell goes with the delimiter before it, or if no cell stays there, the one after.
            own_rows = np.flatnonzero(rows.widths > at)
            cells = rows.first_cells[own_rows] + at
            if dropped_before < at:
                yield rows.block.cuts(rows.cell_ends[cells - 1], rows.cell_ends[cells])
            else:
                has_next = rows.widths[own_rows] > at + 1
                ends = np.where(has_next, rows.cell_starts[cells + has_next], rows.cell_ends[cells])
                yield rows.block.cuts(rows.cell_starts[cells], ends)
            dropped_before += 1

    def _skip_repeated_headers(self, rows: Rows, is_data: Mask, values: Spans) -> None:
        """Clears `is_data` for them, and refuses the header of another table."""
        suspects = np.unique(
            rows.row_of(np.flatnonzero(_scan.among(values, self._hidden_names, True)))
        )
        header, names = self._header, list(map(folded, self._header.names))
        for row in suspects[is_data[suspects]].tolist():
            if list(map(folded, rows.cells(row))) == names:
                is_data[row] = False
                message = f"line {rows.line(row)} repeats the header, and is only copied"
                self._report.warn(message, "repeated header")
            elif ambiguities.is_second_header(rows, row, header, self._hidden, self._options):
                self._report.refuse_or_warn(
                    ambiguities.describe_second_header(header, rows.line(row), self._hidden)
                )

    def _check_quotes(self, rows: Rows) -> None:
        if self._options.quotes is not None:
            return
        for row in np.unique(rows.row_of(rows.tabular_cells)).tolist():
            if ambiguities.hides_rows(rows, row, self._header):
                self._report.refuse_or_warn(
                    f"line {rows.line(row)}: a quoted cell holds lines that are shaped like rows. "
                    "Add --quotes plain if they are rows, or --quotes special if it is one cell"
                )

    def _find_ragged(self, rows: Rows, is_data: Mask, is_filled: Mask) -> Mask:
        """Marks the rows whose cells may be in the wrong columns, if rows may be rejected."""
        width, named = self._header.width, len(self._matches)
        is_strict, allow_ragged = not self._table.matcher.keeps_unlisted, self._options.allow_ragged
        wrong: Mask = is_data & (rows.widths != width) & (not allow_ragged)
        stray = np.zeros_like(wrong)  # the rows with a value in a column that has no name
        is_nameless = np.array([*(m.action is Action.UNLISTED for m in self._matches), True])
        if (is_nameless[:-1].any() or rows.widths.max() > named) and (
            is_strict or not allow_ragged
        ):
            indexes = np.arange(is_filled.size) - np.repeat(rows.first_cells[:-1], rows.widths)
            is_stray = is_filled & is_nameless.take(indexes, mode="clip")
            stray = is_data & (rows.count_in_rows(is_stray) > 0)
        ragged: Mask = wrong | stray
        if self._table.converter.rejects_rows or not ragged.any():
            return ragged
        row = int(np.argmax(ragged))
        if is_strict and not wrong[row]:
            raise Failure(
                f"line {rows.line(row)}: a nameless column holds a value. Name it in the header, "
                'or if its name is just empty, list "" in the plan'
            )
        count = int(rows.widths[row])
        has_header = self._header.generated_names is None and count != named
        other = f"the header has {named}" if has_header else f"other rows have {width}"
        raise Failure(
            f"line {rows.line(row)}: it has {counted(count, 'cell')} and {other}, so a value may "
            "be in the wrong column and stay in clear. Quote any cell that holds "
            f"{self._header.dialect.delimiter.decode()!r}, or set such rows aside with --rejects"
        )
