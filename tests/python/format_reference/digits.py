"""`digits` and `ssn`."""

import re
import string
from functools import cache

from .ranking import Ranked, hidden_of, numeral, options_of, parameters_of

_VERHOEFF_SHUFFLE = [1, 5, 7, 6, 2, 8, 3, 0, 9, 4]


def _verhoeff(digits):
    """A symmetry of the pentagon is x -> sign * x + turn."""
    sign, turn = 1, 0
    for place, digit in enumerate(digits):
        for _ in range(place):
            digit = _VERHOEFF_SHUFFLE[digit]
        sign, turn = sign * (1 if digit < 5 else -1), (turn + sign * digit) % 5
    return sign, turn


def _weighted(digits, first=1):
    return sum(weight * digit for weight, digit in enumerate(digits, first))


def _ssn_fields(d):
    return ["".join(map(str, reversed(d[a:b]))) for a, b in ((6, 9), (4, 6), (0, 4))]


# For digits from the right: all that a check looks at, and whether it passes.
CHECKS = {
    "gtin": (lambda d: (sum(d[::2]) + 3 * sum(d[1::2])) % 10, lambda total: total == 0),
    "verhoeff": (_verhoeff, lambda product: product == (1, 0)),
    "bsn": (lambda d: (_weighted(d) - 2 * d[0]) % 11, lambda total: total == 0),
    "nhs": (lambda d: _weighted(d) % 11, lambda total: total == 0),
    "cpf": (
        lambda d: (d[1], 10 * _weighted(d[2:], 2) % 11, d[0], 10 * _weighted(d[1:], 2) % 11),
        lambda seen: (seen[0], seen[2]) == (seen[1] % 10, seen[3] % 10),
    ),
    "ssn": (
        lambda d: tuple(
            re.sub("[^069]", "1", area) if len(area) == 3 else int(area) > 0
            for area in _ssn_fields(d)
        ),
        lambda seen: not re.fullmatch("000|666|9..", seen[0]) and seen[1] and seen[2],
    ),
}


def _among_peers(value, hidden, check):
    """Counts endings once for all the beginnings that the check cannot tell apart."""
    summary, passes = CHECKS[check]
    models = {}

    def spelled(start):
        chosen = dict(zip(hidden, start.ljust(len(hidden), "0"), strict=True))
        return "".join(chosen.get(at, c) for at, c in enumerate(value))

    def key_of(start):
        key = len(start), summary([int(c) for c in reversed(spelled(start)) if c.isdigit()])
        models.setdefault(key, start)
        return key

    @cache
    def endings(key):
        if key[0] == len(hidden):
            return int(passes(key[1]))
        return sum(endings(key_of(models[key] + digit)) for digit in string.digits)

    def unrank(rank):
        start = ""
        for _ in hidden:
            for digit in string.digits:
                if rank < (ways := endings(key_of(start + digit))):
                    break
                rank -= ways
            start += digit
        return spelled(start)

    own = "".join(value[at] for at in hidden)
    smaller = (own[:at] + d for at in range(len(own)) for d in string.digits if d < own[at])
    return Ranked(endings(key_of("")), sum(endings(key_of(start)) for start in smaller), unrank)


def _read(value, options, check):
    places = [at for at, c in enumerate(value) if c.isdigit()]
    hidden = hidden_of(places, options)
    if check:
        ranked = _among_peers(value, hidden, check)
    else:
        ranked = numeral(
            value, [string.digits if at in hidden else c for at, c in enumerate(value)]
        )
    kept = "".join(value[at] for at in places if at not in hidden)
    return ranked._replace(visible=kept.encode(), parameters=parameters_of(options))


def read(value, text):
    options = options_of(text, keep_first=0, keep_last=0, check="")
    return _read(value, options, options["check"])


def read_ssn(value, text):
    return _read(value, options_of(text, keep_last=0), "ssn")
