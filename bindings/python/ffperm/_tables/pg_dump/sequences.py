"""Moving a sequence past the tokens of its key, so that new rows collide with none.

If the format has bounds, the sequence moves up by their span from 0: under int:1..10^9, from 599 to
1,000,000,600. Otherwise a token has as many digits as its key, and the sequence gains a 1 in front.
A descending sequence does the same below 0.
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
    keys: Sequence[tuple[ColumnMatch, Type]],
    converter: Converter,
) -> bytes:
    """Rewrites a call of setval. `keys` are the converted columns that the sequence fills."""
    text, sign = statement.block.data, -1 if sequence.is_descending else 1
    place = f'line {statement.line}: the sequence "{name}"'
    if (written := _VALUE.search(text)) is None:
        raise Failure(f"{place} is not set as pg_dump would set it")

    def move_for(old: Sequence[Rule | None], new: Sequence[Rule | None]) -> _Move:
        ciphers = [converter.conversion(rule, None).source for rule in old]
        ciphers += [converter.conversion(None, rule).target for rule in new]
        return _Move([cipher._info for cipher in ciphers if cipher is not None], sign)

    value = move_for([match.old for match, _ in keys], ()).undo(sign * int(written[0]))
    move = move_for((), [match.new for match, _ in keys])
    limit = min([sequence.limit, *(int(own.bounds[1]) for _, own in keys if own.bounds)])
    if (moved := move.apply(value)) >= limit and moved != value:
        message = f"{place} has no room beyond the tokens of its key"
        if move.undo(value) != value:
            raise Failure(f"{message}. Give the key a narrower range")
        converter.report.warn(f"{message}, so it stays, and new rows may collide with them")
        moved = value
    return text[: written.start()] + b"%d" % (sign * moved) + text[written.end() :]
