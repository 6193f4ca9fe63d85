"""`prose`."""

import re
from itertools import groupby

from .ranking import digest, numeral
from .text import LINE_OF, choices_of, visible_of

_STAYS = "[\x00-\x1f\x7f-\x9f\U0001f000-\U0001faff\U0001fc00-\U0001fffd\U000e0020-\U000e007f]"


def cut(value):
    """The pieces: for each, the indexes of its places, and its Ranked."""
    classes = choices_of(re.sub(_STAYS, lambda c: c[0] if c[0] in LINE_OF else "©", value))
    layout = digest(visible_of(classes))
    before, total = {}, 0
    for at, choices in enumerate(classes):
        if len(choices) > 1:
            before[at] = total
            total += (len(choices) - 1).bit_length()
    count = -(-total // 512)
    pieces = []
    for number, group in groupby(before, lambda at: count * before[at] // total):
        places = list(group)
        ranked = numeral([value[at] for at in places], [classes[at] for at in places])
        pieces.append((places, ranked._replace(visible=layout + number.to_bytes(4, "big"))))
    return pieces


def convert(value, permute):
    """The value with each piece's rank replaced by permute(ranked)."""
    characters = list(value)
    for places, ranked in cut(value):
        for at, c in zip(places, ranked.unrank(permute(ranked)), strict=True):
            characters[at] = c
    return "".join(characters)
