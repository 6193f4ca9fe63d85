"""`phone`."""

import re
import string

from .ranking import numeral, options_of, parameters_of

_COUNTRY = "[17]|2[07]|3[0-469]|4[013-9]|5[1-8]|6[0-6]|8[1246]|9[0-58]|[2-9][0-9][0-9]"


def read(value, text):
    options = options_of(text, keep_first=0)
    main, *extension = (re.sub("[^0-9]", "", part) for part in re.split("(?i)x", value))
    prefix = "" if re.match(r"[^0-9]*\+", value) else "00" if re.match("00[1-9]", main) else None
    country = "" if prefix is None else re.match(_COUNTRY, main[len(prefix) :])[0]
    number = main[len(prefix or "") + len(country) :].lstrip("0") + "".join(extension)
    places = [at for at, c in enumerate(value) if c in string.digits][-len(number) :]
    choices = dict.fromkeys(places[options["keep_first"] :], string.digits)
    if not options["keep_first"]:
        choices[places[0]] = "123456789"
    ranked = numeral(value, [choices.get(at, c) for at, c in enumerate(value)])
    visible = f"{country}{'x' * len(''.join(extension))}:{number[: options['keep_first']]}"
    return ranked._replace(visible=visible.encode(), parameters=parameters_of(options))
