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
    Runs,
    Table,
    compared,
    duration,
    median,
    take_turns,
    verdict,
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
    return compared("a NumPy array", times["python"], "C", times["c"], "≤ 1.1 x")


def single(program: Path) -> Row:
    work = partial(chain, ffperm.Key(SECRET, CARD_DOMAIN).encrypt, 1, 20_000)
    backend, python, c = ffperm.backend(), [], []
    for _ in range(7):
        python += take_turns(20_000, 3, one=work)["one"]
        c += native.measure(program, rf"^{backend}/single/m=10\^0/", 3).times[backend][
            "single/m=10^0"
        ]
    extra = verdict(median(python) - median(c), "≤ 250 ns")
    return "one call, and what Python adds", with_range(python), f"C, {duration(median(c))}", *extra


def arrow(library: Library) -> Row:
    cards, cipher = card_numbers(10**7), ffperm.Cipher(SECRET, "card")
    handle = library.new("ff_cipher_new", b"card", 4, None, None)
    _, offsets, data = cards.buffers()
    texts = (ctypes.c_uint64 * 4)(data.address, data.size, offsets.address, len(cards))

    def in_c() -> None:
        m, out = ctypes.byref(ctypes.c_int64(1)), ctypes.c_void_p()
        library.call("ff_cipher_encrypt_batch", handle, texts, m, 1, None, ctypes.byref(out), None)
        library.call("ff_strings_free", out)

    column = cards.cast(pa.string())  # the usual type, whose offsets must be widened
    times = take_turns(len(cards), 5, python=lambda: cipher.encrypt(column), c=in_c)
    return compared("10^7 cards in Arrow", times["python"], "C", times["c"], "≤ 1.3 x")


def overhead_table(library_path: Path, program: Path) -> Table:
    library = Library(library_path)
    return Table(
        f"From Python | {COMPARISON}", [integers(library), single(program), arrow(library)]
    )


def ff1() -> dict[str, Runs]:
    cipher, column = ffperm.FF1(SECRET[:16]), card_numbers(2**16)
    calls = partial(chain, cipher.encrypt, column[0].as_py(), len(column))
    return take_turns(len(column), 21, single=calls, arrow=lambda: cipher.encrypt(column))


def shuffle_as_ints(n: int) -> dict[str, Runs]:
    count, order = 100_000, ffperm.shuffled(n, 1)
    return take_turns(
        count,
        11,
        iterating=lambda: list(itertools.islice(ffperm.shuffled(n, 1), count)),
        indexing=lambda: [order[i] for i in range(count)],
    )


def shuffle_in_chunks(n: int) -> None:
    deque(ffperm.shuffled(n, 1).chunks(), maxlen=0)


def shuffle_rows() -> Iterator[Row]:
    by_numpy, against = np.random.default_rng(1).permutation, "NumPy's `permutation`"
    for exponent, runs, target in (3, 101, ""), (5, 21, ""), (6, 21, ""), (8, 3, "≥ 3 x"):
        n = 10**exponent
        times = take_turns(n, runs, ours=partial(shuffle_in_chunks, n), numpy=partial(by_numpy, n))
        *row, _, _ = compared(
            f"all of `shuffled(10**{exponent})`", times["ours"], against, times["numpy"]
        )
        yield *row, *verdict(median(times["numpy"]) / median(times["ours"]), target)
    tracemalloc.start()
    shuffle_in_chunks(10**8)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    yield "its memory, in chunks of 0.5 MiB", "", "", *verdict(peak / 2**20, "≤ 2 MiB")
    n = 999_999
    tables = partial(ffperm.Key, SECRET, n, precompute=True)
    times = take_turns(n, 11, ours=tables, numpy=partial(by_numpy, n))
    *row, _, _ = compared("`precompute`, N = 999,999", times["ours"], against, times["numpy"])
    yield *row, *verdict(median(times["numpy"]) / median(times["ours"]), "")


def shuffle_table() -> Table:
    return Table("A value of | Cost | Against | Our speed, over NumPy's | Target", shuffle_rows())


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


def one_value_rows() -> Iterator[Row]:
    count, key, peer = 2000, SECRET[:16].hex(), "a call of `fastfpe`"
    cards = card_numbers(count).to_pylist()
    fastfpe = each_of(lambda card: fastfpe_ff1.encrypt(key, "", "0123456789", card), cards)
    for name, (spec, value) in TYPED_VALUES.items():
        cipher = ffperm.Cipher(SECRET, spec)
        values = cipher.encrypt([value] * count, range(count))
        ours = each_of(partial(cipher.encrypt, errors="null"), values)
        times = take_turns(count, 21, ours=ours, peer=fastfpe)
        yield compared(
            f'one `{name}`, with `errors="null"`', times["ours"], peer, times["peer"], "≤ 1 x"
        )

    codes, sqids = ffperm.Cipher(SECRET, "code:8,max=10^9"), Sqids(min_length=8)
    ids = range(10**6, 10**6 + count)
    times = take_turns(
        count,
        7,
        ours=each_of(lambda n: codes.decrypt(codes.encrypt(n)), ids),
        peer=each_of(lambda n: sqids.decode(sqids.encode([n])), ids),
    )
    yield compared("`code`, there and back", times["ours"], "`sqids`", times["peer"], "≥ 8 x")

    cipher, tweaks = ffperm.Cipher(SECRET, "card"), map(str, itertools.count())
    ours = each_of(lambda card: cipher.encrypt(card, tweaks=next(tweaks)), cards)
    times = take_turns(count, 21, ours=ours, peer=fastfpe)
    yield compared("one card with a new tweak", times["ours"], peer, times["peer"], "≤ 1.5 x")

    lists = [cards[at : at + 10] for at in range(0, count, 10)]
    loops = each_of(lambda ten: [cipher.encrypt(card) for card in ten], lists)
    times = take_turns(len(lists), 21, ours=each_of(cipher.encrypt, lists), loop=loops)
    yield compared("a list of 10 cards", times["ours"], "a loop", times["loop"], "≤ 1 x")


def typed_column_rows() -> Iterator[Row]:
    count = 200_000
    for name, (spec, value) in TYPED_VALUES.items():
        cipher = ffperm.Cipher(SECRET, spec)
        rows = cipher.encrypt([value] * count, np.arange(count))
        texts = pa.array([f"{row:.2f}" if name == "float" else str(row) for row in rows])
        typed = (
            pa.array([row.bytes for row in rows], pa.uuid()) if name == "UUID" else pa.array(rows)
        )
        times = take_turns(
            count, 11, typed=partial(cipher.encrypt, typed), text=partial(cipher.encrypt, texts)
        )
        yield compared(f"`{name}` in Arrow", times["typed"], "its text", times["text"], "≤ 1 x")


def typed_table() -> Table:
    return Table(f"Typed values | {COMPARISON}", [*one_value_rows(), *typed_column_rows()])
