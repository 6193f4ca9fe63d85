"""`mac`."""

import re

from .ranking import HEX, options_of, parameters_of
from .uuid import among_peers


def read(value, text):
    options = options_of(text, keep_first=0)
    digits = re.sub("[^0-9a-f]", "", value.lower())
    same_flags = "".join(c for c in HEX if int(c, 16) % 4 == int(digits[1], 16) % 4)
    choices = [
        c if at < 2 * options["keep_first"] else same_flags if at == 1 else HEX
        for at, c in enumerate(digits)
    ]
    each = iter(choices)
    ranked, lettered = among_peers(value, [next(each) if c.isalnum() else c for c in value])
    visible = bytes.fromhex("".join(place[0] for place in choices)) + bytes([lettered])
    return ranked._replace(visible=visible, parameters=parameters_of(options))
