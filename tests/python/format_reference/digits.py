"""`digits`."""

import string

from .ranking import SEPARATORS, numeral


def read(value, _):
    return numeral(value, [c if c in SEPARATORS else string.digits for c in value])
