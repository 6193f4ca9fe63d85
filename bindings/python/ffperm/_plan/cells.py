"""What a container hands over: the cells that it found."""

from collections.abc import Callable
from typing import Any, NamedTuple

from .._arrays.strings import Offsets
from .names import Path


class Cells(NamedTuple):
    """The values of one column or field, in a batch of rows."""

    path: Path
    values: Any  # Strings, Numerals, or a flat column of Arrow, pandas or Polars
    rows: Offsets  # the row of each value in the batch, ascending. Items of a list share one
    # Takes a value's index, and words its place for a message, as in 'line 3, column "card"'.
    # None in a frame, where an Error has the row as its index.
    describe_place: Callable[[int], str] | None = None
