"""Python's own types, one object at a time: dates, times, Decimals, UUIDs and IP addresses."""

from collections.abc import Callable
from datetime import date, datetime, timezone
from decimal import Decimal
from ipaddress import IPv4Address, IPv6Address, ip_address
from typing import Any, NamedTuple
from uuid import UUID

from .. import _native
from .._info import Kind, Sides
from .._kinds import Column
from .._strings import Mask, Strings, concatenate
from .spelling import Spelling, wrong_format


class _Family(NamedTuple):
    takes: Callable[[Any], bool]
    text_of: Callable[[Any], str]
    value_of: Callable[[str, Any], Any]  # from a token's text and the old value


def _in_utc(time: datetime) -> datetime:
    return time if time.utcoffset() is None else time.astimezone(timezone.utc)


def _moved(text: str, old: datetime) -> datetime:
    """By a difference, so that the fraction and a subclass, such as pandas', stay."""
    utc = _in_utc(old)
    new = utc + (datetime.fromisoformat(text) - datetime.fromisoformat(utc.isoformat()[:19]))
    return new if old.utcoffset() is None else new.astimezone(old.tzinfo)


def _decimal_text(number: Decimal) -> str:
    # Written out, a huge exponent would fill the memory. The library refuses the short form.
    return format(number, "f") if abs(number.adjusted()) < 5000 else str(number)


def _redated(text: str, old: date) -> date:
    return old.replace(int(text[:4]), int(text[5:7]), int(text[8:]))


_FAMILIES = {
    Kind.DATE: _Family(
        lambda value: isinstance(value, date) and getattr(value, "tzinfo", None) is None,
        lambda value: value.isoformat()[:10],
        _redated,
    ),
    Kind.TIMESTAMP: _Family(
        lambda value: isinstance(value, datetime),
        lambda value: _in_utc(value).isoformat()[:19],
        _moved,
    ),
    Kind.DECIMAL: _Family(
        lambda value: isinstance(value, Decimal), _decimal_text, lambda text, _: Decimal(text)
    ),
    Kind.UUID: _Family(lambda value: isinstance(value, UUID), str, lambda text, _: UUID(text)),
    Kind.IP: _Family(
        lambda value: isinstance(value, IPv4Address | IPv6Address),
        str,
        lambda text, _: ip_address(text),
    ),
}
_FAMILIES[Kind.INTEGER] = _FAMILIES[Kind.DECIMAL]
_FORMATS = {
    Kind.DATE: "date",
    Kind.TIMESTAMP: "timestamp",
    Kind.DECIMAL: "number",
    Kind.UUID: "uuid",
    Kind.IP: "ip",
}


def spell_objects(column: Column, sides: Sides) -> Spelling:
    rows = column.objects()
    family = _FAMILIES.get(sides.reads)
    for index, row in enumerate(rows):
        if row is not None and not (family and family.takes(row)):
            fitting = [name for kind, name in _FORMATS.items() if _FAMILIES[kind].takes(row)]
            remedy = f"use the format {' or '.join(fitting)}" if fitting else "keep to one type"
            raise wrong_format(column, sides, f"{type(row).__name__} (index {index})", remedy)
    assert family is not None  # some row is an object, or the column would not hold objects
    texts = Strings.of([family.text_of(row) for row in rows if row is not None])
    has_times = any(isinstance(row, datetime) for row in rows)
    if _FAMILIES.get(sides.writes) is not family:
        if has_times:
            raise wrong_format(column, sides, "times", "the new format would lose a part of them")
        return Spelling([texts], column.with_strings, typed=True)

    def rebuild(results: list[Strings], present: Mask | None) -> Any:
        tokens = iter(_native.unpack(concatenate(results)))
        kept = [True] * len(rows) if present is None else present.tolist()
        pairs = zip(rows, kept, strict=True)
        new = [family.value_of(next(tokens), row) if keep else None for row, keep in pairs]
        return column.with_objects(new, present)

    return Spelling([texts], rebuild, True, True, drops_detail=has_times)
