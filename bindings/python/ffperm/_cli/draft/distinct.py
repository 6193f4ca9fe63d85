"""Counting and comparing sets of values by their smallest hashes, which is a bottom-k sketch."""

from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from ..._arrays.strings import Strings

Hashes: TypeAlias = NDArray[np.uint64]

_MAX_HASHES = 2**15
_MAX_WORDS = 16  # of 8 bytes, at a value's start. The rest counts by its length and last word
_MULTIPLIER = np.uint64(0x9E3779B97F4A7C15)  # 2^64 over the golden ratio
_MASKS = np.array([2 ** (8 * size) - 1 for size in range(9)], np.uint64)


def _mix(hashes: Hashes) -> Hashes:
    hashes = hashes * _MULTIPLIER
    return hashes ^ (hashes >> np.uint64(32))


def hash_values(values: Strings) -> Hashes:
    """The same in every run, so that one input always gives one draft."""
    padded = np.concatenate([values.packed(), np.zeros(8, np.uint8)])
    word_at: Hashes = np.ndarray(padded.size - 7, "<u8", padded, strides=(1,))
    starts, sizes = values.offsets[:-1] - values.offsets[0], np.diff(values.offsets)
    last = word_at[starts + np.maximum(sizes - 8, 0)] & _MASKS[np.minimum(sizes, 8)]
    hashes = _mix(_mix(sizes.astype(np.uint64)) ^ last)
    rows = np.arange(values.rows)
    for offset in range(0, 8 * _MAX_WORDS, 8):
        rows = rows[sizes[rows] > offset + 8]
        if not rows.size:
            break
        hashes[rows] = _mix(hashes[rows] ^ word_at[starts[rows] + offset])
    return _mix(hashes)


class DistinctValues:
    """Has every hash up to a limit, which falls as the set grows."""

    def __init__(self) -> None:
        self._limit = np.uint64(2**64 - 1)
        self._parts = [np.zeros(0, np.uint64)]
        self._unmerged = 0
        self._has_repeats = False

    def add(self, hashes: Hashes) -> None:
        self._parts.append(hashes[hashes <= self._limit])
        self._unmerged += self._parts[-1].size
        if self._unmerged > _MAX_HASHES:
            self._merge()

    def _merge(self) -> Hashes:
        if len(self._parts) > 1:
            every = np.sort(np.concatenate(self._parts))
            hashes = np.delete(every, np.flatnonzero(every[1:] == every[:-1]))
            self._has_repeats |= hashes.size < every.size
            if hashes.size > _MAX_HASHES:
                hashes = hashes[:_MAX_HASHES].copy()
                self._limit = hashes[-1]
            self._parts, self._unmerged = [hashes], 0
        return self._parts[0]

    @property
    def count(self) -> int:
        """Exact up to _MAX_HASHES, and within about 1% beyond."""
        return round(self._merge().size * 2**64 / (int(self._limit) + 1))

    @property
    def is_complete(self) -> bool:
        return self._merge().size < _MAX_HASHES

    @property
    def has_repeats(self) -> bool:
        self._merge()
        return self._has_repeats

    def overlap(self, other: "DistinctValues") -> tuple[int, float]:
        """How many of its values are seen to be in `other`, and what share of them that is."""
        own, others = self._merge(), other._merge()
        own = own[: np.searchsorted(own, other._limit, "right")]
        if not own.size or not others.size:
            return 0, 0.0
        shared = int(
            np.count_nonzero(others.take(np.searchsorted(others, own), mode="clip") == own)
        )
        return shared, shared / own.size
