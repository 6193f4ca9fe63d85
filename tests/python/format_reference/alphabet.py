"""`alphabet`."""

from .ranking import numeral


def read(value, characters):
    ordered = "".join(sorted(characters))
    return numeral(value, [ordered] * len(value))._replace(parameters=ordered)
