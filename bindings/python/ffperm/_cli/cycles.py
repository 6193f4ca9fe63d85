"""cycles: a key's cycle structure, as a table with bars."""

from argparse import Namespace

from .._core.key import Key
from .._io.atomic_output import print_lines
from .secret_options import secret_of

_BAR_WIDTH = 40


def run(arguments: Namespace) -> None:
    key = Key(secret_of(arguments), arguments.n, arguments.tweak, arguments.shape)
    counts: dict[int, int] = {}
    for length, count in sorted(key.cycle_structure, reverse=True):
        counts[length] = counts.get(length, 0) + count
    rows = [("length", "cycles", "share", "")]
    for length, count in counts.items():
        share = length * count / key.n
        rows.append((f"{length:,}", f"{count:,}", f"{share:.1%}", "#" * round(share * _BAR_WIDTH)))
    widths = [max(len(row[column]) for row in rows) for column in range(3)]
    print_lines("  ".join(map(str.rjust, row, [*widths, 0])).rstrip() for row in rows)
