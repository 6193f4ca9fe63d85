"""Moving a sequence past the tokens of its column, so that new rows collide with none.

If the format has a range, its size is added, with the range extended to include 0: under
int:1..10^9, 599 becomes 1,000,000,600. Otherwise a token has as many digits as its value, and 599
becomes 1599. A descending sequence does the same below 0.
"""

import math
import re
from collections.abc import Sequence
from decimal import Decimal

from ..._core.info import Info
from ..._io.messages import Failure
from ..._plan.converter import Converter
from ..._plan.match_columns import ColumnMatch
from ..._plan.model import Rule
from . import schema
from .column_types import Type
from .reader import Statement

_VALUE = re.compile(rb"(-?\d{1,19})(?=(?:,\s*\w+)?\);\Z)")


class _Move:
    """For the tokens of these formats. It takes and gives magnitudes."""

    def __init__(self, formats: list[Info], sign: int) -> None:
        texts = (text for info in formats for text in (info.lowest, info.highest))
        bounds = [sign * Decimal(text) for text in texts if re.fullmatch(r"-?[\d.]+", text)]
        self._is_needed = bool(formats)
        self._lowest = math.floor(min([Decimal(0), *bounds]))
        self._highest = math.floor(max(bounds)) if bounds else None

    def apply(self, value: int) -> int:
        if self._highest is not None:
            return value + self._highest + 1 - self._lowest if value >= self._lowest else value
        return int(f"1{value}") if self._is_needed and value >= 0 else value

    def undo(self, value: int) -> int:
        if self._highest is not None:
            return value - self._highest - 1 + self._lowest if value > self._highest else value
        moved = re.fullmatch(r"1(0|[1-9]\d*)", str(value))
        return int(moved[1]) if self._is_needed and moved else value


def move_sequence(
    statement: Statement,
    name: str,
    sequence: schema.Sequence,
    columns: Sequence[tuple[ColumnMatch, Type]],
    converter: Converter,
) -> bytes:
    """Rewrites a call of setval. `columns` are the converted ones that the sequence fills."""
    text, sign = statement.block.data, -1 if sequence.is_descending else 1
    place = f'line {statement.line}: the sequence "{name}"'
    if (written := _VALUE.search(text)) is None:
        raise Failure(f"{place} is not set as pg_dump would set it")

    def move_for(old: Sequence[Rule | None], new: Sequence[Rule | None]) -> _Move:
        ciphers = [converter.conversion(rule, None).source for rule in old]
        ciphers += [converter.conversion(None, rule).target for rule in new]
        return _Move([cipher._info for cipher in ciphers if cipher is not None], sign)

    value = move_for([match.old for match, _ in columns], ()).undo(sign * int(written[0]))
    move = move_for((), [match.new for match, _ in columns])
    limit = min([sequence.limit, *(int(own.bounds[1]) for _, own in columns if own.bounds)])
    if (moved := move.apply(value)) >= limit and moved != value:
        message = f'{place} has no room beyond the tokens of column "{columns[0][0].name}"'
        if move.undo(value) != value:
            raise Failure(f"{message}. Give its format a narrower range")
        converter.report.warn(f"{message}, so it stays, and new rows may collide with them")
        moved = value
    return text[: written.start()] + b"%d" % (sign * moved) + text[written.end() :]
