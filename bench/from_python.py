"""The Python package's costs. Where one is held against C, the two take turns on the same data."""

import ctypes
import itertools
import tracemalloc
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from datetime import date, datetime, timezone
from decimal import Decimal
from functools import partial
from pathlib import Path
from typing import Any
from uuid import UUID

import numpy as np
import pyarrow as pa
from fastfpe import ff1 as fastfpe_ff1
from measuring import (
    COMPARISON,
    Row,
    Table,
    alternate,
    compared,
    memory,
    take_turns,
    timed,
    with_range,
)
from sqids import Sqids

import ffperm
import native

SECRET = bytes(range(32))
CARD_DOMAIN = 10**16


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

    def encrypt_cards(self, cards: pa.LargeStringArray) -> None:
        """As `encrypt_column` does."""
        cipher = self.new("ff_cipher_new", b"card", 4, None, None)
        _, offsets, data = cards.buffers()
        texts = (ctypes.c_uint64 * 4)(data.address, data.size, offsets.address, len(cards))
        m, out = ctypes.byref(ctypes.c_int64(1)), ctypes.c_void_p()
        self.call("ff_cipher_encrypt_batch", cipher, texts, m, 1, None, ctypes.byref(out), None)
        self.call("ff_strings_free", out)
        self.call("ff_cipher_free", cipher)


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


def integers(library: Library) -> Row:
    key, handle = ffperm.Key(SECRET, CARD_DOMAIN), library.new("ff_key_new", CARD_DOMAIN, None)
    x = np.random.default_rng(1).integers(0, CARD_DOMAIN, 10**6)
    y = np.empty_like(x)
    arguments = handle, x.ctypes.data, x.size, 1, y.ctypes.data, None
    in_c = partial(library.call, "ff_encrypt_batch", *arguments)
    times = take_turns(x.size, 21, python=lambda: key.encrypt(x), c=in_c)
    return compared("integers in NumPy", times["python"], "C", times["c"], "≤ 1.1 x")


def single(program: Path) -> Row:
    work = partial(chain, ffperm.Key(SECRET, CARD_DOMAIN).encrypt, 1, 20_000)
    in_c = partial(native.one_run, program, "single/m=10^0")
    times = alternate(21, {"python": partial(timed, 20_000, work), "c": in_c})
    return compared("one integer", times["python"], "C", times["c"], "≤ 1.5 x")


def encrypt_column(spec: str, column: pa.Array) -> None:
    """Uses a new cipher, since the last run's might have these values cached."""
    ffperm.Cipher(SECRET, spec).encrypt(column)


def arrow(library: Library) -> Row:
    cards = card_numbers(10**6)
    column = cards.cast(pa.string())  # the usual type, whose offsets must be widened
    python, in_c = partial(encrypt_column, "card", column), partial(library.encrypt_cards, cards)
    times = take_turns(len(cards), 11, python=python, c=in_c)
    return compared("cards in Arrow", times["python"], "C", times["c"], "≤ 1.3 x")


def overhead_table(library_path: Path, program: Path) -> Table:
    library = Library(library_path)
    return Table(
        f"From Python | {COMPARISON}", [integers(library), single(program), arrow(library)]
    )


def shuffle_in_chunks(n: int) -> None:
    deque(ffperm.shuffled(n, 1).chunks(), maxlen=0)


def shuffle_rows() -> Iterator[Row]:
    by_numpy, against = np.random.default_rng(1).permutation, "NumPy's `permutation`"
    for exponent, runs, target in (3, 101, ""), (5, 21, ""), (6, 21, ""), (8, 3, "≥ 3 x"):
        n = 10**exponent
        times = take_turns(n, runs, ours=partial(shuffle_in_chunks, n), numpy=partial(by_numpy, n))
        work = f"all of `shuffled(10**{exponent})`"
        yield compared(work, times["ours"], against, times["numpy"], target)
    tracemalloc.start()
    shuffle_in_chunks(10**7)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield memory("a shuffle's memory, in chunks", peak / 2**20, "≤ 2 MiB")
    n = 999_999
    tables = partial(ffperm.Key, SECRET, n, precompute=True)
    times = take_turns(n, 11, ours=tables, numpy=partial(by_numpy, n))
    yield compared("`precompute`, N = 999,999", times["ours"], against, times["numpy"])


def shuffle_table() -> Table:
    return Table(f"Shuffle, per value | {COMPARISON}", list(shuffle_rows()))


DATES, TIMES = "date:1900-01-01..2099-12-31", "timestamp:1950-01-01..2049-12-31"
TYPED_VALUES = {
    "int": ("int:1..10^9", 42),
    "date": (DATES, date(1984, 6, 15)),
    "datetime": (TIMES, datetime(2024, 3, 5, 14, 30, tzinfo=timezone.utc)),
    "UUID": ("uuid", UUID("f81d4fae-7dec-41d0-a765-00a0c91e6bf6")),
    "Decimal": ("number:scale=2", Decimal("1114.50")),
    "float": ("number:scale=2", 1114.5),
}


def each_of(call: Callable[[Any], Any], values: Sequence[Any]) -> Callable[[], object]:
    return lambda: [call(value) for value in values]


def typed_table() -> Table:
    """Values are steps along one cycle, so they differ as long as the cycle lasts."""
    count, calls, rows = 200_000, 2000, []
    for name, (spec, value) in TYPED_VALUES.items():
        cipher = ffperm.Cipher(SECRET, spec)
        values = cipher.encrypt([value] * count, np.arange(count))
        column = (
            pa.array([v.bytes for v in values], pa.uuid()) if name == "UUID" else pa.array(values)
        )
        works = {
            "call": partial(timed, calls, each_of(cipher.encrypt, values[:calls])),
            "column": partial(timed, count, partial(encrypt_column, spec, column)),
        }
        times = alternate(11, works)
        rows.append(
            (f"`{name}`", f"`{spec}`", with_range(times["call"]), with_range(times["column"]))
        )
    return Table("Type | Spec | One call | A value of an Arrow column", rows)


def calls_table() -> Table:
    count, key, peer = 2000, SECRET[:16].hex(), "a call of `fastfpe`"
    cards, ids = card_numbers(count).to_pylist(), range(10**6, 10**6 + count)
    cipher, tweaks = ffperm.Cipher(SECRET, "card"), map(str, itertools.count())
    codes, sqids = ffperm.Cipher(SECRET, "code:8,max=10^9"), Sqids(min_length=8)
    times = take_turns(
        count,
        11,
        card=each_of(cipher.encrypt, cards),
        tweak=each_of(lambda card: cipher.encrypt(card, tweaks=next(tweaks)), cards),
        peer=each_of(lambda card: fastfpe_ff1.encrypt(key, "", "0123456789", card), cards),
        code=each_of(lambda n: codes.decrypt(codes.encrypt(n)), ids),
        sqids=each_of(lambda n: sqids.decode(sqids.encode([n])), ids),
    )
    rows = [
        compared("a card", times["card"], peer, times["peer"], "≥ 1 x"),
        compared("a card with a new tweak", times["tweak"], peer, times["peer"], "≤ 1.5 x"),
        compared("an ID to a `code` and back", times["code"], "`sqids`", times["sqids"], "≥ 8 x"),
    ]
    return Table(f"One call on | {COMPARISON}", rows)
