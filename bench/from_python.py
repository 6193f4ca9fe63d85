"""The Python package's costs. Where one is held against C, the two take turns on the same data."""

import ctypes
import math
import tracemalloc
from collections import deque
from collections.abc import Callable
from functools import partial
from itertools import islice
from pathlib import Path
from time import perf_counter_ns
from typing import Any

import numpy as np
import pyarrow as pa

import ffperm

SECRET = bytes(range(32))
CARD_DOMAIN = 10**16
SHUFFLE_SIZE = 10**8


def least_times(count: int, runs: int, **works: Callable[[], object]) -> dict[str, float]:
    """The least nanoseconds for each of the `count` things that each work does."""
    least = dict.fromkeys(works, math.inf)
    for _ in range(runs):
        for name, work in works.items():
            start = perf_counter_ns()
            work()
            least[name] = min(least[name], (perf_counter_ns() - start) / count)
    return least


class Library:
    """libffperm, with every argument a 64-bit word, bytes or a ctypes pointer."""

    def __init__(self, path: Path) -> None:
        self._library = ctypes.CDLL(str(path))

    def call(self, name: str, *arguments: Any) -> None:
        words = [ctypes.c_uint64(x) if isinstance(x, int) else x for x in arguments]
        function = getattr(self._library, name)
        if function(*words) != 0 and not name.endswith("_free"):
            raise RuntimeError(f"{name} failed")

    def new(self, name: str, *arguments: Any) -> ctypes.c_void_p:
        handle = ctypes.c_void_p()
        self.call(name, ctypes.byref(handle), SECRET, len(SECRET), *arguments)
        return handle


def chain(encrypt: Callable[[Any], Any], value: Any, count: int) -> None:
    for _ in range(count):
        value = encrypt(value)


def card_numbers(count: int) -> pa.Array:
    digits = np.random.default_rng(1).integers(0, 10, (count, 16), np.uint8)
    doubled = digits[:, 0:15:2]
    total = (2 * doubled % 10 + doubled // 5).sum(1) + digits[:, 1:15:2].sum(1)
    digits[:, 15] = (10 - total % 10) % 10
    offsets = pa.py_buffer(np.arange(count + 1, dtype=np.int64) * 16)
    return pa.LargeStringArray.from_buffers(count, offsets, pa.py_buffer(digits + ord("0")))


def integers(library: Library) -> dict[str, float]:
    key, handle = ffperm.Key(SECRET, CARD_DOMAIN), library.new("ff_key_new", CARD_DOMAIN, None)
    x = np.random.default_rng(1).integers(0, CARD_DOMAIN, 10**6)
    y = np.empty_like(x)
    return least_times(
        x.size,
        25,
        array=lambda: key.encrypt(x),
        array_in_c=lambda: library.call(
            "ff_encrypt_batch", handle, x.ctypes.data, x.size, 1, y.ctypes.data, None
        ),
    )


def single(time_in_c: Callable[[], float]) -> dict[str, float]:
    work = partial(chain, ffperm.Key(SECRET, CARD_DOMAIN).encrypt, 1, 5000)
    turns = [(least_times(5000, 15, one=work)["one"], time_in_c()) for _ in range(30)]
    return {"single": min(x for x, _ in turns), "single_in_c": min(x for _, x in turns)}


def arrow(library: Library) -> dict[str, float]:
    cards, cipher = card_numbers(10**7), ffperm.Cipher(SECRET, "card")
    handle = library.new("ff_cipher_new", b"card", 4, None, None)
    _, offsets, data = cards.buffers()
    texts = (ctypes.c_uint64 * 4)(data.address, data.size, offsets.address, len(cards))

    def in_c() -> None:
        m, out = ctypes.byref(ctypes.c_int64(1)), ctypes.c_void_p()
        library.call("ff_cipher_encrypt_batch", handle, texts, m, 1, None, ctypes.byref(out), None)
        library.call("ff_strings_free", out)

    column = cards.cast(pa.string())  # the usual type, whose offsets must be widened
    return least_times(len(cards), 9, arrow=lambda: cipher.encrypt(column), arrow_in_c=in_c)


def ff1() -> dict[str, float]:
    cipher, column = ffperm.FF1(SECRET[:16]), card_numbers(2**16)
    rows = column.to_pylist()
    return least_times(
        len(rows),
        25,
        ff1_single=lambda: chain(cipher.encrypt, rows[0], len(rows)),
        ff1_list=lambda: cipher.encrypt(rows),
        ff1_arrow=lambda: cipher.encrypt(column),
    )


def shuffles() -> dict[str, float]:
    generator = np.random.default_rng(1)

    def in_chunks() -> None:
        deque(ffperm.shuffled(SHUFFLE_SIZE, 1).chunks(), maxlen=0)

    tracemalloc.start()
    in_chunks()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return {
        "chunks_bytes": peak,
        **least_times(1, 15, numpy_small=lambda: generator.permutation(999_999)),
        **least_times(
            SHUFFLE_SIZE, 2, chunks=in_chunks, numpy=lambda: generator.permutation(SHUFFLE_SIZE)
        ),
        **least_times(
            100_000, 7, listed=lambda: list(islice(ffperm.shuffled(SHUFFLE_SIZE, 1), 100_000))
        ),
    }


def measure(library_path: Path, single_in_c: Callable[[], float]) -> dict[str, float]:
    library = Library(library_path)
    return integers(library) | single(single_in_c) | arrow(library) | ff1() | shuffles()
