"""Integers as decimal text and back, with no Python object for one that fits 64 bits."""

from typing import Any

import numpy as np

from .. import _native, _scan
from .._errors import Error
from .._info import Kind, Sides
from .._integers import IntArray, result_dtype
from .._kinds import Column
from .._strings import Mask, Strings, concatenate, offsets_of
from .spelling import Rebuild, Spelling, filled, spread, wrong_format

_HUGE = 10**4100  # over the library's limit, and under that at which Python refuses to print
_POWERS = 10 ** np.arange(20, dtype=np.uint64)
_TEN = np.uint64(10)
_ZERO, _MINUS = b"0-"


def holds_tokens(sides: Sides) -> bool:
    """Whether the results can be integers: they have no decimals and gain no leading zero."""
    if sides.writes is Kind.DIGITS:
        return sides.reads is Kind.DIGITS and not sides.writer.may_gain_leading_zero
    return sides.writes in (Kind.INTEGER, Kind.DECIMAL) and sides.writer.scale == 0


def spell_integers(column: Column, sides: Sides) -> Spelling:
    reader = sides.reader
    if sides.reads is Kind.DECIMAL and reader.scale > 0:
        raise wrong_format(column, sides, "integers", "use a scale of 0, or decimals")
    if sides.reads is Kind.DIGITS and reader.may_gain_leading_zero:
        remedy = "a token may start with 0, so use strings, number, or card:keep_first=1"
        raise wrong_format(column, sides, "integers", remedy)
    if sides.reads not in (Kind.INTEGER, Kind.DECIMAL, Kind.DIGITS):
        raise wrong_format(column, sides, "integers", "use strings, or the format int or number")
    numbers = column.integers()
    texts = to_decimal(filled(numbers, column.present))
    if not holds_tokens(sides):
        return Spelling([texts], column.with_strings, typed=True)
    if sides.writes is Kind.INTEGER:
        given = getattr(column, "dtype", numbers.dtype)
        return Spelling([texts], as_integers(column, sides, given), True, True)
    if numbers.dtype == object:
        return Spelling([texts], as_integers(column, sides), True, True)
    dtype = np.dtype(f"{numbers.dtype.kind}8")
    rebuild = _rebuilding(column, dtype)

    def checked(results: list[Strings], present: Mask | None) -> Any:
        if _may_not_fit(concatenate(results), dtype).any():  # only after a change of format
            raise Error(f"a result may not fit {dtype}: use strings or decimals")
        return rebuild(results, present)

    # A token has as many digits as its value.
    return Spelling([texts], checked, True, True, _may_not_fit(texts, dtype))


def _may_not_fit(texts: Strings, dtype: np.dtype[Any]) -> Mask:
    """64 bits hold all numbers of 18 digits, or with no sign, of 19."""
    negative = texts.data[texts.offsets[:-1]] == _MINUS
    digits = np.diff(texts.offsets) - negative
    return np.asarray((digits > 19) | negative if dtype.kind == "u" else digits > 18)


def as_integers(column: Column, sides: Sides, given: np.dtype[Any] | None = None) -> Rebuild:
    """In the given type if that holds the format's whole range, and otherwise in a wider one."""
    if sides.writes is not Kind.INTEGER:
        return _rebuilding(column, np.dtype(object))
    bounds = sides.integer_bounds()
    given = np.dtype(np.int64) if given is None else given
    return _rebuilding(column, result_dtype(given, max(bounds) + 1, min(bounds)))


def _rebuilding(column: Column, dtype: np.dtype[Any]) -> Rebuild:
    def rebuild(results: list[Strings], present: Mask | None) -> Any:
        numbers = spread(from_decimal(concatenate(results), dtype), present, column.shape)
        return column.with_integers(numbers, column.shaped(present))

    return rebuild


def to_decimal(values: IntArray) -> Strings:
    """Flat values as text."""
    if values.dtype == object:
        return Strings.of([str(min(max(value, -_HUGE), _HUGE)) for value in values.tolist()])
    negative = values < 0
    rest = values.astype(np.uint64)
    np.negative(rest, out=rest, where=negative)
    lengths = np.searchsorted(_POWERS[1:], rest, "right") + 1 + negative
    width = int(lengths.max(initial=1))
    table = np.empty((values.size, width), np.uint8)  # right-aligned
    for place in reversed(range(width)):
        quotient = rest // _TEN
        table[:, place] = rest - quotient * _TEN
        rest = quotient
    table += _ZERO
    table[negative, width - lengths[negative]] = _MINUS
    return Strings(table[np.arange(width) >= (width - lengths)[:, None]], offsets_of(lengths))


def from_decimal(texts: Strings, dtype: np.dtype[Any]) -> IntArray:
    """The values of text that the library wrote. Requires that all fit `dtype`."""
    if dtype.kind == "O":
        return np.array(list(map(int, _native.unpack(texts))), object)
    starts, ends = _scan.strip(texts.spans())  # the spaces around a code stay around its integer
    negative = texts.data[starts] == _MINUS
    lengths = ends - starts - negative
    values = np.zeros(texts.rows, np.uint64)
    for place in range(int(lengths.max(initial=0))):
        digits = texts.data.take(ends - (place + 1), mode="clip") - _ZERO
        values += (digits * (place < lengths)).astype(np.uint64) * _POWERS[place]
    np.negative(values, out=values, where=negative)
    return values.astype(dtype)
