"""Running a batch a slice at a time, so that Ctrl-C is seen between slices."""

from collections.abc import Callable
from time import perf_counter
from typing import TypeVar

from ._errors import Error

_Result = TypeVar("_Result")

_FIRST_SIZE = 16  # rows; a row of the widest domain can take milliseconds
_MOST_GROWTH = 32  # from one slice to the next, in case the first rows were unusually quick
_SECONDS_A_SLICE = 0.05  # too short for a person to notice


def in_slices(count: int, call: Callable[[slice], _Result]) -> list[_Result]:
    """The results of `call` on consecutive slices of range(count); it runs at least once.

    A row takes from nanoseconds to milliseconds, so each slice is sized by the time of the last.
    The index of an Error is made to count from the start of the batch.
    """
    results = []
    start, size = 0, _FIRST_SIZE
    while True:
        stop = min(count, start + size)
        began = perf_counter()
        try:
            results.append(call(slice(start, stop)))
        except Error as error:
            if error.index is None:
                raise
            raise Error(error.reason, start + error.index, error.position) from None
        if stop == count:
            return results
        elapsed = max(perf_counter() - began, _SECONDS_A_SLICE / _MOST_GROWTH)
        start, size = stop, max(1, int(size * _SECONDS_A_SLICE / elapsed))
