"""The rows of one COPY: finding their cells, and writing tokens and blanks in their place."""

import re
from decimal import Decimal
from typing import Any

import numpy as np

from ..._arrays.driver import Numerals
from ..._arrays.strings import Offsets, Strings
from ..._io.messages import Failure, counted
from ..._io.text import Block, Piece
from ..._plan.cells import Cells
from ..._plan.convert_batch import Field, needs_cells, warn_of_copies
from ..._plan.converter import TableConverter
from ..._plan.match_columns import Action, ColumnMatch
from ..._plan.names import Path, folded
from ..csv.rows import Dialect, Quoting, Rows
from ..json.in_cells import convert_fields
from .arrays import Items
from .column_types import Type
from .schema import Column

_DIALECT = Dialect(b"\t", Quoting.BACKSLASH)
_NULL = b"\\N"
_SAMPLE_ROWS = 100  # compared to find a kept copy of a hidden column


def scan_rows(block: Block, width: int, allows_ragged: bool = False) -> tuple[Rows, Offsets]:
    """Returns the rows, and the indexes of those with `width` cells."""
    rows = Rows(block, _DIALECT)
    if rows.fault:
        raise Failure(f"line {block.line_at(rows.fault_at)}: a backslash ends the line")
    # With no columns, a row is an empty line.
    fits = (
        rows.widths == width
        if width
        else rows.cell_ends[rows.first_cells[1:] - 1] == rows.starts[:-1]
    )
    if not fits.all() and not allows_ragged:
        row = int(np.argmin(fits))
        raise Failure(
            f"line {rows.line(row)}: it has {counted(int(rows.widths[row]), 'cell')}, and COPY "
            f"names {counted(width, 'column')}"
        )
    return rows, np.flatnonzero(fits)


def read_column(rows: Rows, valid_rows: Offsets, index: int, name: str) -> Cells:
    """The cells that are neither null nor empty."""
    _, starts, ends = rows.contents.spans(rows.first_cells[valid_rows] + index)
    return rows.read_cells(valid_rows[starts < ends], index, name)


