"""`date` and `timestamp`."""

import calendar
import re
from datetime import date, datetime, timedelta

from .ranking import Ranked, spec_number

_FIELD = "%-?."
_PATTERNS = {"Y": r"\d{4}", "b": "[A-Za-z]{3}", "B": "[A-Za-z]+", "f": r"\d+", "z": r"Z|[-+][\d:]+"}
_PATTERNS["p"] = "AM|PM|am|pm"
_ISO = r"(?P<Y>\d+)-(?P<m>\d+)-(?P<d>\d+)[T ](?P<H>\d+):(?P<M>\d+):(?P<S>\d+)(?:[.,]\d+)?(?P<z>.+)?"


def _numbers(moment):
    names = ("year", "month", "day", "hour", "minute", "second")
    found = {key: getattr(moment, name, None) for key, name in zip("YmdHMS", names, strict=True)}
    return {key: n for key, n in found.items() if n is not None} | {"y": moment.year % 100}


def _spell(letter, moment, padded):
    if letter in "bB":
        return calendar.month_name[moment.month][: 3 if letter == "b" else None]
    if letter == "p":
        return "PM" if moment.hour >= 12 else "AM"
    if letter == "I":
        return f"{moment.hour % 12 or 12:0{2 * padded}}"
    return f"{_numbers(moment)[letter]:0{4 if letter == 'Y' else 2 * padded}}"


def write_date(day, layout):
    return re.sub(
        _FIELD, lambda f: "%" if f[0] == "%%" else _spell(f[0][-1], day, len(f[0]) == 2), layout
    )


def _parse(value, layout, first):
    """The local time that a text gives, its offset, and the way to write another in its place."""

    def pattern(part):
        if not re.fullmatch(_FIELD, part) or part == "%%":
            return re.escape(part.replace("%%", "%"))
        digits = r"\d\d" if len(part) == 2 else r"\d\d?"
        return f"(?P<{part[-1]}>{_PATTERNS.get(part[-1], digits)})"

    found = re.fullmatch(
        "".join(map(pattern, re.split(f"({_FIELD})", layout))) if layout else _ISO, value
    )
    fields = {key: text for key, text in found.groupdict().items() if text}
    name = (fields.get("b") or fields.get("B") or "").title()[:3]
    month = list(calendar.month_abbr).index(name) or int(fields["m"])
    year = int(fields["Y"]) if "Y" in fields else first.year // 100 * 100 + int(fields["y"])
    year += 100 * ("y" in fields and (year, month, int(fields["d"])) < first.timetuple()[:3])
    hour = int(fields.get("I", 0)) % 12 + 12 * (fields.get("p", "").upper() == "PM")
    local = timedelta(hours=hour) + datetime(
        year, month, *(int(fields.get(key, 0)) for key in "dHMS")
    )
    zone = fields.get("z", "Z").replace(":", "").replace("Z", "+00").ljust(5, "0")
    offset = timedelta(hours=int(zone[:3]), minutes=int(zone[0] + zone[3:]))

    def write(moment):
        text = value
        for key in sorted(set(fields) - set("fz"), key=found.start, reverse=True):
            new, old = _spell(key, moment, f"%-{key}" not in layout), fields[key]
            new = new.upper() if old.isupper() else new.lower() if old.islower() else new
            text = text[: found.start(key)] + new + text[found.end(key) :]
        return text

    return local, offset, write


def _split(text):
    """What comes before shift and layout, the shift, and the layout."""
    rest, _, layout = text.partition(",layout=")
    start, _, shift = rest.partition(",shift=")
    return start, spec_number(shift or "0"), layout


def read(value, text):
    parameters, shift, layout = _split(text)
    first, last = map(date.fromisoformat, parameters.removesuffix(",keep_year").split(".."))
    local, _, write = _parse(value, layout or "%Y-%m-%d", first)
    visible = ""
    if parameters.endswith("keep_year"):
        visible = str(local.year)
        first, last = max(first, date(local.year, 1, 1)), min(last, date(local.year, 12, 31))

    def unrank(rank):
        return write(datetime.combine(first + timedelta(rank), local.time()))

    n, rank = (last - first).days + 1, (local.date() - first).days
    return Ranked(n, rank, unrank, visible.encode(), parameters, shift)


def read_timestamp(value, text):
    bounds, shift, layout = _split(text)
    low, high = bounds.replace("Z", "").split("..")
    first, last = (
        datetime.fromisoformat(low),
        datetime.fromisoformat(high + "T23:59:59" * (len(high) == 10)),
    )
    local, offset, write = _parse(value, layout, first - timedelta("%z" in layout))
    step = timedelta(days=1) if shift else timedelta(seconds=1)
    rank, rest = divmod(local - offset - first, step)
    return Ranked(
        (last - first - rest) // step + 1,
        rank,
        lambda rank: write(first + rest + rank * step + offset),
        parameters=f"{first.isoformat()}..{last.isoformat()}",
        shift=shift,
    )
