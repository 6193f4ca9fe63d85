"""Prefixes, such as the "Patient/" of a reference, which stay while the rest is converted."""

from collections.abc import Sequence

import numpy as np

from .. import _scan
from .._arrays.strings import Offsets, Strings


def prefix_sizes(cells: Strings, prefixes: Sequence[str]) -> Offsets:
    """The bytes of each cell up to the end of its longest prefix, or 0 if it has none."""
    data, cell_starts, cell_ends = cells.spans()
    starts, _ = _scan.strip(cells.spans())
    sizes = np.zeros(cells.rows, np.int64)
    for prefix in sorted((prefix.encode() for prefix in prefixes), key=len):
        ends = np.minimum(starts + len(prefix), cell_ends)
        found = _scan.among((data, starts, ends), Strings.of([prefix]).spans(), False)
        sizes[found] = (ends - cell_starts)[found]
    return sizes


def remove_prefixes(cells: Strings, sizes: Offsets) -> Strings:
    data, starts, ends = cells.spans()
    return Strings.joined((data, starts + sizes, ends))


def restore_prefixes(cells: Strings, sizes: Offsets, results: Strings) -> Strings:
    """Each of `results` after the prefix of its cell."""
    data, starts, _ = cells.spans()
    return Strings.joined((data, starts, starts + sizes), results.spans())
