"""`iban`."""

import re
import string

from .ranking import numeral, options_of, parameters_of


def read(value, text):
    options = options_of(text, keep_first=0)
    compact = re.sub("[^A-Z0-9]", "", value.upper())
    compact = compact[:2] + "00" + compact[4:]
    classes = [
        c
        if at < 4 + options["keep_first"]
        else string.digits
        if c.isdigit()
        else string.ascii_uppercase
        for at, c in enumerate(compact)
    ]
    ranked = numeral(compact, classes)

    def unrank(rank):
        bare = ranked.unrank(rank)
        check = 98 - int("".join(str(int(c, 36)) for c in bare[4:] + bare[:4])) % 97
        new = iter(f"{bare[:2]}{check:02}{bare[4:]}")
        return re.sub(
            "[A-Za-z0-9]", lambda old: next(new).lower() if old[0].islower() else next(new), value
        )

    visible = ranked.unrank(0).encode()
    return ranked._replace(unrank=unrank, visible=visible, parameters=parameters_of(options))
