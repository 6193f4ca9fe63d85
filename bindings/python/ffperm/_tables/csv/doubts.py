"""Evidence that a file can be read in another way, under which plaintext would be left in it.

Each doubt names the option that settles it, and is not raised once that option is given.
"""

import re
from collections.abc import Iterator, Mapping

import numpy as np

from ... import _scan
from ..._strings import Strings
from ..job import Column, Job
from ..names import folded
from ..settings import Settings
from .header import Header, Row
from .rows import Rows

_WORDS = r"[^\W\d][\w .()/%#-]*"
_KEY_NAME = r"(?i).*(id|no\.?|nr\.?|num(ber)?|#|key|index|code)\s*"


def _shape(cell: str) -> str:
    """A cell with each run of digits, of capitals and of other letters cut to one mark."""
    marks = (
        "9" if c.isdigit() else "A" if c.isupper() else "a" if c.isalpha() else c for c in cell
    )
    return re.sub(r"(.)\1+", r"\1", "".join(marks))


def _is_wordy(cell: str) -> bool:
    return re.fullmatch(_WORDS, cell) is not None and not re.search(r"\d{3}", cell)


def _accepts(column: Column, cell: str) -> bool:
    return bool(cell) and column.passes[0].cipher._reads(cell)


def of_the_start(
    header: Header, columns: Mapping[int, Column], settings: Settings
) -> Iterator[str]:
    line = header.row.line
    for rival in header.rivals:
        if rival.row.line == line and min(rival.row.filled, header.row.filled) > 1:
            yield f"line {line} has the named columns under two delimiters. Give the --delimiter"
        # A lone name, blank lines, and then a wider header is a title.
        is_title = rival.row.filled == 1 < header.row.filled and header.row.follows_blank
        is_title = is_title and header.at > 0 and header.rows[header.at - 1].line == rival.row.line
        if rival.row.line < line and not is_title:
            yield f"line {rival.row.line} and line {line} both name the columns. {_say_which(line)}"
    for at, row in enumerate(header.rows[: header.at]):
        is_apart = any(later.follows_blank for later in header.rows[at + 1 : header.at + 1])
        if _is_like_data(row, is_apart, header, columns):
            yield (
                f"line {line} names the columns, but line {row.line} looks like data and not like "
                f"a title, and would stay in clear. Check the names. {_say_which(line)}"
            )
    if not settings.allow_ragged and _has_row_names(header, columns):
        yield (
            f"line {header.rows[header.at + 1].line}: the rows have one cell more than the header, "
            "which may be a row name in front, as R writes. Give that column a name, or if the "
            "last cell is just empty, add --allow-ragged"
        )


def _say_which(line: int) -> str:
    return f"Say where the header is, as in --header-line {line}"


def _is_like_data(row: Row, is_apart: bool, header: Header, columns: Mapping[int, Column]) -> bool:
    """Whether a row above the header may be data. `is_apart` if a blank one lies between."""
    if re.match(r"#\s|sep=.?$", row.cells[0]):
        return False
    data, width = header.rows[header.at + 1 :], len(header.row.cells)
    places = [at for at in range(len(row.cells)) if row.cell(at)]
    is_group_header = (
        len(places) > 1
        and min(np.diff(places)) > 1
        and all(_is_wordy(row.cell(at)) for at in places)
    )
    if row.filled >= max(header.row.filled, 2):
        return True
    for index, column in columns.items():
        shapes = {_shape(other.cell(index)) for other in data}
        telling = (
            c for c in map(str.strip, row.cells) if "@" in c or len(re.findall(r"\d", c)) > 8
        )
        if any(_shape(cell) in shapes for cell in telling):
            return True
        cell = row.cell(index)
        if not _accepts(column, cell) or is_group_header:
            continue
        is_alike = _shape(cell) in shapes
        if is_apart or (row.filled == 1 and len(row.cells) < width):
            if is_alike and not _is_wordy(cell):
                return True
        elif is_alike or row.filled > 1 or width == 1:
            return True
    return False


def _has_row_names(header: Header, columns: Mapping[int, Column]) -> bool:
    data, names = header.rows[header.at + 1 :], header.row.cells
    if header.width != len(names) + 1 or re.fullmatch(_KEY_NAME, names[0]):
        return False
    firsts = [row.cell(0) for row in data]
    is_quoted = header.head.data[header.row.start : header.row.start + 1] == b'"'
    if len(set(firsts)) < len(firsts) or not (is_quoted or all(map(str.isdigit, firsts))):
        return False
    return any(_accepts(c, row.cell(at + 1)) for at, c in columns.items() for row in data)


def is_rival_header(rows: Rows, row: int, header: Header, settings: Settings) -> bool:
    """Whether a row that holds a converted column's name heads another table."""
    names = [folded(name) for name in header.row.cells if name.strip()]
    cells = [cell.strip() for cell in rows.cells(row) if cell.strip()]
    shared = set(names) & set(map(folded, cells))
    if len(shared) > 1 and len(shared) * 2 > min(len(names), len(cells)):
        return True
    if settings.header_line is not None or len(cells) == 1:
        return False
    follows_blank = row > 0 and not "".join(rows.cells(row - 1)).strip()
    is_wider = len(cells) > len(names)
    return all(map(_is_wordy, cells)) or is_wider or (follows_blank and _is_wordy(cells[0]))


def hides_rows(rows: Rows, row: int, header: Header) -> bool:
    """Whether the lines of a row with quoted line breaks could each be a row of their own."""
    delimiter = re.escape(header.dialect.delimiter)
    if header.dialect.delimiter in b",;":
        delimiter += rb"(?! )"  # as in a sentence or an address

    def fits(line: bytes) -> bool:
        return len(re.findall(delimiter, line)) + 1 >= header.width

    data = rows.block.data[rows.starts[row] : rows.starts[row + 1]]
    lines = [line for line in data.splitlines() if line.strip()]
    # A line that only ends one cell and starts another has the row's own delimiters.
    inner = (line for cell in rows.cells(row) for line in cell.encode().splitlines()[1:-1])
    return header.width > 1 and len(lines) > 1 and (all(map(fits, lines)) or any(map(fits, inner)))


class Title:
    """The text that is copied above the data, which must hold no value of a converted column."""

    def __init__(self, header: Header, job: Job, settings: Settings) -> None:
        self._text, self._job, self._line = header.title.strip(), job, header.row.line
        self._is_settled = settings.header_line is not None

    def check(self, column: Column, cells: Strings) -> None:
        if not self._text or self._job.old is not None:
            return
        starts, ends = _scan.strip(cells.spans())
        for row in np.flatnonzero(
            _scan.PhraseIndex(self._text).contains((cells.data, starts, ends))
        ).tolist():
            value = cells.text(row).strip()
            # A shorter one, such as a year or an initial, is in a title by chance.
            is_telling = len(value) >= (5 if value.isdigit() else 3)
            if not is_telling or value in column.passes[0].cipher._missing:
                continue
            message = f'the lines above the header hold a value of column "{column.name}"'
            if self._is_settled:
                self._job.tell_once(f"{message}, and are only copied")
            else:
                self._job.doubt(f"{message}. Remove them. {_say_which(self._line)}, to copy them")
