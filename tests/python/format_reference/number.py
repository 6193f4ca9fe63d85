"""`number` and `code`."""

import re

from .ranking import Ranked, options_of, parameters_of

_BASE_32 = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"


def read(value, text):
    scale, comma = options_of(text, scale=0, decimal_comma=False).values()
    point = "," if comma else "."
    parts = rf"(\D*)(\d(?:[^{point}]*\d)?)(?:\{point}(\d+))?(\D*)"
    before, whole, decimals, after = re.fullmatch(parts, value).groups("")
    digits = re.sub(r"\D", "", whole)
    is_negative = bool(re.search("[-(\u2212]", before + after))
    least = int(is_negative) if len(digits) == 1 else 10 ** (len(digits) + scale - 1)

    def unrank(rank):
        new = iter(f"{least + rank:0{len(digits) + scale}}")
        grouped = re.sub(r"\d", lambda _: next(new), whole)
        return before + grouped + point * bool(scale) + "".join(new) + after

    units = int(digits + decimals.ljust(scale, "0")[:scale])
    n = 10 ** (len(digits) + scale) - least
    return Ranked(n, units - least, unrank, b"-" * is_negative, parameters_of({"scale": scale}))


def read_code(value, text):
    length, _, rest = text.partition(",")
    prefix, size = options_of(rest, max=0, prefix="")["prefix"], 32 ** (int(length) - 1)

    def unrank(rank):
        places = reversed(range(int(length)))
        return prefix + "".join(_BASE_32[(rank + 10 * size) >> 5 * at & 31] for at in places)

    return Ranked(
        22 * size, int(value), unrank, b"", parameters_of({length: True, "prefix": prefix})
    )
