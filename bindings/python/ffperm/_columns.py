"""Running a batch over a column of any kind: around its nulls, with an m and a tweak a row."""

import math
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._arguments import is_integer
from ._decimals import from_decimal, to_decimal
from ._errors import Error
from ._integers import IntArray, result_dtype
from ._kinds import Column, OneInteger, open_column, require_aligned
from ._slices import in_slices
from ._strings import Mask, Strings, StringsBuilder, concatenate

# Each takes flat rows, their steps (one, or one a row) and their tweaks (None, or one a row).
IntegerCall = Callable[[IntArray, IntArray, Strings | None], IntArray]
StringCall = Callable[[Strings, IntArray, Strings | None], Strings]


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
    """Makes an Error's index count the nulls, and `first` rows that are not, before its batch."""
    try:
        yield
    except Error as error:
        if error.index is None:
            raise
        index = first + error.index
        index = index if present is None else int(np.flatnonzero(present)[index])
        raise Error(error.reason, index, error.position) from None


def _run_integers(
    x: Column, m: Column, tweaks: Any, bounds: tuple[int, int], call: IntegerCall
) -> Any:
    model = m if isinstance(x, OneInteger) else x  # whose kind and nulls the result has
    values = x.integers()
    try:
        shape = np.broadcast_shapes(x.shape, m.shape) if m.shape else x.shape
    except ValueError:
        shape = None
    if shape is None or (shape != model.shape and not model.broadcasts):
        raise Error(f"m has the shape {m.shape}, and the values {x.shape}")
    _require_same_shape(tweaks, shape, "tweaks")
    flat, present = _broadcast(values, shape), _flat(model.present, shape)
    steps, each = _row_steps(m, shape, present), row_tweaks(tweaks, flat.size, present)
    with _counting_nulls(present):
        results = call(flat if present is None else flat[present], steps, each)
    dtype = result_dtype(
        values.dtype if model is x else np.dtype(np.uint64), bounds[1] + 1, bounds[0]
    )
    if results.dtype == np.uint64 and dtype == np.int64:
        results = results.view(dtype)
    if present is None:
        return model.wrap(
            model.with_integers(results.astype(dtype, copy=False).reshape(shape), None)
        )
    spread = np.zeros(flat.size, dtype)
    spread[present] = results
    return model.wrap(model.with_integers(spread.reshape(shape), present.reshape(shape)))


def _steps_beside(values: Any, m: Any, tweaks: Any) -> Column:
    require_aligned(values, m, "m")
    require_aligned(values, tweaks, "tweaks")
    return _integer_column(m, "m")


def map_integers(x: Any, m: Any, tweaks: Any, n: int, call: IntegerCall) -> Any:
    """Applies a call whose results are in [0, n). x and m broadcast against each other."""
    values, steps = _integer_column(x, "x"), _steps_beside(x, m, tweaks)
    return _run_integers(values, steps, tweaks, (0, n - 1), call)


def _run_strings(values: Column, m: Column, tweaks: Any, call: StringCall) -> Any:
    chunks = values.strings(allow_bytes=False)
    count, step_count = math.prod(values.shape), math.prod(m.shape)
    if step_count not in (1, count):
        raise Error(f"there are {step_count} steps for {count} values")
    present = _flat(values.present, values.shape)
    steps = _row_steps(m, m.shape if step_count == count else (*m.shape, count), present)
    each = row_tweaks(tweaks, count, present)
    results, first = [], 0
    for texts in chunks:
        with _counting_nulls(present, first):
            rows = slice(first, first + texts.rows)
            results.append(_run_chunk(texts, *part_of(steps, each, rows), call))
        first = rows.stop
    return values.wrap(values.with_strings(results))


def _run_chunk(
    texts: Strings, steps: IntArray, tweaks: Strings | None, call: StringCall
) -> Strings:
    out = StringsBuilder(texts.rows, texts.size, texts.offsets.dtype)
    in_slices(
        texts.rows, lambda rows: out.append(call(texts.part(rows), *part_of(steps, tweaks, rows)))
    )
    return out.finish()


def in_text_slices(
    call: Callable[[Strings, IntArray, Strings | None, Mask | None], Strings],
    texts: Strings,
    steps: IntArray,
    tweaks: Strings | None,
    refused: Mask | None,
) -> Strings:
    out = StringsBuilder(texts.rows, texts.size, texts.offsets.dtype)

    def run(rows: slice) -> None:
        flags = None if refused is None else refused[rows]
        out.append(call(texts.part(rows), *part_of(steps, tweaks, rows), flags))

    in_slices(texts.rows, run)
    return out.finish()


def map_strings(values: Any, m: Any, tweaks: Any, call: StringCall) -> Any:
    """Applies a call to a column of strings, a slice at a time."""
    return map_numbers(values, m, tweaks, call, None)


def map_numbers(
    values: Any, m: Any, tweaks: Any, call: StringCall, bounds: tuple[int, int] | None
) -> Any:
    """As `map_strings`. With the bounds of an `int` format, it also takes integers, as integers."""
    if bounds is not None and is_integer(values):
        column = _integer_column(values, "the values")
    else:
        column = open_column(values, "the values", "a column of strings")
    steps = _steps_beside(values, m, tweaks)
    if bounds is None or not column.holds_integers():
        _require_same_shape(m, column.shape, "m")
        _require_same_shape(tweaks, column.shape, "tweaks")
        return _run_strings(column, steps, tweaks, call)
    low, high = bounds
    dtype = result_dtype(np.dtype(np.int64), high + 1, low)

    def as_text(numbers: IntArray, row_steps: IntArray, each: Strings | None) -> IntArray:
        def part(rows: slice) -> IntArray:
            texts = to_decimal(numbers[rows], low, high)
            return from_decimal(call(texts, *part_of(row_steps, each, rows)), dtype)

        return np.concatenate(in_slices(numbers.size, part))

    return _run_integers(column, steps, tweaks, bounds, as_text)
