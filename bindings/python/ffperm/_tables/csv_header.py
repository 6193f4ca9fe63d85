"""Finding a CSV file's header and delimiter, as those that give the columns that the user named."""

from collections.abc import Sequence
from typing import NamedTuple

from .csv_syntax import Syntax, unquote
from .messages import Failure
from .names import folded, no_such_column
from .text import count_lines

_DELIMITERS = ",;\t|"
_MOST_ROWS = 100


class _Row(NamedTuple):
    cells: list[str]
    start: int
    end: int

    @property
    def filled(self) -> int:
        return sum(1 for cell in self.cells if cell.strip())

    def has(self, name: str) -> bool:
        return folded(name) in map(folded, self.cells)


class Header(NamedTuple):
    syntax: Syntax
    names: list[str]
    title: str  # the text above it
    end: int
    width: int  # of a row of data


def _first_rows(text: str, syntax: Syntax) -> list[_Row]:
    rows: list[_Row] = []
    start = 0
    while start < len(text) and len(rows) < _MOST_ROWS:
        cells, end = syntax.split_row(text, start)
        if cells is None:  # a title need not be valid CSV
            end = text.find("\n", start) + 1 or len(text)
            cells = text[start:end].replace('"', "").split(syntax.delimiter)
        row = _Row(unquote(cells), start, end)
        if row.filled:
            rows.append(row)
        start = end
    return rows


def _width(header: list[str], first: list[str]) -> int:
    """Some programs end each row with a delimiter but not the header, or the other way round."""
    shorter, longer = sorted([header, first], key=len)
    return len(header if "".join(longer[len(shorter) :]).strip() else first)


def find_header(text: str, names: Sequence[str], delimiter: str | None) -> Header:
    """`text` is the start of the file."""
    tables = [
        (syntax, _first_rows(text, syntax)) for syntax in map(Syntax, delimiter or _DELIMITERS)
    ]
    found = [
        (syntax, rows, at)
        for syntax, rows in tables
        for at, row in enumerate(rows)
        if all(map(row.has, names))
    ]
    if not found:
        raise _no_header([row for _, rows in tables for row in rows], names)

    def rank(candidate: tuple[Syntax, list[_Row], int]) -> tuple[bool, int, int]:
        row = candidate[1][candidate[2]]
        return row.filled == 1, row.start, -len(row.cells)  # a lone name may be a title

    syntax, rows, at = min(found, key=rank)
    header = rows[at]
    # A title is copied as it is, so rows of data must never pass for one.
    for row in rows[:at]:
        if row.filled >= max(header.filled, 2):
            raise Failure(
                f"line {count_lines(text[: header.start]) + 1} names the columns, but line "
                f"{count_lines(text[: row.start]) + 1} is as wide, so it is no title. Check the "
                "names, or remove what is above the header"
            )
    following = rows[min(at + 1, len(rows) - 1)]
    width = _width(header.cells, following.cells) if len(header.cells) > 1 else 1
    return Header(syntax, header.cells, text[: header.start], header.end, width)


def _no_header(rows: list[_Row], names: Sequence[str]) -> Failure:
    if not rows:
        return Failure("the input is empty: it has no header")
    best = max(rows, key=lambda row: (sum(map(row.has, names)), row.filled))
    missing = next(name for name in names if not best.has(name))
    failure = no_such_column(missing, best.cells, "the header")
    if best.filled == 1:
        return Failure(f"{failure} (if there are several columns, give their --delimiter)")
    return failure
