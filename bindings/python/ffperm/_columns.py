"""Taking batches as the kinds that users hold, and giving the same kind back."""

from collections.abc import Callable
from typing import Any

import numpy as np

from . import _native
from ._arguments import integer, is_integer, wrong_type
from ._errors import Error
from ._integers import IntArray, result_dtype
from ._slices import in_slices
from ._strings import Strings, concatenate

# Each takes flat rows, their steps (one, or one a row) and their tweaks (None, or one a row).
IntegerCall = Callable[[IntArray, IntArray, Strings | None], IntArray]
StringCall = Callable[[Strings, IntArray, Strings | None], Strings]


def integer_array(values: Any, name: str) -> IntArray:
    """An array of the same shape, of an integer dtype or of ints."""
    if is_integer(values):
        return np.array(int(values), object)
    if isinstance(values, np.ndarray):
        if values.dtype.kind in "iu":
            return np.asarray(values)
        if values.dtype != object:
            raise TypeError(f"{name} must hold integers, not {values.dtype.name}")
        return integer_array(values.reshape(-1).tolist(), name).reshape(values.shape)
    if isinstance(values, list | tuple | range):
        return np.array([integer(value, name, i) for i, value in enumerate(values)], object)
    raise wrong_type(name, "an integer or a column of them", values)


def _packed(values: Any, name: str, allow_bytes: bool) -> Strings:
    if isinstance(values, np.ndarray):
        values = values.reshape(-1).tolist()
    if not isinstance(values, list | tuple):
        raise wrong_type(name, "a column of strings", values)
    return Strings(*_native.pack(list(values), allow_bytes))


def row_tweaks(tweaks: Any, count: int) -> Strings | None:
    if tweaks is None:
        return None
    packed = _packed(tweaks, "tweaks", allow_bytes=True)
    if packed.rows != count:
        raise Error(f"there are {packed.rows} tweaks for {count} values")
    return packed


def _row_steps(steps: IntArray, shape: tuple[int, ...]) -> IntArray:
    return steps.reshape(-1) if steps.size == 1 else np.broadcast_to(steps, shape).reshape(-1)


def part_of(
    steps: IntArray, tweaks: Strings | None, rows: slice
) -> tuple[IntArray, Strings | None]:
    """The steps and tweaks of some rows."""
    return steps if steps.size == 1 else steps[rows], None if tweaks is None else tweaks.part(rows)


def map_integers(x: Any, m: Any, tweaks: Any, n: int, call: IntegerCall) -> Any:
    """Applies a call whose results are in [0, n). x and m broadcast against each other."""
    values, steps = integer_array(x, "x"), integer_array(m, "m")
    try:
        shape = np.broadcast_shapes(values.shape, steps.shape)
    except ValueError:
        raise Error(f"m has the shape {steps.shape}, and the values {values.shape}") from None
    flat = np.broadcast_to(values, shape).reshape(-1)
    result = call(flat, _row_steps(steps, shape), row_tweaks(tweaks, flat.size)).reshape(shape)
    model = m if is_integer(x) else x
    if not isinstance(model, np.ndarray):
        return result.tolist()
    dtype = result_dtype(np.dtype(np.uint64) if is_integer(x) else model.dtype, n)
    return result.view(dtype) if dtype == np.int64 else result.astype(dtype, copy=False)


def map_strings(values: Any, m: Any, tweaks: Any, call: StringCall) -> Any:
    """Applies a call to a column of strings, a slice at a time."""
    texts = _packed(values, "the values", allow_bytes=False)
    steps = integer_array(m, "m").reshape(-1)
    if steps.size not in (1, texts.rows):
        raise Error(f"there are {steps.size} steps for {texts.rows} values")
    packed_tweaks = row_tweaks(tweaks, texts.rows)
    parts = in_slices(
        texts.rows, lambda rows: call(texts.part(rows), *part_of(steps, packed_tweaks, rows))
    )
    result = _native.unpack(concatenate(parts))
    if isinstance(values, np.ndarray):
        dtype = str if values.dtype.kind == "U" else values.dtype
        return np.array(result, dtype).reshape(values.shape)
    return result
