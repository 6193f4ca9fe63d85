"""The layouts in which a text might be a date. The library judges which of them it is."""

import re
from collections.abc import Iterator
from itertools import product

_TIME = re.compile(
    r"(?P<hour>\d\d?):\d\d(?P<seconds>:\d\d(?P<fraction>[.,]\d+)?)?"
    r"(?P<half> ?[AaPp][Mm])?(?P<offset> ?(?:Z|[-+]\d\d(?::?\d\d)?)$)?"
)
_FIELD = re.compile(r"\d+|(?!UTC|GMT)[A-Za-z]{3,9}")
_LITERALS = re.compile(r"(?:[\W_T年月日년월일]|UTC|GMT)*")


def _time_layouts(time: re.Match[str]) -> list[str]:
    rest = ":%M" + ":%S" * bool(time["seconds"])
    rest += time["fraction"][0] + "%f" if time["fraction"] else ""
    for group, field in ("half", "%p"), ("offset", "%z"):
        rest += " " * time[group].startswith(" ") + field if time[group] else ""
    return [hour + rest for hour in (("%I", "%-I") if time["half"] else ("%H", "%-H"))]


def _orders(fields: list[str], first_mark: str) -> list[str]:
    """The likeliest first: the month leads in the USA, which writes slashes."""
    if len(fields[0]) == 4 and fields[0].isdigit():
        return ["ymd"]
    if first_mark == "/" or fields[0].isalpha():
        return ["mdy", "dmy", "ymd"]
    return ["dmy", "mdy", "ymd"]


def _spellings(letter: str, field: str) -> list[str]:
    if field.isalpha():
        return ["%b", "%B"] if letter == "m" else []
    if letter == "y":
        return {2: ["%y"], 4: ["%Y"]}.get(len(field), [])
    return [f"%{letter}", f"%-{letter}"] if len(field) <= 2 else []


def find_layouts(text: str) -> Iterator[str]:
    if re.fullmatch(r"\d{8}", text):
        yield "%Y%m%d"
    elif re.fullmatch(r"\d{14}", text):
        yield "%Y%m%d%H%M%S"
    # The colon in 05/Mar/2024:14:30:00 is no part of the time.
    time = _TIME.search(text, found.end() if (found := re.search(r"\d{4}:", text)) else 0)
    date = text[: time.start()] + "\0" + text[time.end() :] if time else text
    fields, literals = _FIELD.findall(date), _FIELD.split(date)
    if len(fields) != 3 or not _LITERALS.fullmatch("".join(literals)) or "%" in text:
        return
    for order in _orders(fields, literals[1]):
        for spelled in product(*map(_spellings, order, fields)):
            layout = "".join(map(str.__add__, literals, (*spelled, "")))
            for time_layout in _time_layouts(time) if time else [""]:
                yield layout.replace("\0", time_layout)
