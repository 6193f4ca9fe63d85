"""The ranges of numbers and dates. They are fixed steps, so that a plan shows no value."""

import datetime as dt
import re
from collections.abc import Iterator, Sequence
from decimal import Decimal
from typing import NamedTuple

from . import vocabulary
from .column import ColumnSample

# A key starts at the most that a 32-bit column holds, so that its table has room to grow.
_STEPS = (10**3, 10**6, 10**9, 10**12, 10**15, 10**18, 2**63 - 1)
_FIRST_STEP_OF_KEYS = 10**9
_STEP_OF_SMALL_KEYS = 10**4  # for a column of 16 bits
_QUANTITIES = (
    (vocabulary.AGE, 0, 120),
    (vocabulary.YEAR, 1900, 2099),
    (vocabulary.MONTH, 1, 12),
    (vocabulary.DAY, 1, 31),
    (vocabulary.HOUR, 0, 23),
)
_COORDINATES = ((vocabulary.LATITUDE, 90), (vocabulary.LONGITUDE, 180))
_Bound = int | Decimal


def _within_declared(
    columns: Sequence[ColumnSample], low: _Bound, high: _Bound
) -> tuple[_Bound, _Bound]:
    lows = [c.declared.lowest for c in columns if c.declared.lowest is not None]
    highs = [c.declared.highest for c in columns if c.declared.highest is not None]
    return max([low, *lows]), min([high, *highs])


def _spell(bound: _Bound) -> str:
    text = f"{Decimal(bound):f}"
    return re.sub(r"^(-?)1(0{4,})$", lambda found: f"{found[1]}10^{len(found[2])}", text)


def _int_spec(low: _Bound, high: _Bound) -> str:
    return f"int:{_spell(int(low))}..{_spell(int(high))}"


def integer_specs(columns: Sequence[ColumnSample], integers: list[int], is_key: bool) -> list[str]:
    if not is_key and any(column.declared.keeps_magnitude for column in columns):
        return number_specs(columns, "")
    bounds = []
    for words, low, high in () if is_key else _QUANTITIES:
        name = columns[0].leaf_name
        if words.last_end(name) >= max(vocabulary.MEASURE.last_end(name), 1) and integers:
            is_past = words is vocabulary.YEAR and vocabulary.BIRTH.is_in(name)
            bounds.append((low, dt.date.today().year - 1 if is_past else high))
    largest = max(map(abs, integers), default=0)
    least_step = _FIRST_STEP_OF_KEYS if is_key or not integers else 0
    step = next((step for step in _STEPS if step >= max(2 * largest, least_step)), _STEPS[-1])
    low = -step if min(integers, default=0) < 0 else int(is_key and 0 not in integers)
    if (
        is_key
        and 2 * largest <= _STEP_OF_SMALL_KEYS <= _within_declared(columns, 0, step)[1] < 2**16
    ):
        bounds.append((max(low, -_STEP_OF_SMALL_KEYS), _STEP_OF_SMALL_KEYS))
    specs = [_int_spec(*_within_declared(columns, *each)) for each in (*bounds, (low, step))]
    if type_highs := [c.declared.type_highest for c in columns if c.declared.type_highest]:
        specs.append(_int_spec(max(low, -min(type_highs)), min(step, *type_highs)))
    return specs + number_specs(columns, "")


def number_specs(columns: Sequence[ColumnSample], scale: str) -> list[str]:
    """`scale` is the option, or empty for integers. A declared one takes its place."""
    declared = {column.declared.scale for column in columns}
    if scale and len(declared) == 1 and None not in declared:
        scale = f"scale={declared.pop()}"
    limits = [high for words, high in _COORDINATES if scale and words.is_in(columns[0].leaf_name)]
    widest = _STEPS[-2]
    low, high = _within_declared(columns, -widest, widest)
    # A token has its value's sign and as many digits, so it is within such bounds as 0 and 999.99.
    is_safe = all(
        abs(bound) == widest or re.fullmatch(r"0|-?9+(\.9+)?", str(bound)) for bound in (low, high)
    )
    options = [
        "min={},max={}".format(*map(_spell, _within_declared(columns, -limit, limit)))
        for limit in (*limits, *([] if is_safe and low <= 0 else [_step_above(columns)]))
    ]
    options += [""] if is_safe and low <= 0 else []
    options += [f"{each},decimal_comma" for each in options if scale]
    specs = (",".join(filter(None, (scale, *each.split(",")))) for each in options)
    return [f"number:{spec}" if spec else "number" for spec in specs]


def _step_above(columns: Sequence[ColumnSample]) -> int:
    digits = (len(re.sub(r"\..*|\D", "", value)) for column in columns for value in column.values)
    largest: int = 10 ** max(digits, default=1)
    if any(column.declared.keeps_magnitude for column in columns):
        return largest - 1
    return next((step for step in _STEPS if step >= largest), _STEPS[-1])


class DateRange(NamedTuple):
    whole: str
    of_a_century: str  # for years of two digits


def date_ranges(
    columns: Sequence[ColumnSample], is_birth: bool, shift: int, today: dt.date
) -> Iterator[list[DateRange]]:
    """Groups of ranges. A few values outside a whole group are no reason to try the next."""

    def spell(first: dt.date, last: dt.date) -> str:
        days = _within_declared(columns, first.toordinal(), last.toordinal())
        span = "{}..{}".format(*(dt.date.fromordinal(int(day)) for day in days))
        return f"{span},shift={shift}" if shift else span

    def in_the_past(first: int, last: dt.date) -> DateRange:
        century = spell(dt.date(last.year - 99, 1, 1), last)
        return DateRange(spell(dt.date(first, 1, 1), last), century)

    def years(first: int, last: int) -> DateRange:
        # The century is the one in which POSIX reads two digits.
        century = spell(dt.date(1969, 1, 1), dt.date(2068, 12, 31))
        return DateRange(spell(dt.date(first, 1, 1), dt.date(last, 12, 31)), century)

    last_days = dt.date(today.year - 1, 12, 31), today
    if is_birth and not shift:
        yield [in_the_past(first, last) for first in (1900, 1800) for last in last_days]
    elif is_birth:
        # Only the youngest could be shifted into the future. They wrap instead.
        yield [in_the_past(1800, today)]
    # A shift wraps at the ends of its range, so those must be far from the values.
    yield [years(1900, 2099), years(1700, 2249)][bool(shift) :]
    yield [years(1000, 2999), years(2, 9998)]
