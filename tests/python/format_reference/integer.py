"""`int`."""

from .ranking import Ranked, spec_number


def read(value, bounds):
    low, high = map(spec_number, bounds.split(".."))
    return Ranked(
        high - low + 1, int(value) - low, lambda rank: str(low + rank), b"", f"{low}..{high}"
    )
