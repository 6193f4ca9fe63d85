"""The calls of a Key on columns of integers."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _native
from .._core.arguments import WORD_RANGE, is_integer, range_error
from .._core.errors import Error
from .adapters import open_integers
from .integers import IntArray, WideCodec, check_range, result_dtype, to_steps, to_words
from .pairing import broadcast, flat_mask, open_steps, repeated, row_steps, string_tweaks
from .slices import among_nulls, in_slices
from .strings import Strings

# Takes flat rows, their steps (one, or one a row) and their tweaks (None, or one a row).
_Call = Callable[[IntArray, IntArray, Strings | None], IntArray]


def iterate(key: _native.Key, n: int, decrypt: bool, x: Any, m: Any, tweaks: Any) -> Any:
    return _map(x, m, tweaks, n, partial(_iterate_rows, key, n, decrypt))


def rekey(key: _native.Key, to: _native.Key, n: int, y: Any, m: int) -> Any:
    def run(values: IntArray, _steps: IntArray, _tweaks: Strings | None) -> IntArray:
        check_range(values, n)
        codec = WideCodec(n)

        def part(rows: slice) -> NDArray[np.uint8]:
            data = codec.encode(values[rows])
            key.rekey(to, data, codec.width, m, data)
            return data

        return codec.gather(values.size, part)

    return _map(y, m, None, n, run)


def orbit(key: _native.Key, n: int, x: int, count: int, start: int, step: int) -> IntArray:
    if n <= WORD_RANGE and abs(start) + (count + 1) * abs(step) < WORD_RANGE // 2:
        out = np.empty(count, np.uint64)
        in_slices(
            count, lambda rows: key.orbit_words(x, start + rows.start * step, step, out[rows])
        )
        return out
    codec = WideCodec(n)

    def part(rows: slice) -> NDArray[np.uint8]:
        data = codec.empty(rows.stop - rows.start)
        key.orbit_wide(x.to_bytes(codec.width, "big"), start + rows.start * step, step, data)
        return data

    return codec.gather(count, part)


def _map(x: Any, m: Any, tweaks: Any, n: int, call: _Call) -> Any:
    """Applies a call whose results are in [0, n). x and m broadcast against each other."""
    column, each_m = open_integers(x, "x"), open_steps(x, m, tweaks)
    numbers = column.integers()
    model, shape = broadcast(column, each_m)
    flat, present = repeated(numbers, shape), flat_mask(model.present, shape)
    steps, each = row_steps(each_m, shape, present), string_tweaks(tweaks, shape, present)
    if present is not None:
        flat, steps = flat[present], steps if steps.size == 1 else steps[present]
    with among_nulls(present):
        results = call(flat, steps, each)
    # One int has no type of its own to give to an array of results.
    dtype = result_dtype(np.dtype(np.uint64) if is_integer(x) else numbers.dtype, n)
    if results.dtype == np.uint64 and dtype == np.int64:
        results = results.view(dtype)
    rows = results.astype(dtype, copy=False)
    if present is not None:
        rows = np.zeros(present.size, dtype)
        rows[present] = results
    left = None if present is None else present.reshape(shape)
    return model.wrap(model.with_integers(rows.reshape(shape), left))


def _part_of(steps: IntArray, tweaks: Strings | None, rows: slice) -> tuple[Any, Strings | None]:
    return steps if steps.size == 1 else steps[rows], None if tweaks is None else tweaks.part(rows)


def _iterate_rows(
    key: _native.Key, n: int, decrypt: bool, values: IntArray, m: IntArray, tweaks: Strings | None
) -> IntArray:
    small_steps = to_steps(m)
    if n <= WORD_RANGE and small_steps is not None:
        return _iterate_words(key, n, decrypt, values, small_steps, tweaks)
    check_range(values, n)
    codec = WideCodec(n)

    def part(rows: slice) -> NDArray[np.uint8]:
        data = codec.encode(values[rows])
        steps, tweaked = _part_of(m, tweaks, rows)
        key.iterate_wide(decrypt, data, codec.width, steps.tolist(), tweaked, data)
        return data

    return codec.gather(values.size, part)


def _iterate_words(
    key: _native.Key, n: int, decrypt: bool, values: IntArray, m: IntArray, tweaks: Strings | None
) -> IntArray:
    # The library checks the range. A negative value reaches it as a word of 2^63 or more.
    if values.dtype == object or (values.dtype.kind == "i" and n > WORD_RANGE // 2):
        check_range(values, n)
    words, out = to_words(values), np.empty(values.size, np.uint64)
    try:
        in_slices(
            values.size,
            lambda rows: key.iterate_words(
                decrypt, words[rows], *_part_of(m, tweaks, rows), out[rows]
            ),
        )
    except Error as error:
        if error.index is not None and not 0 <= int(values[error.index]) < n:
            raise range_error(int(values[error.index]), error.index) from None
        raise
    return out
