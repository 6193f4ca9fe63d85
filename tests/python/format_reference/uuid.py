"""`uuid`."""

import re

from .ranking import HEX
from .regex import position


def among_peers(value, places):
    """The rank among these places' products that likewise have a letter, and whether it has."""
    lettered = any(c.isalpha() for c in value)
    if lettered:
        letters = ["".join(filter(str.isalpha, place)) for place in places]
        peers = {(*places[:i], some, *places[i + 1 :]) for i, some in enumerate(letters) if some}
    else:
        peers = {tuple(re.sub("[a-f]", "", place) for place in places)}
    ranked = position(value.lower(), frozenset(peers))
    case = str.lower if value == value.lower() else str.upper
    return ranked._replace(unrank=lambda rank: case(ranked.unrank(rank))), lettered


def read(value, _):
    digits = re.sub("[-{}]", "", value.lower())
    variant = next(v for v in ("01234567", "89ab", "cd", "ef") if digits[16] in v)
    choices = ({12: c, 16: variant}.get(i, HEX) for i, c in enumerate(digits))
    ranked, lettered = among_peers(value, [c if c in "-{}" else next(choices) for c in value])
    return ranked._replace(visible=bytes([int(digits[12], 16), int(variant[0], 16), lettered]))
