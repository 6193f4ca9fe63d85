"""What the library says a cipher takes and gives. Nothing in Python parses a spec."""

from enum import IntEnum
from typing import NamedTuple

from .. import _native


class Kind(IntEnum):
    """What a value stands for: the FF_KIND_* of ffperm.h."""

    TEXT = 0
    DIGITS = 1
    INTEGER = 2
    DECIMAL = 3
    DATE = 4
    TIMESTAMP = 5
    UUID = 6
    IP = 7
    MAC = 8


class Info(NamedTuple):
    """The fields of ff_cipher_info, which ffperm.h describes."""

    format: str
    lowest: str
    highest: str
    takes: Kind
    gives: Kind
    scale: int
    may_gain_leading_zero: bool
    has_own_characters: bool
    wants_nfc: bool


def info_of(handle: _native.Cipher) -> Info:
    name, lowest, highest, takes, gives = (fields := handle.describe())[:5]
    return Info(name, lowest, highest, Kind(takes), Kind(gives), *fields[5:])
