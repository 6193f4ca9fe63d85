"""The values of options, from their text."""

import re
from argparse import ArgumentTypeError
from collections.abc import Callable

from .._plan.model import parse_delimiter, parse_encoding

_MAX_NUMBER_BITS = 8192


def number(text: str) -> int:
    match = re.fullmatch(r"([-+]?)([0-9][0-9_]{0,2400})(?:\^([0-9]{1,4}))?", text)
    if match is None:
        raise ArgumentTypeError("expected an integer, such as 1000000, 10^6 or 2^32")
    base, exponent = int(match[2].replace("_", "")), int(match[3] or 1)
    if (base.bit_length() - 1) * exponent > _MAX_NUMBER_BITS:
        raise ArgumentTypeError("the number is too large")
    return int(base**exponent) * (-1 if match[1] == "-" else 1)


def count(text: str) -> int:
    if (amount := number(text)) < 0:
        raise ArgumentTypeError("it must not be negative")
    return amount


def steps(text: str) -> int:
    if (amount := number(text)) == 0:
        raise ArgumentTypeError("0 steps would write every value unchanged")
    return amount


def number_range(text: str) -> range:
    low, dots, high = text.partition("..")
    if not dots:
        return range(count(text))
    if number(low) > number(high):
        raise ArgumentTypeError("LO is above HI")
    return range(number(low), number(high) + 1)


def shard(text: str) -> tuple[int, int]:
    match = re.fullmatch(r"([0-9]+)/([0-9]+)", text)
    if match is None or int(match[1]) >= int(match[2]):
        raise ArgumentTypeError("expected I/K with I from 0 to K - 1, such as 0/4")
    return int(match[1]), int(match[2])


def column(text: str) -> tuple[str, str]:
    # Both halves may hold "=", so the split is at the first one that a format's name follows.
    match = re.fullmatch(r"(.*?\S.*?)=([A-Za-z0-9]+(?::.*)?)", text, re.DOTALL)
    if match is None:
        raise ArgumentTypeError("expected NAME=SPEC, such as pan=card")
    return match[1], match[2]


def _as_option_type(parse: Callable[[str], str]) -> Callable[[str], str]:
    def convert(text: str) -> str:
        try:
            return parse(text)
        except ValueError as error:
            raise ArgumentTypeError(str(error)) from None

    return convert


delimiter = _as_option_type(parse_delimiter)
encoding = _as_option_type(parse_encoding)


def positive(text: str) -> int:
    if not 1 <= (amount := number(text)) < 2**31:
        raise ArgumentTypeError("expected a whole number from 1 on")
    return amount
