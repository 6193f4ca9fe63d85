"""`number` and `code`."""

import math
import re
from bisect import bisect_left
from fractions import Fraction

from .ranking import Ranked, options_of, parameters_of, spec_number

_BASE_32 = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"


def _bound(text):
    """A bound as the parameters have it."""
    whole, _, decimals = text.partition(".")
    sign, magnitude = "-" * whole.startswith("-"), abs(spec_number(whole))
    return f"{sign}{magnitude}.{decimals}".rstrip("0").rstrip(".")


def _among(units, low, high, skip_tens):
    """The rank among the integers from low to high, perhaps without the multiples of 10."""

    def count_up_to(last):
        return last - low + 1 - skip_tens * (last // 10 - (low - 1) // 10)

    def unrank(rank):
        near = low + (rank * 10 // 9 if skip_tens else rank)  # to within 2
        return near - 2 + bisect_left(range(near - 2, near + 3), rank + 1, key=count_up_to)

    return count_up_to(high), count_up_to(units) - 1, unrank


def read(value, text):
    options = options_of(text, scale="0", min="", max="", decimal_comma=False)
    point = "," if options["decimal_comma"] else "."
    parts = rf"(\D*)(\d(?:[^{point}]*\d)?)(?:\{point}(\d+))?(\D*)"
    before, whole, decimals, after = re.fullmatch(parts, value).groups("")
    digits = re.sub(r"\D", "", whole)
    is_negative = bool(re.search("[-(\u2212]", before + after))
    any_scale, bounded = options["scale"] == "any", bool(options["min"])
    scale = len(decimals.rstrip("0")) if any_scale else spec_number(options["scale"])
    zeros = decimals[scale:] if any_scale else ""
    units = int(digits + decimals.ljust(scale, "0")[:scale])

    parameters = {"scale": "any" if any_scale else scale}
    if bounded:
        parameters |= {"min": _bound(options["min"]), "max": _bound(options["max"])}
        low = math.ceil(Fraction(parameters["min"]) * 10**scale)
        high = math.floor(Fraction(parameters["max"]) * 10**scale)
        units *= -1 if is_negative else 1
    else:
        low = int(is_negative) if len(digits) == 1 else 10 ** (len(digits) + scale - 1)
        high = 10 ** (len(digits) + scale) - 1
    n, rank, units_of = _among(units, low, high, any_scale and scale > 0)

    def unrank(rank):
        new = f"{abs(units_of(rank)):0{scale + 1}}"
        new_whole, rest = new[: len(new) - scale], new[len(new) - scale :] + zeros
        if bounded:
            start = "-" * (units_of(rank) < 0) + before.removeprefix("-") + new_whole
        else:
            each = iter(new_whole)
            start = before + re.sub(r"\d", lambda _: next(each), whole)
        return start + point * bool(rest) + rest + after

    visible = "-" * (is_negative and not bounded) + f".{scale}" * any_scale
    return Ranked(n, rank, unrank, visible.encode(), parameters_of(parameters))


def read_code(value, text):
    length, _, rest = text.partition(",")
    prefix, size = options_of(rest, max=0, prefix="")["prefix"], 32 ** (int(length) - 1)

    def unrank(rank):
        places = reversed(range(int(length)))
        return prefix + "".join(_BASE_32[(rank + 10 * size) >> 5 * at & 31] for at in places)

    return Ranked(
        22 * size, int(value), unrank, b"", parameters_of({length: True, "prefix": prefix})
    )
