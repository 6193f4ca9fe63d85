"""CSV's grammar, as patterns that take a row apart without losing a character.

The csv module forgets which cells were quoted. To a database that is the difference between an
empty string and a null, so it could not write the other columns back as they were.
"""

import re
from collections.abc import Sequence

_END = r"(?:\r\n?|\n|\Z)"
_QUOTED = r'"[^"]*(?:""[^"]*)*"'


class Syntax:
    def __init__(self, delimiter: str) -> None:
        self.delimiter = delimiter
        self._comma = re.escape(delimiter)
        self._pad = "[" + " \t\xa0".replace(delimiter, "") + "]*"
        # The two branches exclude each other, so a row that fails does so in linear time.
        self._cell = rf'(?:(?!{self._pad}")[^{self._comma}\r\n]*|{self._pad}{_QUOTED}{self._pad})'
        self._next_cell = re.compile(f"({self._cell})(?:({self._comma})|{_END})")
        self._open_cell = re.compile(rf'{self._pad}"[^"]*(?:""[^"]*)*\Z')
        self._special = re.compile(rf'["\r\n{self._comma}]')

    def split_row(self, text: str, start: int) -> tuple[list[str] | None, int]:
        """A row's cells and its end, or None and the start of the cell whose quotes are wrong."""
        cells = []
        while match := self._next_cell.match(text, start):
            cells.append(match[1])
            start = match.end()
            if match[2] is None:
                return cells, start
        return None, start

    def is_unclosed(self, text: str, start: int) -> bool:
        return self._open_cell.match(text, start) is not None

    def rows(self, wanted: Sequence[int], named: int, width: int | None) -> re.Pattern[str]:
        """Matches a row of `width` cells, or of any number, with those past `named` blank.

        The groups are the text before each wanted cell and the cell, in order; the end of the row;
        a blank row; and, where none of these fits, all the text that is left.
        """
        cell, blank = self._cell, f'{self._pad}(?:""{self._pad})?'
        comma = self._comma if width else rf"(?:{self._comma}|(?![^\r\n]))"
        row, previous = "", -1
        for index in wanted:
            between = f"(?:{cell}{comma}){{{index - previous - 1}}}"
            row += f"({comma if row else ''}{between})({cell})"
            previous = index
        if width is None:
            tail = f"(?:{self._comma}{cell})*"
        else:
            tail = f"(?:{comma}{cell}){{{min(named, width) - previous - 1}}}"
            tail += f"(?:{comma}{blank}){{{max(width - named, 0)}}}"
        blank_row = rf"{blank}(?:{self._comma}{blank})*\x1a?{_END}"  # DOS ends a file with 0x1a
        return re.compile(rf"(?!\Z)(?:(?!\x1a){row}({tail}{_END})|({blank_row})|((?s:.+)))")

    def requote(self, cells: list[str], texts: list[str]) -> list[str]:
        """Each text as a cell, in quotes if the old cell had them or the text needs them."""
        joined = "".join(texts)
        if '"' not in "".join(cells) and not any(c in joined for c in f'"\r\n{self.delimiter}'):
            return texts
        return list(map(self._requote, cells, texts))

    def _requote(self, cell: str, text: str) -> str:
        bare = cell.strip(" \t\xa0")
        if bare[:1] == '"':
            return cell.replace(bare, _quote(text), 1)
        return _quote(text) if text != cell and self._special.search(text) else text


def _quote(text: str) -> str:
    return '"' + text.replace('"', '""') + '"'


def unquote(cells: list[str]) -> list[str]:
    if '"' not in "".join(cells):
        return cells
    return [
        bare[1:-1].replace('""', '"') if (bare := cell.strip(" \t\xa0"))[:1] == '"' else cell
        for cell in cells
    ]
