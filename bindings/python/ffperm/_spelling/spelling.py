"""What spelling a column gives."""

from collections.abc import Callable
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._info import Sides
from .._kinds import Column
from .._strings import Mask, Strings

# Takes the results of the rows where the flat mask is set, and makes nulls of the others.
Rebuild: TypeAlias = Callable[[list[Strings], Mask | None], Any]


class Spelling(NamedTuple):
    chunks: list[Strings]  # the rows that are not null
    rebuild: Rebuild
    # Whether the texts, and the results, are in the spelling of the cipher's `typed_spec`.
    typed: bool = False
    typed_results: bool = False
    unfit: Mask | None = None  # the texts whose tokens might not fit the type
    drops_detail: bool = False  # whether a time of day or a fraction stays out of the texts


UNFIT = "a token of as many digits might not fit 64 bits: use strings, decimals or the format int"


def wrong_format(column: Column, sides: Sides, holds: str, remedy: str) -> TypeError:
    return TypeError(f"{column.name} must not be {holds}, under {sides.reader.format}: {remedy}")


def filled(values: NDArray[Any], present: Mask | None) -> NDArray[Any]:
    """The rows that are not null, flat."""
    return values.reshape(-1) if present is None else values[present]


def spread(results: NDArray[Any], present: Mask | None, shape: tuple[int, ...]) -> NDArray[Any]:
    """Undoes `filled` for a flat mask, with zeros for nulls."""
    if present is None:
        return results.reshape(shape)
    rows = np.zeros(present.size, results.dtype)
    rows[present] = results
    return rows.reshape(shape)


def fixed_width(table: NDArray[Any], width: int) -> Strings:
    data = np.ascontiguousarray(table).view(np.uint8).reshape(-1)
    return Strings(data, np.arange(0, data.size + 1, width, dtype=np.int64))
