"""Columns whose values repeat, and what looking for repeats costs a column that has none."""

from collections.abc import Callable, Iterator
from functools import partial

import customers
import numpy as np
import polars as pl
from columns import PLAIN, RUNS, SECRET, plain_batch
from customers import CARD_6_4, PAYMENTS
from measuring import COMPARISON, Row, Table, compared, take_turns

import ffperm

_CARDS = "cards, 6 + 4 digits kept"


def _encrypting(spec: str, values: object, tables: bool = True) -> Callable[[], object]:
    return lambda: ffperm.Cipher(SECRET, spec, tables=tables).encrypt(values)


def _repeating_rows() -> Iterator[Row]:
    times = take_turns(
        PAYMENTS,
        RUNS,
        cards=_encrypting(CARD_6_4, customers.repeating("card16")),
        names=_encrypting("text", customers.repeating("name")),
        plain=plain_batch(PAYMENTS),
    )
    yield compared(f"repeating {_CARDS}", times["cards"], PLAIN, times["plain"], "≤ 6 x")
    yield compared("repeating names", times["names"], PLAIN, times["plain"], "≤ 4 x")


def _dictionary_rows() -> Iterator[Row]:
    strings = customers.repeating("card16")
    encoded = strings.dictionary_encode()
    containers = {
        "an Arrow dictionary": encoded,
        "a pandas category": encoded.to_pandas(),
        "a Polars `Categorical`": pl.Series(strings).cast(pl.Categorical),
    }
    distinct = _encrypting(CARD_6_4, encoded.dictionary)
    renumber = partial(
        np.arange(len(encoded.dictionary), dtype=np.int32).take, encoded.indices.to_numpy()
    )
    works = {container: _encrypting(CARD_6_4, values) for container, values in containers.items()}
    times = take_turns(PAYMENTS, RUNS, least=lambda: (distinct(), renumber()), **works)
    for container in containers:
        against = "its distinct values and a pass over its indices", times["least"]
        yield compared(f"the repeating cards as {container}", times[container], *against, "≤ 1.5 x")


def _distinct_rows() -> Iterator[Row]:
    """These get no look-up tables either way, so `tables=False` changes only what is remembered."""
    cards = customers.column("card16", customers.TABLE_ROWS)
    for title, spec, rows in [
        ("cards", "card", PAYMENTS),
        ("cards, the last 4 digits kept", "card:keep_last=4", PAYMENTS),
        (_CARDS, CARD_6_4, PAYMENTS // 8),
    ]:
        on, off = (_encrypting(spec, cards[:rows], tables) for tables in (True, False))
        times = take_turns(rows, 21, on=on, off=off)
        yield compared(f"distinct {title}", times["on"], "`tables=False`", times["off"], "≤ 1.05 x")


def table() -> Table:
    rows = [*_repeating_rows(), *_dictionary_rows(), *_distinct_rows()]
    return Table(f"Column | {COMPARISON}", rows)
