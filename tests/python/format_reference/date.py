"""`date`."""

import datetime
import re

from .ranking import Ranked


def write_date(date, layout):
    fields = {"%Y": f"{date.year:04}", "%m": f"{date.month:02}", "%d": f"{date.day:02}"}
    fields |= {"%-m": str(date.month), "%-d": str(date.day), "%%": "%"}
    return re.sub("%-?.", lambda match: fields[match[0]], layout)


def read(value, options):
    bounds, _, layout = options.partition(",layout=")
    layout = layout or "%Y-%m-%d"
    first, last = map(datetime.date.fromisoformat, bounds.split(".."))
    date = datetime.datetime.strptime(value, re.sub("%-(?=[md])", "%", layout)).date()

    def unrank(rank):
        return write_date(first + datetime.timedelta(rank), layout)

    return Ranked((last - first).days + 1, (date - first).days, unrank, b"", bounds)
