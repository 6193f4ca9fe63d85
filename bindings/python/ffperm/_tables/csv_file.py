"""Converting named columns of a CSV file, a block of rows at a time."""

from argparse import Namespace
from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from .._errors import Error
from .cells import convert_cells
from .conversion import Conversion, describe
from .csv_header import Header, find_header
from .csv_syntax import unquote
from .formulas import FormulaGuard
from .messages import Failure, tell
from .names import indexes_of
from .text import MAX_ROW_CHARACTERS, TextFile, count_lines

_HEAD_CHARACTERS = 2**17


class _Column(NamedTuple):
    name: str
    group: int  # of the row pattern
    conversion: Conversion
    guard: FormulaGuard | None


class _Table:
    def __init__(
        self, header: Header, names: list[str], conversions: list[Conversion], arguments: Namespace
    ) -> None:
        self._header = header
        indexes = indexes_of(names, header.names)
        wanted = sorted(indexes)
        groups = [2 * wanted.index(index) + 1 for index in indexes]
        self._tweak_group = None if arguments.tweak_column is None else groups[-1]
        self._columns = []
        for name, group, conversion in zip(names, groups, conversions, strict=False):
            guarded = conversion.has_own_characters and not arguments.allow_formulas
            guard = FormulaGuard(conversion) if guarded else None
            self._columns.append(_Column(name, group, conversion, guard))
        width = None if arguments.allow_ragged else header.width
        self._pattern = header.syntax.rows(wanted, len(header.names), width)

    def convert(self, text: str, line: int) -> tuple[str, str]:
        """The converted rows, and what is left from the first that is not whole and well formed."""
        rows = self._pattern.findall(text)
        rest = rows.pop()[-1] if rows and rows[-1][-1] else ""
        if not rows:
            return "", rest
        groups = [list(group) for group in zip(*rows, strict=True)]
        tweaks = None if self._tweak_group is None else unquote(groups[self._tweak_group])
        for name, group, conversion, guard in self._columns:
            cells = unquote(groups[group])
            try:
                results = convert_cells(conversion, cells, tweaks)
                if guard is not None:
                    guard.check(cells, results)
            except Error as error:
                row = error.index or 0
                line += count_lines("".join(chain(*rows[:row], rows[row][:group])))
                raise Failure(describe(error, f'line {line}, column "{name}"')) from None
            groups[group] = self._header.syntax.requote(groups[group], results)
        pieces = [""] * (len(rows) * len(groups))
        for at, cells in enumerate(groups):
            pieces[at :: len(groups)] = cells
        return "".join(pieces), rest

    def _mismatch(self, count: int) -> str:
        cells = f"it has {count} cell{'s' * (count != 1)}"
        if count == len(self._header.names):
            return f"{cells} and the first row has {self._header.width}"
        return f"{cells} and the header has {len(self._header.names)}"

    def refuse_unless_unfinished(self, rest: str, line: int, more: bool) -> None:
        """A block may end within a quoted cell. Anything else that is left over is an error."""
        syntax = self._header.syntax
        cells, at = syntax.split_row(rest, 0)
        if cells is not None:
            raise Failure(
                f"line {line}: {self._mismatch(len(cells))}, so a value may be in the wrong column "
                f"and stay in clear. Quote any cell that holds {syntax.delimiter!r}, or add "
                "--allow-ragged"
            )
        place = f"line {line + count_lines(rest[:at])}"
        if not syntax.is_unclosed(rest, at):
            raise Failure(f'{place}: text follows a closing quote. Within quotes, write " as ""')
        if not more or len(rest) > MAX_ROW_CHARACTERS:
            within = f" within {MAX_ROW_CHARACTERS:,} characters" if more else ""
            raise Failure(f"{place}: a quote opens and does not close{within}")


def _take(blocks: Iterator[str], characters: int) -> str:
    """Whole blocks with at least that many characters, or else all that is left."""
    text = ""
    while len(text) < characters and (block := next(blocks, "")):
        text += block
    return text


def convert_csv(file: TextFile, conversions: list[Conversion], arguments: Namespace) -> None:
    names = [name for name, _ in arguments.columns]
    if arguments.tweak_column is not None:
        names.append(arguments.tweak_column)
    blocks = file.blocks()
    head = _take(blocks, _HEAD_CHARACTERS)
    header = find_header(head, names, arguments.delimiter)
    table = _Table(header, names, conversions, arguments)
    if header.title.strip():
        tell(f"the header is line {count_lines(header.title) + 1}; the lines above are only copied")
    unwritten, text = head[: header.end], head[header.end :]
    line = 1 + count_lines(unwritten)
    while text or unwritten:
        converted, rest = table.convert(text, line)
        first, line = line, line + count_lines(text) - count_lines(rest)
        # An unfinished row is scanned again from its start, so it doubles between scans.
        more = _take(blocks, len(rest)) if rest else ""
        if rest:
            table.refuse_unless_unfinished(rest, line, more=bool(more))
        file.write(unwritten + converted, 1 if unwritten else first)
        unwritten, text = "", rest + (more or next(blocks, ""))
