"""What the library says a cipher takes and gives. Nothing in Python parses a spec."""

import re
from enum import IntEnum
from typing import NamedTuple

from . import _native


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
    typed_spec: str
    lowest: str
    highest: str
    takes: Kind
    gives: Kind
    scale: int
    may_gain_leading_zero: bool
    has_own_characters: bool
    wants_nfc: bool


def info_of(handle: _native.Cipher) -> Info:
    name, typed_spec, lowest, highest, takes, gives = (fields := handle.describe())[:6]
    return Info(name, typed_spec, lowest, highest, Kind(takes), Kind(gives), *fields[6:])


class Sides(NamedTuple):
    """What goes into a conversion, and what comes out."""

    reader: Info
    reads: Kind
    writer: Info
    writes: Kind
    missing: tuple[str, ...] = ()

    @staticmethod
    def of_tweaks(kind: Kind) -> "Sides":
        """For spelling values that are not converted."""
        info = Info("a tweak", "", "", "", kind, Kind.TEXT, 0, False, False, False)
        return Sides(info, kind, info, Kind.TEXT)

    @property
    def decodes_codes(self) -> bool:
        """Whether codes go in and integers come out."""
        is_code = self.reader.takes is not self.reader.gives and self.reads is self.reader.gives
        return is_code and self.writes is Kind.INTEGER

    def integer_bounds(self) -> list[int]:
        """Integers between which all results lie. Requires that the results are integers."""
        texts = self.reader.lowest, self.reader.highest, self.writer.lowest, self.writer.highest
        return [int(text) for text in (*texts, *self.missing) if re.fullmatch("-?[0-9]+", text)]
