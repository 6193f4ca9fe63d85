"""Running a batch over a column of any kind: around its nulls, with an m and a tweak a row."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import is_integer
from ._errors import Error
from ._integers import IntArray, result_dtype
from ._kinds import BroadcastIntegers, Column, OneInteger, open_column, require_aligned
from ._slices import in_slices
from ._spelling.spelling import UNFIT, Spelling, spread
from ._strings import Mask, Strings, StringsBuilder, concatenate

# Each takes flat rows, their steps (one, or one a row) and their tweaks (None, or one a row).
IntegerCall = Callable[[IntArray, IntArray, Strings | None], IntArray]
StringCall = Callable[[Strings, IntArray, Strings | None], Strings]
# The same, with None or else a flag for each row, which the call sets if it refuses the row.
LenientCall = Callable[[Strings, IntArray, Strings | None, Mask | None], Strings]


def _integer_column(values: Any, name: str) -> Column:
    if is_integer(values):
        return OneInteger(int(values), name)
    return open_column(values, name, "an integer or a column of them")


def integer_array(values: Any, name: str) -> IntArray:
    """An array of the same shape, of an integer dtype or of ints. A null is refused."""
    column = _integer_column(values, name)
    if column.present is not None:
        raise TypeError(f"{name} must be an integer, not null (index {np.argmin(column.present)})")
    return column.integers()


def _require_beside(needed: Mask | None, given: Mask | None, name: str) -> None:
    """Refuses a null beside a value. A mask of None is set everywhere."""
    if given is not None:
        missing = ~given if needed is None else needed & ~given
        if missing.any():
            raise Error(f"{name} is null, but the value is not", int(np.argmax(missing)))


def _require_same_shape(other: Any, shape: tuple[int, ...], name: str) -> None:
    """A flat column pairs with rows in C order; one of several dimensions must have their shape."""
    if isinstance(other, np.ndarray) and other.ndim > 1 and other.shape != shape:
        raise Error(f"{name} has the shape {other.shape}, and the values {shape}")


def row_tweaks(tweaks: Any, count: int, present: Mask | None = None) -> Strings | None:
    """The tweaks of `count` rows, or of those where `present` is set."""
    if tweaks is None:
        return None
    column = open_column(tweaks, "tweaks", "a column of strings")
    packed = concatenate(column.strings(allow_bytes=True))
    if math.prod(column.shape) != count:
        raise Error(f"there are {math.prod(column.shape)} tweaks for {count} values")
    given = _flat(column.present, column.shape)
    _require_beside(present, given, "the tweak")
    if present is None:
        return packed
    return packed.select(present if given is None else present[given])


def _broadcast(array: NDArray[Any], shape: tuple[int, ...]) -> NDArray[Any]:
    return (array if array.shape == shape else np.broadcast_to(array, shape)).reshape(-1)


def _flat(mask: Mask | None, shape: tuple[int, ...]) -> Mask | None:
    return None if mask is None else _broadcast(mask, shape)


def _row_steps(m: Column, shape: tuple[int, ...], present: Mask | None) -> IntArray:
    steps = m.integers()
    _require_beside(present, _flat(m.present, shape), "m")
    if steps.size == 1:
        return steps.reshape(-1)
    steps = _broadcast(steps, shape)
    return steps if present is None else steps[present]


def part_of(
    steps: IntArray, tweaks: Strings | None, rows: slice
) -> tuple[IntArray, Strings | None]:
    """The steps and tweaks of some rows."""
    return steps if steps.size == 1 else steps[rows], None if tweaks is None else tweaks.part(rows)


@contextmanager
def _counting_nulls(present: Mask | None, first: int = 0) -> Iterator[None]:
    """Turns an Error's index in a batch, which starts at value `first`, into the column's row."""
    try:
        yield
    except Error as error:
        if error.index is None:
            raise
        index = first + error.index
        index = index if present is None else int(np.flatnonzero(present)[index])
        raise Error(error.reason, index, error.position) from None


def steps_beside(values: Any, m: Any, tweaks: Any) -> Column:
    require_aligned(values, m, "m")
    require_aligned(values, tweaks, "tweaks")
    return _integer_column(m, "m")


def map_integers(x: Any, m: Any, tweaks: Any, n: int, call: IntegerCall) -> Any:
    """Applies a call whose results are in [0, n). x and m broadcast against each other."""
    values, each_m = _integer_column(x, "x"), steps_beside(x, m, tweaks)
    column = BroadcastIntegers(values, each_m)
    shape = column.shape
    _require_same_shape(tweaks, shape, "tweaks")
    flat, present = column.integers().reshape(-1), _flat(column.present, shape)
    steps, each = _row_steps(each_m, shape, present), row_tweaks(tweaks, flat.size, present)
    with _counting_nulls(present):
        results = call(flat if present is None else flat[present], steps, each)
    dtype = result_dtype(column.dtype, n)
    if results.dtype == np.uint64 and dtype == np.int64:
        results = results.view(dtype)
    results = spread(results.astype(dtype, copy=False), present, shape)
    return column.wrap(column.with_integers(results, column.shaped(present)))


def map_spelled(
    column: Column, spelling: Spelling, m: Column, tweaks: Any, call: LenientCall, to_null: bool
) -> Any:
    """Applies a call to the texts of a column. A refused row raises, or else becomes a null."""
    count, step_count = math.prod(column.shape), math.prod(m.shape)
    present = _flat(column.present, column.shape)
    _require_same_shape(tweaks, column.shape, "tweaks")
    if isinstance(column, BroadcastIntegers):
        steps = _row_steps(m, column.shape, present)
    elif len(m.shape) > 1 and m.shape != column.shape:
        raise Error(f"m has the shape {m.shape}, and the values {column.shape}")
    elif step_count in (1, count):
        steps = _row_steps(m, m.shape if step_count == count else (*m.shape, count), present)
    else:
        raise Error(f"there are {step_count} steps for {count} values")
    each = row_tweaks(tweaks, count, present)
    refused = np.zeros(sum(texts.rows for texts in spelling.chunks) if to_null else 0, np.bool_)
    results, first = [], 0
    for texts in spelling.chunks:
        rows = slice(first, first + texts.rows)
        with _counting_nulls(present, first):
            if not to_null and spelling.unfit is not None and spelling.unfit.any():
                raise Error(UNFIT, int(np.argmax(spelling.unfit)))
            result = call(texts, *part_of(steps, each, rows), refused[rows] if to_null else None)
        if to_null:
            refused[rows] |= False if spelling.unfit is None else spelling.unfit
            result = result.select(~refused[rows])
        results.append(result)
        first = rows.stop
    if to_null:
        present = np.ones(count, np.bool_) if present is None else present.copy()
        present[present] = ~refused
    return column.wrap(spelling.rebuild(results, present))


def in_text_slices(
    call: LenientCall, texts: Strings, steps: IntArray, tweaks: Strings | None, refused: Mask | None
) -> Strings:
    out = StringsBuilder(texts.rows, texts.size, texts.offsets.dtype)

    def run(rows: slice) -> None:
        flags = None if refused is None else refused[rows]
        out.append(call(texts.part(rows), *part_of(steps, tweaks, rows), flags))

    in_slices(texts.rows, run)
    return out.finish()


def map_strings(values: Any, tweaks: Any, call: StringCall) -> Any:
    """Applies a call that takes no steps to a column of strings, a slice at a time."""
    column = open_column(values, "the values", "a column of strings")

    def sliced(texts: Strings, steps: IntArray, each: Strings | None, _: Mask | None) -> Strings:
        return in_text_slices(lambda *part: call(*part[:3]), texts, steps, each, None)

    spelling = Spelling(column.strings(allow_bytes=False), column.with_strings)
    return map_spelled(column, spelling, steps_beside(values, 1, tweaks), tweaks, sliced, False)
