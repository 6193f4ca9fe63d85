"""`card`."""

import string

from .ranking import HEX, hidden_of, numeral, options_of


def passes_luhn(value):
    digits = [int(c) for c in reversed(value) if c.isdigit()]
    return sum(digits[::2] + [2 * d - 9 * (d > 4) for d in digits[1::2]]) % 10 == 0


def read(value, options):
    keep = options_of(options, keep_first=0, keep_last=0)
    places = [i for i, c in enumerate(value) if c.isdigit()]
    hidden = hidden_of(places, keep)
    *free, solved = hidden
    ranked = numeral(value, [string.digits if i in free else c for i, c in enumerate(value)])

    def unrank(rank):
        text = ranked.unrank(rank)
        (result,) = filter(passes_luhn, (text[:solved] + d + text[solved + 1 :] for d in HEX[:10]))
        return result

    return ranked._replace(
        unrank=unrank,
        visible="".join(value[i] for i in places if i not in hidden).encode(),
        parameters=",".join(f"{name}={count}" for name, count in keep.items()),
    )
