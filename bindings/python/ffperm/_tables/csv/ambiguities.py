"""Evidence that a file can be read in another way, under which plaintext would be left in it.

Each check is off once the option that settles it is given. A message spells out an option only
where following it is safe.
"""

import re
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple, TypeAlias

import numpy as np

from ..._plan.model import ReadOptions
from ..._plan.names import folded
from .header import Header, Row
from .rows import Rows


class HiddenColumn(NamedTuple):
    accepts: Callable[[str], bool]  # whether a text could be one of its values
    is_selective: bool  # whether its format refuses ordinary words, as `text` does not


HiddenColumns: TypeAlias = Mapping[int, HiddenColumn]  # by index

# What COPY and MySQL write: an escape within a cell, or \N as a whole cell.
_ESCAPE = re.compile(rb"\\[\\bfnrtv0Z\t\n]|(?<![^\t\n])\\N(?![^\t\r\n])")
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


def check_start(header: Header, columns: HiddenColumns, options: ReadOptions) -> Iterator[str]:
    """Messages about the header and the lines above it."""
    line = header.row.line
    for other in header.alternatives:
        if other.row.line == line and min(other.row.filled, header.row.filled) > 1:
            yield f"line {line} has the named columns under two delimiters. Give the --delimiter"
        # A lone name, blank lines, and then a wider header is a title.
        is_title = other.row.filled == 1 < header.row.filled and header.row.follows_blank
        is_title = is_title and header.at > 0 and header.rows[header.at - 1].line == other.row.line
        if other.row.line < line and not is_title:
            yield (
                f"line {other.row.line} and line {line} both name the columns. If the first is a "
                f"title, remove it. Otherwise add --header-line {other.row.line}"
            )
    for at, row in enumerate(header.rows[: header.at]):
        is_apart = any(later.follows_blank for later in header.rows[at + 1 : header.at + 1])
        if _is_like_data(row, is_apart, header, columns):
            yield (
                f"line {line} names the columns, but line {row.line} looks like data and not like "
                "a title, and would stay in clear. Move the header above all data. A --header-line "
                "is safe only if nothing above it is personal"
            )
    if not options.allow_ragged and _has_row_names(header, columns):
        yield (
            f"line {header.rows[header.at + 1].line}: the rows have one cell more than the header, "
            "which may be a row name in front, as R writes. Add that column's name to the header"
        )


def _is_like_data(row: Row, is_apart: bool, header: Header, columns: HiddenColumns) -> bool:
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
    is_label_and_value = row.cell(0).endswith(":") and row.filled == 2  # as in a bank's statement
    if row.filled >= max(header.row.filled, 2):
        return True
    for index, (accepts, is_selective) in columns.items():
        shapes = {_shape(other.cell(index)) for other in data}
        personal = (
            c for c in map(str.strip, row.cells) if "@" in c or len(re.findall(r"\d", c)) > 8
        )
        if any(_shape(cell) in shapes for cell in personal):
            return True
        cell = row.cell(index)
        if not accepts(cell) or is_group_header or is_label_and_value:
            continue
        is_alike = _shape(cell) in shapes
        if is_apart or (row.filled == 1 and len(row.cells) < width):
            if is_alike and not _is_wordy(cell):
                return True
        elif is_alike or is_selective or row.filled > 1 or width == 1:
            return True
    return False


def _has_row_names(header: Header, columns: HiddenColumns) -> bool:
    data, names = header.rows[header.at + 1 :], header.row.cells
    if header.width != len(names) + 1 or re.fullmatch(_KEY_NAME, names[0]):
        return False
    firsts = [row.cell(0) for row in data]
    is_quoted = header.head.data[header.row.start : header.row.start + 1] == b'"'
    if len(set(firsts)) < len(firsts) or not (is_quoted or all(map(str.isdigit, firsts))):
        return False
    return any(accepts(row.cell(at + 1)) for at, (accepts, _) in columns.items() for row in data)


def is_second_header(
    rows: Rows, row: int, header: Header, columns: HiddenColumns, options: ReadOptions
) -> bool:
    """Whether a row that holds a hidden column's name heads another table."""
    names = [folded(name) for name in header.row.cells if name.strip()]
    every_cell = rows.cells(row)
    cells = [cell.strip() for cell in every_cell if cell.strip()]
    shared = set(names) & set(map(folded, cells))
    if len(shared) > 1 and len(shared) * 2 > min(len(names), len(cells)):
        return True
    if options.header_line is not None or len(cells) == 1:
        return False
    if len(every_cell) == header.width and _is_a_category(every_cell, header, columns):
        return False
    follows_blank = row > 0 and not "".join(rows.cells(row - 1)).strip()
    is_wider = len(cells) > len(names)
    return all(map(_is_wordy, cells)) or is_wider or (follows_blank and _is_wordy(cells[0]))


def _is_a_category(cells: list[str], header: Header, columns: HiddenColumns) -> bool:
    """Whether a hidden column's name is just a value here, as "phone" is in a column contact_by."""
    hidden = {folded(header.row.cells[index]) for index in columns}
    places = [at for at, cell in enumerate(cells) if folded(cell) in hidden]
    last_filled = max(at for at, cell in enumerate(cells) if cell.strip())
    if any(not cells[index].strip() for index in columns if index < last_filled):
        return True  # a header has no gaps
    return any(
        all(folded(row.cell(at)) == folded(cells[at]) for at in places)
        and not all(_is_wordy(cell.strip()) for cell in row.cells if cell.strip())
        for row in header.rows[header.at + 1 :]
    )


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


def describe_second_header(header: Header, line: int, columns: HiddenColumns) -> str:
    message = (
        f"line {header.row.line} and line {line} both look like a header. If files were joined, "
        "convert them apart"
    )
    if header.row.filled == 2 and list(columns) == [0]:  # as in "Name,Ada Byron"
        message += f". If the first is a label and its value, add --header-line {line}"
    return message


def has_only_escapes(text: bytes) -> bool:
    """Whether each backslash could have been written by COPY or MySQL."""
    return b"\\" not in _ESCAPE.sub(b"", text)
