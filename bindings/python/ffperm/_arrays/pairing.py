"""Pairing each value with its m and its tweak."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .._core.arguments import is_instance
from .._core.errors import Error
from .adapters import open_column, open_integers
from .column import Column, wrong_contents
from .integers import IntArray
from .lists import OneInteger
from .strings import Mask, Strings
from .values import Values, joined


def open_steps(values: Any, m: Any, tweaks: Any) -> Column:
    """Rows pair up by position, where a pandas user would expect them to pair up by label."""
    for name, other in ("m", m), ("tweaks", tweaks):
        are_labelled = all(is_instance(each, "pandas", "Series") for each in (values, other))
        if are_labelled and not values.index.equals(other.index):
            raise Error(
                f"the index of {name} differs from that of the values: reindex it, or pass its "
                ".array to pair the rows by position"
            )
    return open_integers(m, "m")


def broadcast(x: Column, m: Column) -> tuple[Column, tuple[int, ...]]:
    """For integers: the column whose kind and nulls the result has, and the result's shape."""
    model = m if isinstance(x, OneInteger) else x
    try:
        shape = np.broadcast_shapes(x.shape, m.shape) if m.shape else x.shape
    except ValueError:
        shape = None
    if shape is None or (shape != model.shape and not model.broadcasts):
        raise Error(f"m has the shape {m.shape}, and the values {x.shape}")
    return model, shape


def repeated(array: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    """Broadcast to the shape, and then flat."""
    return (array if array.shape == shape else np.broadcast_to(array, shape)).reshape(-1)


def flat_mask(mask: Mask | None, shape: tuple[int, ...]) -> Mask | None:
    return None if mask is None else repeated(mask, shape)


def require_beside(needed: Mask | None, given: Mask | None, name: str) -> None:
    """Refuses a null in a row that has a value. A mask of None is set everywhere."""
    if given is not None:
        missing = ~given if needed is None else needed & ~given
        if missing.any():
            raise Error(f"{name} is null, but the value is not", int(np.argmax(missing)))


def row_steps(m: Column, shape: tuple[int, ...], present: Mask | None) -> IntArray:
    """One step for all rows, or one for each."""
    steps = m.integers()
    require_beside(present, flat_mask(m.present, shape), "m")
    return steps.reshape(-1) if steps.size == 1 else repeated(steps, shape)


def open_tweaks(tweaks: Any, shape: tuple[int, ...]) -> Column:
    """A flat column pairs with rows in C order; one of several dimensions must have their shape."""
    column = open_column(tweaks, "tweaks", "a column of strings")
    if len(column.shape) > 1 and column.shape != shape:
        raise Error(f"tweaks has the shape {column.shape}, and the values {shape}")
    if math.prod(column.shape) != math.prod(shape):
        raise Error(f"there are {math.prod(column.shape)} tweaks for {math.prod(shape)} values")
    return column


def string_chunks(column: Column, allow_bytes: bool = False) -> list[Values]:
    chunks = column.chunks(allow_bytes)
    are_strings = chunks[0].type.is_text or (allow_bytes and column.has_plain_uuids)
    if not are_strings and 0 not in column.shape:
        first = 0 if column.present is None else int(np.argmax(column.present))
        raise wrong_contents(column.name, "strings", f"{chunks[0].type.noun} (index {first})")
    return chunks


def string_tweaks(tweaks: Any, shape: tuple[int, ...], present: Mask | None) -> Strings | None:
    """For a Key or FF1: the tweaks of the rows where the flat mask is set."""
    if tweaks is None:
        return None
    values = joined(string_chunks(open_tweaks(tweaks, shape), allow_bytes=True))
    require_beside(present, values.present, "the tweak")
    return values.strings() if present is None else values.strings().select(present)
