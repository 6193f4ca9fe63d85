"""Seeded columns and tables of invented customers, from Faker, kept in build/bench-data."""

from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from datetime import date, datetime, timedelta
from functools import cache
from pathlib import Path
from unicodedata import normalize

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
from faker import Faker

FOLDER = Path(__file__).parents[1] / "build" / "bench-data"
COLUMN_ROWS = 40_000
TABLE_ROWS = 10**6
PAYMENTS, PAYERS = 400_000, 5_000
CARD_6_4 = "card:keep_first=6,keep_last=4"
BIRTH_DATES = "date:1900-01-01..2099-12-31"

# Fixed bounds, since Faker's own count back from today.
_FIRST_BIRTH, _BIRTH_DAYS = date(1935, 1, 1), 72 * 365
_FIRST_ORDER, _ORDER_SECONDS = datetime(2020, 1, 1), 6 * 365 * 86400

_VALUES: dict[str, Callable[[Faker], object]] = {
    "name": lambda fake: fake.name(),
    "email": lambda fake: fake.company_email(),
    "card": lambda fake: fake.credit_card_number(),
    "card16": lambda fake: fake.credit_card_number(fake.random.choice(["visa16", "mastercard"])),
    "born": lambda fake: _FIRST_BIRTH + timedelta(fake.random.randrange(_BIRTH_DAYS)),
    "postcode": lambda fake: fake.postcode(),
    "address": lambda fake: (
        f"{fake.street_address()}, {fake.city()}, {fake.state_abbr()} {fake.postcode()}"
    ),
    "country": lambda fake: fake.country_code(),
    "uuid": lambda fake: fake.uuid4(),
    "free_email": lambda fake: fake.free_email(),
    "phone": lambda fake: fake.phone_number(),
    "iban": lambda fake: fake.iban(),
    "ssn": lambda fake: fake.ssn(),
    "ean": lambda fake: fake.ean13(),
    "amount": lambda fake: f"{fake.random.lognormvariate(4, 1.5):.2f}",
    "ordered": lambda fake: (
        _FIRST_ORDER + timedelta(0, fake.random.randrange(_ORDER_SECONDS))
    ).isoformat(),
    "ip": lambda fake: fake.ipv4() if fake.random.random() < 0.7 else fake.ipv6(),
    "mac": lambda fake: fake.mac_address(),
    "id": lambda fake: fake.random.randrange(10**9),
    "measure": lambda fake: round(fake.random.lognormvariate(4, 1.5), fake.random.randrange(5)),
    "latitude": lambda fake: f"{fake.random.uniform(-56, 70):.6f}",
    "note": lambda fake: fake.text(fake.random.randrange(40, 500)),
    "part": lambda fake: fake.bothify("??-####-???", letters="ABCDEFGHIJKLMNOPQRSTUVWXYZ"),
}

# The encrypted columns of each table. Its other columns stay in clear.
PAYMENT_SPECS = {"name": "text", "email": "text", "card": CARD_6_4}
CUSTOMER_SPECS = {
    "name": "text",
    "email": "text",
    "card": CARD_6_4,
    "born": BIRTH_DATES,
    "postcode": "digits",
    "address": "text",
}


def _faker(locale: str, seed: str) -> Faker:
    # Drawing names by their frequency would make the table several times slower to generate.
    fake = Faker(locale, use_weighting=False)
    fake.seed_instance(seed)
    return fake


@cache
def column(name: str, rows: int, locale: str = "en_US") -> pa.Array:
    path = FOLDER / f"{name}-{locale}-{rows}.parquet"
    if not path.exists():
        fake, make = _faker(locale, name), _VALUES[name]
        values = pa.array([normalize("NFC", str(make(fake))) for _ in range(rows)])
        FOLDER.mkdir(parents=True, exist_ok=True)
        pq.write_table(pa.table({name: values}), path.with_suffix(".part"))
        path.with_suffix(".part").rename(path)
    return pq.read_table(path)[name].combine_chunks()


def repeating(name: str) -> pa.Array:
    """The column's value for the payer of each payment.

    Payers are drawn independently, so the rows are unsorted. Their weights are log-normal with
    sigma 1, so that the busiest tenth makes about two fifths of the payments.
    """
    random = np.random.default_rng(1)
    weights = random.lognormal(0, 1, PAYERS)
    return column(name, PAYERS).take(random.choice(PAYERS, PAYMENTS, p=weights / weights.sum()))


def payment_table() -> pa.Table:
    return pa.table(
        {
            "id": range(1, PAYMENTS + 1),
            "name": repeating("name"),
            "email": repeating("email"),
            "card": repeating("card16"),
            "amount": column("amount", PAYMENTS),
            "paid": column("ordered", PAYMENTS),
        }
    )


def customer_table(cards: str = "card") -> pa.Table:
    """`cards` is "card", with Faker's mix of 12 to 19 digits, or "card16"."""
    names = [*CUSTOMER_SPECS, "country"]
    sources = [cards if name == "card" else name for name in names]
    with ProcessPoolExecutor() as pool:
        columns = list(pool.map(column, sources, [TABLE_ROWS] * len(names)))
    return pa.table([pa.array(range(1, TABLE_ROWS + 1)), *columns], ["id", *names])
