"""`phone`."""

import re
import string

from .ranking import numeral, options_of, parameters_of

_COUNTRY = "[17]|2[07]|3[0-469]|4[013-9]|5[1-8]|6[0-6]|8[1246]|9[0-58]|[2-9][0-9][0-9]"


def read(value, text):
    options = options_of(text, keep_first=0, country="")
    home = options.pop("country")
    main, *extension = (re.sub("[^0-9]", "", part) for part in re.split("(?i)x", value))
    exit_code = "" if re.match(r"[^0-9]*\+", value) else "00|011" if home == "1" else "00"
    abroad = re.match(f"(?:{exit_code})({_COUNTRY})", main)
    country, national = (abroad[1], main[abroad.end() :]) if abroad else (home, main)
    trunk = "01" if home and country == "1" else "0"
    number = national.lstrip(trunk) + "".join(extension)
    places = [at for at, c in enumerate(value) if c in string.digits][-len(number) :]
    choices = dict.fromkeys(places[options["keep_first"] :], string.digits)
    if not options["keep_first"]:
        choices[places[0]] = string.digits.lstrip(trunk)
    ranked = numeral(value, [choices.get(at, c) for at, c in enumerate(value)])
    visible = f"{country}{'x' * len(''.join(extension))}:{number[: options['keep_first']]}"
    return ranked._replace(visible=visible.encode(), parameters=parameters_of(options))
