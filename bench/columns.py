"""Columns of realistic values in Arrow, each through a new Cipher, so that its set-up counts.

Run as a program, this prints the everyday columns' times as JSON, for bench/wheel_speed.py.
"""

import json
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path
from statistics import geometric_mean
from typing import NamedTuple

import numpy as np
import pyarrow as pa
from customers import BIRTH_DATES, COLUMN_ROWS, TABLE_ROWS, column
from fastfpe import ff1
from measuring import (
    COMPARISON,
    Row,
    Runs,
    Table,
    compared,
    median,
    runs_of,
    take_turns,
    verdict,
    with_range,
)

import ffperm

SECRET = bytes(range(32))
RUNS = 11
ORDER_TIMES = "timestamp:2000-01-01..2049-12-31"
PLAIN, PEER = "a plain batch", "a call of `fastfpe`"


class Case(NamedTuple):
    title: str
    spec: str
    values: str  # a column of customers.py
    target: str = ""
    against: str = PLAIN
    tweak_per_row: bool = False
    locale: str = "en_US"


EVERYDAY = [
    Case("cards, 6 + 4 digits kept", "card:keep_first=6,keep_last=4", "card", "≤ 1.5 x", PEER),
    Case("birth dates, a tweak per row", BIRTH_DATES, "born", "≤ 1.5 x", PEER, tweak_per_row=True),
    Case("postal addresses as `text`", "text", "address", "≤ 1 x", PEER),
    Case("company e-mails as `text`", "text", "email", "≤ 20 x"),
    Case("birth dates", BIRTH_DATES, "born", "≤ 10 x"),
    Case("five-digit postcodes", "digits", "postcode", "≤ 10 x"),
    Case("cards, a tweak per row", "card", "card", "≤ 15 x", tweak_per_row=True),
    Case("cards, the last 4 digits kept", "card:keep_last=4", "card", "≤ 15 x"),
    Case("UUIDs", "uuid", "uuid", "≤ 6 x"),
    Case("names", "text", "name", "≤ 8 x"),
    Case("cards", "card", "card", "≤ 3 x"),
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


def encrypting(case: Case, rows: int = COLUMN_ROWS) -> Callable[[], object]:
    values = column(case.values, rows, case.locale)
    tweaks = pa.array(range(rows)).cast(pa.string()) if case.tweak_per_row else None
    return lambda: ffperm.Cipher(SECRET, case.spec).encrypt(values, tweaks=tweaks)


def plain_batch(rows: int) -> Callable[[], object]:
    values = np.random.default_rng(1).integers(0, 10**16, rows)
    return lambda: ffperm.Key(SECRET, 10**16).encrypt(values)


def peer_loop(rows: int) -> Callable[[], object]:
    encrypt = partial(ff1.encrypt, SECRET[:16].hex(), "", "0123456789")
    values = [f"{x:016}" for x in np.random.default_rng(1).integers(0, 10**16, rows)]
    return lambda: list(map(encrypt, values))


def measure(cases: list[Case], rows: int = COLUMN_ROWS, runs: int = RUNS) -> dict[str, Runs]:
    works = {case.title + case.spec: encrypting(case, rows) for case in cases}
    works[PLAIN] = plain_batch(rows)
    if any(case.against == PEER for case in cases):
        works[PEER] = peer_loop(rows)
    return take_turns(rows, runs, **works)


def _rows_of(cases: list[Case], times: dict[str, Runs]) -> Iterator[Row]:
    for case in cases:
        ours = times[case.title + case.spec]
        yield compared(case.title, ours, case.against, times[case.against], case.target)


def everyday_table() -> Table:
    times = measure(EVERYDAY)
    each_run = zip(*(times[case.title + case.spec] for case in EVERYDAY), strict=True)
    means = list(map(geometric_mean, each_run))
    rows = [
        *_rows_of(EVERYDAY, times),
        compared("the geometric mean of those", means, PLAIN, times[PLAIN], "≤ 20 x"),
        *_rows_of(LONG, measure(LONG, TABLE_ROWS)),
    ]
    return Table(f"Column | {COMPARISON}", rows)


def formats_table(ranking_program: Path) -> Table:
    times = measure(FORMATS)
    plain_work, rows = plain_batch(COLUMN_ROWS), []
    for case in FORMATS:
        cost = with_range(times[case.title + case.spec])
        if case.spec == "prose":  # a note is many values' worth, so the target does not apply
            rows.append((f"`{case.spec}`", case.title, cost, "", "", ""))
            continue
        values = column(case.values, COLUMN_ROWS, case.locale).to_pylist()
        ranking: list[float] = []
        plain: list[float] = []
        for _ in range(3):  # in turns, since the two run in different processes
            ranking += runs_of(ranking_program, case.spec, values, 5)
            plain += take_turns(COLUMN_ROWS, 5, plain=plain_work)["plain"]
        result = verdict(median(ranking) / median(plain), "≤ 3 x")
        rows.append((f"`{case.spec}`", case.title, cost, with_range(ranking), *result))
    return Table("Spec | Values | Cost | Reading and writing | Over a plain batch | Target", rows)


if __name__ == "__main__":
    print(json.dumps(measure([case._replace(against=PLAIN) for case in EVERYDAY], runs=3)))