class CopyConverter:
    def __init__(self, table: TableConverter, label: str, columns: dict[str, Column]) -> None:
        self._table, self._label = table, label
        self._names, self._columns = list(columns), list(columns.values())
        self._paths = [self._register_column(name, column.type) for name, column in columns.items()]
        self.matches = table.matcher.match_columns(self._paths)
        # Whole cells are blanked here. The items of arrays are blanked where they are read.
        self._blanks = {
            at: self._blank_value(name, self._columns[at])
            for at, name in enumerate(self._names)
            if self.matches[at].action is Action.BLANK and len(self._paths[at]) == 1
        }
        for match, column in zip(self.matches, self._columns, strict=True):
            if match.action is Action.DROP:
                raise Failure(
                    f'column "{match.name}" cannot be dropped, since the schema has it. List it '
                    "under blank"
                )
            self._check_type(match, column.type)

    def _register_column(self, name: str, declared: Type) -> Path:
        """Returns the column's path, and registers it as JSON if the plan names fields in it."""
        matcher = self._table.matcher
        listed = set(map(folded, matcher.json_names))
        names = [own for plan in matcher.plans for own in (*plan.hidden_names, *(plan.keep or ()))]
        if declared.name:
            is_blank = any(folded(name) in map(folded, plan.blank) for plan in matcher.plans)
            is_array = declared.is_array and not is_blank
        else:
            has_items = any(folded(own).startswith(folded(name) + "[]") for own in names)
            is_array = has_items and folded(name) not in listed
        leaf: Path = (name, None) if is_array else (name,)
        if (declared.is_json or not declared.name) and matcher.has_names_within(leaf):
            json_name = name + "[]" * is_array
            is_own_column = any(other.startswith(json_name + ".") for other in self._names)
            if folded(json_name) not in listed and not is_own_column:
                matcher.json_names.append(json_name)
        return leaf

    def _blank_value(self, name: str, column: Column) -> bytes:
        value = column.type.empty_value if column.is_required else _NULL
        if value is None:
            raise Failure(f'column "{name}" is NOT NULL, and its type has no empty value for blank')
        return value

    def _check_type(self, match: ColumnMatch, declared: Type) -> None:
        cipher = self._table.converter.conversion(None, match.new).target
        if cipher is None or declared.bounds is None or declared.scale is None:
            return
        info, (lowest, highest) = cipher._info, declared.bounds
        ends = [Decimal(t) for t in (info.lowest, info.highest) if re.fullmatch(r"-?[\d.]+", t)]
        if info.scale > declared.scale or not all(lowest <= end <= highest for end in ends):
            raise Failure(
                f'column "{match.name}" is of type {declared.name}, from {lowest} to {highest}, '
                "which cannot hold every token of its format"
            )

    def _read(self, rows: Rows, valid_rows: Offsets, index: int) -> Cells:
        cells = read_column(rows, valid_rows, index, self._names[index])
        describe = cells.describe_place
        assert describe is not None
        return cells._replace(describe_place=lambda at: f"{describe(at)} of {self._label}")

    def warn_of_duplicate_columns(self, block: Block) -> None:
        """Takes the first rows."""
        head = b"".join(block.data[: 2**16].splitlines(keepends=True)[:_SAMPLE_ROWS])
        head = head[: head.rfind(b"\n") + 1]
        rows, valid_rows = scan_rows(block._replace(data=head), len(self._names), True)
        cells = (rows.read_cells(valid_rows, *named) for named in enumerate(self._names))
        warn_of_copies(self._table, list(map(Field, self.matches, cells)))

    def convert(self, block: Block) -> Piece:
        table = self._table
        rows, valid_rows = scan_rows(block, len(self._names), table.converter.rejects_rows)
        edits = [rows.fill_cells(valid_rows, at, value) for at, value in self._blanks.items()]
        columns: dict[int, Cells] = {}
        arrays: dict[int, Items] = {}
        fields = []
        for at, match in enumerate(self.matches):
            is_array = len(self._paths[at]) > 1
            if needs_cells(table, match) or (is_array and match.is_hidden):
                cells = columns[at] = self._read(rows, valid_rows, at)
                if is_array:
                    arrays[at] = Items(cells)
                    cells = arrays[at].cells
                if self._columns[at].type.is_number:
                    cells = cells._replace(values=Numerals(cells.values))
                fields.append(Field(match, cells))
        results, is_rejected = convert_fields(table, len(rows), fields)
        for (at, cells), result in zip(columns.items(), results, strict=True):
            values = None if result is None else self._texts_of(at, result.values)
            if at in arrays and (values is not None or self.matches[at].is_hidden):
                values = arrays[at].replace(values)
            if values is not None:
                edits.append(rows.replace_cells(cells.rows, at, values))
        is_ragged = np.ones(len(rows), np.bool_)
        is_ragged[valid_rows] = False
        is_rejected = is_rejected | is_ragged
        table.report.count_rows(is_rejected)
        return block.edited(edits, rows.starts[:-1], rows.starts[1:], is_rejected)

    def _texts_of(self, index: int, results: Any) -> Strings:
        if isinstance(results, Numerals):
            self._check_rounding(index, results.texts)
            return results.texts
        if self._columns[index].type.is_number:
            raise Failure(
                f'column "{self._names[index]}" of {self._label} holds numbers, and its format '
                "gives text"
            )
        assert isinstance(results, Strings)
        return results

    def _check_rounding(self, index: int, tokens: Strings) -> None:
        pattern, report = self._columns[index].type.exact_pattern, self._table.report
        topic = ("rounded", self._label, index)
        if pattern is None or self.matches[index].new is None or report.is_suppressed(topic):
            return
        lines = np.insert(tokens.packed(), tokens.offsets[1:] - tokens.offsets[0], ord("\n"))
        if re.search(rb"(?m)^(?!%b$)[-.\d]+$" % pattern.encode(), lines.tobytes()):
            report.warn(
                f'some tokens of column "{self._names[index]}" of {self._label} have more digits '
                "than its type stores. PostgreSQL will round them, so the restored values will "
                "not decrypt exactly; this dump will",
                topic,
            )
