"""What the formats share: ranks, numerals, options and spaces."""

import hashlib
import math
import re
import string
from collections.abc import Callable
from typing import NamedTuple

SEPARATORS = " " + string.punctuation
UNICODE_SPACES = "\xa0\u1680\u202f\u205f\u3000" + "".join(map(chr, range(0x2000, 0x200B)))
UNICODE_DASHES = (
    "\u058a\u05be\u1400\u1806\u2010\u2011\u2012\u2013\u2014\u2015\u2212\u2e17\u2e1a\u2e3a\u2e3b"
    "\u2e40\u2e5d\u301c\u3030\u30a0\ufe31\ufe32\ufe58\ufe63\uff0d\U00010ead"
)
HEX = "0123456789abcdef"


class Ranked(NamedTuple):
    n: int
    rank: int
    unrank: Callable[[int], str]
    visible: bytes = b""
    parameters: str = ""
    shift: int = 0


def digest(message):
    return hashlib.blake2b(message, digest_size=32).digest()


def numeral(value, classes):
    rank = 0
    for character, members in zip(value, classes, strict=True):
        rank = rank * len(members) + members.index(character)

    def unrank(rest):
        characters = []
        for members in reversed(classes):
            rest, digit = divmod(rest, len(members))
            characters.append(members[digit])
        return "".join(reversed(characters))

    return Ranked(math.prod(map(len, classes)), rank, unrank)


def spec_number(text):
    """A number of a spec, in full or as a power."""
    base, _, exponent = text.removeprefix("-").partition("^")
    return (-1 if text.startswith("-") else 1) * int(base) ** int(exponent or 1)


def options_of(text, **defaults):
    """Each option's value, of its default's type, in the order of the defaults."""
    options = dict(defaults)
    for name, _, value in (part.partition("=") for part in text.split(",") if part):
        options[name] = {bool: lambda _: True, int: spec_number, str: str}[type(defaults[name])](
            value
        )
    return options


def parameters_of(options):
    """The options that are not at their defaults."""
    return ",".join(
        name if value is True else f"{name}={value}" for name, value in options.items() if value
    )


def hidden_of(places, options):
    """Those of the places that keep_first and keep_last leave to encrypt."""
    return places[options.get("keep_first", 0) : max(0, len(places) - options.get("keep_last", 0))]


def among_spaces(read):
    """The same format, with spaces and tabs around a value left as they are."""

    def read_padded(value, *arguments):
        before, bare, after = re.fullmatch(r"([ \t]*)(.*?)([ \t]*)", value, re.DOTALL).groups()
        ranked = read(bare, *arguments)
        return ranked._replace(unrank=lambda rank: before + ranked.unrank(rank) + after)

    return read_padded
