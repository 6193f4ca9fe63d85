"""Choosing a file's delimiter and header, for a draft and for a run alike.

A run takes those that give the columns that its plan names. That depends on nothing that encryption
changes, so decryption makes the same choice. `ambiguities` then looks for other readings.
"""

import re
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import count, islice
from typing import NamedTuple

from ..._io.encodings import count_lines
from ..._io.messages import Failure, UsageError
from ..._io.text import Block
from ..._plan.model import ReadOptions
from ..._plan.names import find_near_miss, folded
from .rows import NO_DELIMITER, Dialect, Quoting, Rows

_DELIMITERS = ",;\t|"
_HEAD_BYTES = 2**17
_MAX_ROWS = 100


class Row(NamedTuple):
    cells: list[str]
    start: int
    end: int
    line: int
    follows_blank: bool

    @property
    def filled(self) -> int:
        """How many of its cells are not blank."""
        return sum(1 for cell in self.cells if cell.strip())

    def find(self, names: Mapping[str, str]) -> list[str]:
        """Those of the names that it has. `names` maps each to its folded form."""
        cells = set(map(folded, self.cells))
        return [name for name, key in names.items() if key in cells]

    def cell(self, index: int) -> str:
        return self.cells[index].strip() if index < len(self.cells) else ""


class Expected(NamedTuple):
    """What a plan says of a file's columns. A draft expects nothing."""

    required: Sequence[str] = ()
    all_names: Sequence[str] = ()  # every name in the plan
    dropped: Sequence[str] = ()  # by the run that wrote the file


_NOTHING = Expected()


class Header(NamedTuple):
    """A candidate for the header: a dialect, the first rows under it, and which one it is.

    Blank rows are left out. The `title` is all that comes before it.
    """

    head: Block
    dialect: Dialect
    rows: list[Row]
    at: int  # the index among them of the table's first row
    alternatives: Sequence["Header"] = ()  # the other readings that have all the names
    generated_names: Sequence[str] | None = None  # "1", "2" and so on, if there is no header

    @property
    def row(self) -> Row:
        return self.rows[self.at]

    @property
    def names(self) -> Sequence[str]:
        return self.row.cells if self.generated_names is None else self.generated_names

    @property
    def title(self) -> bytes:
        return self.head.data[: self.row.start]

    @property
    def width(self) -> int:
        """Of a row of data. The header alone, or the rows alone, may end with a delimiter."""
        if self.generated_names is not None:
            return len(self.generated_names)
        names, first = self.row.cells, self.rows[min(self.at + 1, len(self.rows) - 1)].cells
        shorter, longer = sorted([names, first], key=len)
        return len(names if len(names) == 1 or "".join(longer[len(shorter) :]).strip() else first)


def read_head(blocks: Iterator[Block], header_line: int | None) -> Block:
    head = Block(b"", 1, None)
    for block in blocks:
        head = Block(head.data + block.data, 1, block.encoding)
        lines_wanted = 0 if header_line is None else header_line + _MAX_ROWS
        if len(head.data) >= _HEAD_BYTES and count_lines(head.data) >= lines_wanted:
            break
    return head


def _rows_from(head: Block, start: int, dialect: Dialect) -> Iterator[tuple[list[str], int]]:
    """Each row's cells and end. A title need not be valid CSV, so a faulty line is just split."""
    while start < len(head.data):
        scanned = Rows(head._replace(data=head.data[start:]), dialect)
        for row in range(len(scanned)):
            yield scanned.cells(row), start + int(scanned.starts[row + 1])
        start += int(scanned.starts[-1])
        if scanned.fault:
            end = head.data.find(b"\n", start) + 1 or len(head.data)
            line = head.data[start:end].decode().replace('"', "")
            yield line.split(dialect.delimiter.decode(errors="replace")), end
            start = end


def _first_rows(head: Block, start: int, dialect: Dialect) -> list[Row]:
    rows: list[Row] = []
    line, follows_blank = head.line_at(start), False
    for cells, end in _rows_from(head, start, dialect):
        row = Row(cells, start, end, line, follows_blank)
        rows += [row] * (row.filled > 0)
        if len(rows) == _MAX_ROWS:
            break
        line, start, follows_blank = line + count_lines(head.data[start:end]), end, not row.filled
    return rows


def _dialects(options: ReadOptions) -> list[Dialect]:
    if options.escapes != "backslash":
        quoting = Quoting.NONE if options.quotes == "plain" else Quoting.QUOTES
        return [Dialect(each.encode(), quoting) for each in options.delimiter or _DELIMITERS]
    if options.quotes == "special" or re.fullmatch(r"[\\A-Za-z0-9]", options.delimiter or ""):
        raise UsageError(
            "with --escapes backslash, quotes are text, and the delimiter cannot be a letter, "
            "a digit or \\"
        )
    return [Dialect((options.delimiter or "\t").encode(), Quoting.BACKSLASH)]


