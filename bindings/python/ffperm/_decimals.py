"""Integers as decimal text and back, for the `int` format, with no Python object for a word."""

import re
from typing import Any

import numpy as np

from . import _native
from ._integers import IntArray
from ._strings import Strings, offsets_of

_POWERS = 10 ** np.arange(20, dtype=np.uint64)
_TEN = np.uint64(10)
_ZERO, _MINUS = b"0-"


def integer_bounds(spec: str) -> tuple[int, int] | None:
    """The least and greatest value of a valid `int` spec, and None for any other format."""
    match = re.fullmatch(r"int:([-+]?\d+)\.\.([-+]?\d+)", spec)
    return None if match is None else (int(match[1]), int(match[2]))


def to_decimal(values: IntArray, low: int, high: int) -> Strings:
    """Flat values as text. One that is outside [low, high] stays outside."""
    if values.dtype == object:
        # Python refuses to print a huge int.
        texts = [str(min(max(value, low - 1), high + 1)) for value in values.tolist()]
        return Strings(*_native.pack(texts, False))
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
    """The values of text that the library wrote, all of which fit `dtype`."""
    if dtype.kind == "O":
        return np.array(list(map(int, _native.unpack(texts))), object)
    ends = texts.offsets[1:]
    negative = texts.data[texts.offsets[:-1]] == _MINUS
    lengths = np.diff(texts.offsets) - negative
    values = np.zeros(texts.rows, np.uint64)
    for place in range(int(lengths.max(initial=0))):
        digits = texts.data.take(ends - (place + 1), mode="clip") - _ZERO
        values += (digits * (place < lengths)).astype(np.uint64) * _POWERS[place]
    np.negative(values, out=values, where=negative)
    return values.astype(dtype)
