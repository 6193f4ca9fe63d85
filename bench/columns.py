"""Columns of realistic values in Arrow, each through a new Cipher, so that its set-up counts.

Run as a program, this times the everyday column that each line names, for bench/wheel_speed.py.
"""

import sys
from collections.abc import Callable
from functools import cache, partial
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from customers import BIRTH_DATES, CARD_6_4, COLUMN_ROWS, TABLE_ROWS, column
from fastfpe import ff1
from measuring import (
    COMPARISON,
    Row,
    Runs,
    Table,
    alternate,
    compared,
    runs_of,
    timed,
    with_range,
)

import ffperm

SECRET = bytes(range(32))
RUNS = 11
ORDER_TIMES = "timestamp:2000-01-01..2049-12-31"
PLAIN, PEER = "plain integers", "a call of `fastfpe`"


class Case(NamedTuple):
    title: str
    spec: str
    values: str  # a column of customers.py
    target: str = ""
    against: str = PLAIN
    tweak_per_row: bool = False
    locale: str = "en_US"


CARDS = Case("cards", "card", "card", "≤ 3 x")
NAMES = Case("names", "text", "name", "≤ 8 x")
EVERYDAY = [
    CARDS,
    Case("UUIDs", "uuid", "uuid", "≤ 6 x"),
    Case("birth dates", BIRTH_DATES, "born", "≤ 10 x"),
    Case("five-digit postcodes", "digits", "postcode", "≤ 10 x"),
    NAMES,
    Case("cards, the last 4 digits kept", "card:keep_last=4", "card", "≤ 15 x"),
    Case("cards, a tweak per row", "card", "card", "≤ 15 x", tweak_per_row=True),
    Case("company e-mail addresses as `text`", "text", "email", "≤ 20 x"),
    Case("postal addresses as `text`", "text", "address", "≤ 1 x", PEER),
    Case("16-digit cards, 6 + 4 digits kept", CARD_6_4, "card16", "≤ 1.1 x", PEER),
    Case("birth dates, a tweak per row", BIRTH_DATES, "born", "≤ 1.1 x", PEER, tweak_per_row=True),
]
LONG = [
    Case("birth dates, 10^6 rows", BIRTH_DATES, "born", "≤ 2 x"),
    Case("postcodes, 10^6 rows", "digits", "postcode", "≤ 2 x"),
]
FORMATS = [
    Case("at a few large providers", "email", "free_email"),
    Case("at company domains", "email", "email"),
    Case("at company domains", "email:hide_domain", "email"),
    Case("US, in mixed spellings", "phone", "phone"),
    Case("US, in mixed spellings", "phone:country=1", "phone"),
    Case("German", "iban", "iban", locale="de_DE"),
    Case("", "ssn", "ssn"),
    Case("EAN-13", "digits:check=gtin", "ean"),
    Case("postcodes", "digits:keep_first=2", "postcode"),
    Case("amounts", "number:scale=2", "amount"),
    Case("measures with up to 4 decimals", "number:scale=any", "measure"),
    Case("latitudes", "number:scale=any,min=-90,max=90", "latitude"),
    Case("birth dates", f"{BIRTH_DATES},keep_year", "born"),
    Case("birth dates, a tweak per row", f"{BIRTH_DATES},shift=180", "born", tweak_per_row=True),
    Case("order times", ORDER_TIMES, "ordered"),
    Case("order times, a tweak per row", f"{ORDER_TIMES},shift=180", "ordered", tweak_per_row=True),
    Case("70% IPv4", "ip", "ip"),
    Case("", "mac", "mac"),
    Case("IDs", "code:8,max=10^9", "id"),
    Case("names", "text:ignore_case", "name"),
    Case("Arabic names", "text", "name", locale="ar_AA"),
    Case("Hindi names", "text", "name", locale="hi_IN"),
    Case("notes of up to 500 characters", "prose", "note"),
    Case("part numbers", "regex:[A-Z]{2}-[0-9]{4}-[A-Z]{3}", "part"),
]
WRITING_SYSTEMS = [
    Case("English names", "text", "name", "≤ 3 x"),
    Case("Arabic names", "text", "name", "≤ 8 x", locale="ar_AA"),
    Case("Hindi names", "text", "name", "≤ 8 x", locale="hi_IN"),
]


def encrypting(case: Case, rows: int = COLUMN_ROWS) -> Callable[[], object]:
    values = column(case.values, rows, case.locale)
    tweaks = pa.array(range(rows)).cast(pa.string()) if case.tweak_per_row else None
    return lambda: ffperm.Cipher(SECRET, case.spec).encrypt(values, tweaks=tweaks)


def plain_batch(rows: int) -> Callable[[], object]:
    values = np.random.default_rng(1).integers(0, 10**16, rows)
    return lambda: ffperm.Key(SECRET, 10**16).encrypt(values)


def peer_call() -> Callable[[], float]:
    """Times one call of `fastfpe` on 16 digits, in a loop."""
    encrypt = partial(ff1.encrypt, SECRET[:16].hex(), "", "0123456789")
    values = [f"{x:016}" for x in np.random.default_rng(1).integers(0, 10**16, COLUMN_ROWS)]
    return partial(timed, len(values), lambda: list(map(encrypt, values)))


def measure(cases: list[Case], rows: int = COLUMN_ROWS) -> dict[Case | str, Runs]:
    works = {case: partial(timed, rows, encrypting(case, rows)) for case in cases}
    return alternate(
        RUNS, works | {PLAIN: partial(timed, rows, plain_batch(rows)), PEER: peer_call()}
    )


@cache
def everyday_times() -> dict[Case | str, Runs]:
    return measure(EVERYDAY)


def _rows(cases: list[Case], times: dict[Case | str, Runs]) -> list[Row]:
    return [compared(c.title, times[c], c.against, times[c.against], c.target) for c in cases]


def everyday_table() -> Table:
    rows = _rows(EVERYDAY, everyday_times()) + _rows(LONG, measure(LONG, TABLE_ROWS))
    return Table(f"Column | {COMPARISON}", rows)


def formats_table() -> Table:
    times = measure(FORMATS)
    rows = [(f"`{case.spec}`", case.title, with_range(times[case])) for case in FORMATS]
    return Table("Spec | Values | Time", rows)


def writing_systems_table(program: Path) -> Table:
    """`program` is ffperm_bench_ranking."""

    def reading_and_writing(case: Case) -> Callable[[], float]:
        values = column(case.values, COLUMN_ROWS, case.locale).to_pylist()
        return lambda: runs_of(program, case.spec, values, 2)[1]  # the first run warms the caches

    works = {case: reading_and_writing(case) for case in WRITING_SYSTEMS}
    times = alternate(RUNS, works | {PLAIN: partial(timed, COLUMN_ROWS, plain_batch(COLUMN_ROWS))})
    return Table(f"Reading and writing | {COMPARISON}", _rows(WRITING_SYSTEMS, times))


if __name__ == "__main__":
    everyday = {case.title: encrypting(case) for case in EVERYDAY} | {
        PLAIN: plain_batch(COLUMN_ROWS)
    }
    for line in sys.stdin:
        print(timed(COLUMN_ROWS, everyday[line.rstrip()]), flush=True)
