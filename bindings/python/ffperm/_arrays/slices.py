"""Running a batch a slice at a time, so that Ctrl-C is seen between slices."""

from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, contextmanager
from time import perf_counter
from typing import TypeVar

import numpy as np

from .._core.errors import Error
from .strings import Mask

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
        with rows_from(start):
            results.append(call(slice(start, stop)))
        if stop == count:
            return results
        elapsed = max(perf_counter() - began, _SECONDS_A_SLICE / _MOST_GROWTH)
        start, size = stop, max(1, int(size * _SECONDS_A_SLICE / elapsed))


@contextmanager
def reindexed(index_of: Callable[[int], int]) -> Iterator[None]:
    """Passes the index of an Error through `index_of`."""
    try:
        yield
    except Error as error:
        if error.index is None:
            raise
        raise Error(error.reason, index_of(error.index), error.position) from None


def rows_from(first: int) -> AbstractContextManager[None]:
    """For a call on the rows from `first` on, makes an Error's index count the earlier ones."""
    return reindexed(lambda index: first + index)


def among_nulls(present: Mask | None) -> AbstractContextManager[None]:
    """For a call on the rows that are not null, makes an Error's index count the nulls."""
    return reindexed(lambda at: at if present is None else int(np.flatnonzero(present)[at]))