def _readings(head: Block, dialects: Sequence[Dialect], header_line: int | None) -> list[Header]:
    """Each of the first rows as the header, under each dialect."""
    start = 0
    if header_line is not None:
        starts = [0, *(found.end() for found in re.finditer(rb"\r\n?|\n", head.data))]
        start = starts[header_line - 1] if header_line <= len(starts) else len(head.data)
    found = []
    for dialect in dialects:
        rows = _first_rows(head, start, dialect)
        found += [
            Header(head, dialect, rows, at)
            for at, row in enumerate(rows)
            if header_line in (None, row.line)
        ]
    if not found:
        where = "the input" if header_line is None else f"line {header_line}"
        raise Failure(f"{where} is empty: it has no header")
    return found


def find_header(head: Block, options: ReadOptions, expected: Expected = _NOTHING) -> Header:
    every = _readings(head, _dialects(options), options.header_line)
    if options.header is False:
        return _number_columns(every, expected, options)
    if not expected.required and not expected.all_names:
        return _guess_header(every)
    header = _find_named_header(every, expected)
    if expected.dropped and len(header.row.cells) == 1 and options.delimiter is None:
        # Dropping left one column, and with it no sign of the delimiter. Any other is just text.
        whole = header.dialect._replace(delimiter=NO_DELIMITER)
        return _find_named_header(_readings(head, [whole], options.header_line), expected)
    return header


def _find_named_header(every: list[Header], expected: Expected) -> Header:
    """The row with all required names, or if there are none, with most of the others."""
    names = {name: folded(name) for name in expected.required or expected.all_names}
    present = [header.row.find(names) for header in every]
    wanted = list(names) if expected.required else max(present, key=len)
    found = [header for header, own in zip(every, present, strict=True) if own == wanted]
    if not found or not wanted:
        raise _no_header(every, names)
    # A lone name may be a title, so a row with more comes first.
    best = min(found, key=lambda h: (h.row.filled == 1, h.row.start, -len(h.row.cells)))
    return best._replace(alternatives=[header for header in found if header is not best])


def _no_header(every: list[Header], names: Mapping[str, str]) -> Failure:
    """Quotes no cell, since a file with no header would have its values shown."""
    best = max((h.row for h in every), key=lambda row: (len(row.find(names)), row.filled))
    present = best.find(names)
    missing = next(name for name in names if name not in present)
    hint = ""
    if (close := find_near_miss(missing, best.cells)) is not None:
        hint = f". Cell {close + 1} of line {best.line} is spelled nearly so"
    elif all(name.isdecimal() for name in names):
        hint = ". If the file has no header, add --no-header"
    elif best.filled == 1:
        hint = " (if there are several columns, give their --delimiter)"
    return Failure(f'the header has no column "{missing}"{hint}')


def _usual_width(rows: Sequence[Row]) -> tuple[int, float]:
    """The commonest width, counting each row once for each cell, and the share of rows with it."""
    widths = Counter(len(row.cells) for row in rows)
    width = max(widths, key=lambda width: width * widths[width])
    return width, widths[width] / len(rows)


def _rate_delimiter(header: Header) -> tuple[bool, bool, float, int]:
    """Higher for a dialect that is more likely to be the file's."""
    width, share = _usual_width(header.rows)
    text = header.head.data[: header.rows[-1].end]
    # Commas that are all as in "12,50" or "Lee, Ann" give way to another delimiter that fits.
    is_punctuation = header.dialect.delimiter == b"," and not re.search(
        rb"(?<!\d),(?! )|,(?![\d ])", text
    )
    return width > 1 and share > 0.5 - 0.3 * (width > 2), not is_punctuation, share, width


def _guess_header(every: list[Header]) -> Header:
    """The first row that is as wide as the table, and mostly filled."""
    likeliest = max((header for header in every if header.at == 0), key=_rate_delimiter)
    if not _rate_delimiter(likeliest)[0]:
        return min((h for h in every if h.at == 0), key=lambda h: -len(h.row.cells))
    width, _ = _usual_width(likeliest.rows)
    for header in every:
        cells, filled = header.row.cells, header.row.filled
        has_nameless_index = not cells[0].strip() and filled == len(cells) - 1
        is_wide = len(cells) >= max(width - 1, 2) and (2 * filled > width or has_nameless_index)
        if header.dialect == likeliest.dialect and is_wide:
            return header
    return likeliest


def _number_columns(every: list[Header], expected: Expected, options: ReadOptions) -> Header:
    if options.header_line is not None:
        raise UsageError("--header-line does not go with --no-header")
    firsts = sorted((h for h in every if h.at == 0), key=_rate_delimiter, reverse=True)
    best, rating = firsts[0], _rate_delimiter(firsts[0])
    if rating[0] and len(firsts) > 1 and _rate_delimiter(firsts[1]) == rating:
        raise Failure("the rows have as many cells under two delimiters. Give the --delimiter")
    numbers = (str(number) for number in count(1) if str(number) not in expected.dropped)
    return best._replace(generated_names=list(islice(numbers, _usual_width(best.rows)[0])))
