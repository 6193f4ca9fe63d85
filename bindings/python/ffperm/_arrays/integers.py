"""Integers, of any size or dtype, as the C API takes them: words, or big-endian bytes."""

from collections.abc import Callable
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from .._core.arguments import WORD_RANGE, byte_length, range_error, split_integers
from .slices import in_slices

# An integer dtype, or objects that are all ints.
IntArray: TypeAlias = NDArray[Any]


def check_range(values: IntArray, n: int) -> None:
    """Names the first of the flat values that is not in [0, n)."""
    if values.size == 0:
        return
    signed = values.dtype.kind != "u"
    if (signed and int(values.min()) < 0) or int(values.max()) >= n:
        last = n - 1 if values.dtype == object else min(n - 1, int(np.iinfo(values.dtype).max))
        limit = np.array(last, values.dtype)
        index = int(np.argmax((values < 0) | (values > limit)))
        raise range_error(int(values[index]), index)


def to_words(values: IntArray) -> NDArray[np.uint64]:
    """Flat values modulo 2^64, without a copy where their layout allows."""
    if values.dtype == np.int64:
        values = values.view(np.uint64)
    return np.require(values, np.uint64, ["C", "A"])


def to_steps(steps: IntArray) -> NDArray[np.int64] | None:
    """Flat steps as int64, or None if one does not fit."""
    fits = steps.size == 0 or steps.dtype.kind == "i"
    if fits or (int(steps.min()) >= -(2**63) and int(steps.max()) < 2**63):
        return np.require(steps, np.int64, ["C", "A"])
    return None


class WideCodec:
    """Flat values in [0, n) to rows of big-endian bytes, and back."""

    def __init__(self, n: int) -> None:
        self._words = n <= WORD_RANGE
        self.width = 8 if self._words else byte_length(n - 1)

    def empty(self, count: int) -> NDArray[np.uint8]:
        return np.empty((count, self.width), np.uint8)

    def encode(self, values: IntArray) -> NDArray[np.uint8]:
        if self._words:
            return values.astype(">u8").view(np.uint8).reshape(-1, 8)
        data = bytearray().join(value.to_bytes(self.width, "big") for value in values.tolist())
        return np.frombuffer(data, np.uint8).reshape(-1, self.width)

    def gather(self, count: int, part: Callable[[slice], NDArray[np.uint8]]) -> IntArray:
        """The `count` values whose bytes `part` gives, a slice at a time."""
        out = np.empty(count, np.uint64 if self._words else object)

        def fill(rows: slice) -> None:
            data = part(rows).reshape(-1)
            out[rows] = (
                data.view(">u8") if self._words else split_integers(data.tobytes(), self.width)
            )

        in_slices(count, fill)
        return out


@lru_cache(maxsize=64)
def result_dtype(given: np.dtype[Any], n: int) -> np.dtype[Any]:
    """The dtype that came in, if it holds [0, n); else a 64-bit one that does; else objects."""
    if given.kind in "iu":
        for dtype in given.newbyteorder("="), *map(np.dtype, (f"{given.kind}8", "u8")):
            if n - 1 <= int(np.iinfo(dtype).max):
                return dtype
    return np.dtype(object)
