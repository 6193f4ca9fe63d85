"""A value has one token in every type and container, and comes back in the type that it went in."""

import datetime as dt
import ipaddress
import json
import uuid
from decimal import Decimal

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from command import CARDS, SECRET, token

import ffperm

DATES, TIMES = "date:1900-01-01..2099-12-31", "timestamp:1950-01-01..2049-12-31"
ZONE = dt.timezone(dt.timedelta(hours=2))
VALUES = [
    (DATES, dt.date(1984, 6, 15), dt.date.fromisoformat),
    (TIMES, dt.datetime(1964, 3, 5, 14, 30, 0, 250), dt.datetime.fromisoformat),
    (TIMES, dt.datetime(2024, 3, 5, 14, 30, tzinfo=ZONE), dt.datetime.fromisoformat),
    ("number:scale=2", Decimal("-114.50"), Decimal),
    ("number:scale=8", Decimal("0.00000012"), Decimal),
    ("number", 90210, int),
    ("card:keep_first=1", int(CARDS[0]), int),
]
CONTAINERS = {
    "list": (list, list),
    "objects": (lambda rows: np.array(rows, object), list),
    "pandas": (
        lambda rows: pd.Series(pd.array(rows)),
        lambda s: [None if pd.isna(v) else v for v in s],
    ),
    "pandas on Arrow": (
        lambda rows: pd.Series(pd.arrays.ArrowExtensionArray(pa.array(rows))),
        lambda series: pa.array(series).to_pylist(),
    ),
    "Arrow": (pa.array, pa.Array.to_pylist),
    "chunks": (
        lambda rows: pa.chunked_array([rows, []], pa.array(rows).type),
        pa.ChunkedArray.to_pylist,
    ),
    "Polars": (pl.Series, pl.Series.to_list),
}


@pytest.mark.parametrize(("make", "rows_of"), CONTAINERS.values(), ids=CONTAINERS)
@pytest.mark.parametrize(("spec", "value", "parse"), VALUES)
def test_one_token_in_every_container(spec, value, parse, make, rows_of):
    cipher = ffperm.Cipher(SECRET, spec)
    expected = parse(cipher.encrypt(format(value, "f") if parse is Decimal else str(value)))
    assert cipher.encrypt(value) == expected
    column = make([value, None])
    tokens = cipher.encrypt(column)
    assert (type(tokens), rows_of(tokens)) == (type(column), [expected, None])
    assert rows_of(cipher.decrypt(tokens)) == [value, None]


@pytest.mark.parametrize(
    ("spec", "value"),
    [
        ("uuid", uuid.UUID("f81d4fae-7dec-41d0-a765-00a0c91e6bf6")),
        ("ip", ipaddress.IPv4Address("10.1.2.3")),
        ("ipv6", ipaddress.IPv6Address("2001:db8::1")),
    ],
)
def test_objects(spec, value):
    assert token(spec, value) == type(value)(token(spec, str(value)))
    assert list(token(spec, pd.Series([value]))) == [token(spec, value)]


def test_uuids_in_arrow():
    value = uuid.UUID(int=0xABC << 100)
    tokens = token("uuid", pa.array([None, value.bytes], pa.uuid()))
    assert tokens.to_pylist() == [None, token("uuid", value)]


def test_a_layout_changes_no_typed_token_and_the_time_of_day_stays():
    times = np.array(["1969-06-15T23:59:59.5", "NaT"], "M8[ms]")
    tokens = token(DATES + ",layout=%d/%m/%Y", times)
    assert tokens.astype(str).tolist() == [token(DATES, "1969-06-15") + "T23:59:59.500", "NaT"]
    assert token("number:scale=2,decimal_comma", Decimal("1.5")) == Decimal(
        token("number:scale=2", "1.50")
    )


def test_a_narrow_type_widens():
    assert token("number", np.array([127], np.int8)).tolist() == [int(token("number", "127"))]
    narrow = pa.array([Decimal("0.5")], pa.decimal128(1, 1))
    assert token("number:scale=2", narrow).type == pa.decimal128(3, 2)


@pytest.mark.parametrize(
    ("spec", "column", "remedy"),
    [
        ("card", np.array([int(CARDS[0])]), "card:keep_first=1"),
        ("number", np.array([2**62]), "the format int"),
        ("number:scale=2", [5], "decimals"),
        ("int:0..10^18", pd.Series([1, None]), "Int64"),
        ("text", [dt.date(2000, 1, 1)], "the format date"),
        (TIMES, pa.array([dt.date(2000, 1, 1)]), "the format date"),
        (DATES, pd.Series([pd.Timestamp("2000-01-01", tz="UTC")]), "the format timestamp"),
        ("date:1000-01-01..2999-12-31", np.array(["2000-01-01"], "M8[ns]"), "microseconds"),
    ],
)
def test_a_type_that_cannot_hold_the_tokens_is_refused_with_one_that_fits(spec, column, remedy):
    with pytest.raises((TypeError, ffperm.Error), match=remedy):
        token(spec, column)


@pytest.mark.parametrize(("make", "rows_of"), CONTAINERS.values(), ids=CONTAINERS)
def test_codes_and_refused_rows(make, rows_of):
    codes = ffperm.Cipher(SECRET, "code:8,max=10^9")
    tokens = codes.encrypt(make([42, None, -1]), errors="null")
    assert rows_of(tokens) == [codes.encrypt(42), None, None]
    assert rows_of(codes.decrypt(tokens)) == [42, None, None]
    cards = ffperm.Cipher(SECRET, "card", missing=["N/A"])
    tokens = cards.encrypt(make(["x", CARDS[0], None, "N/A"]), errors="null")
    assert rows_of(tokens) == [None, token("card", CARDS[0]), None, "N/A"]
    dates = ffperm.Cipher(SECRET, DATES).encrypt(
        make([dt.date(1, 1, 1), dt.date(2000, 1, 1)]), errors="null"
    )
    assert rows_of(dates) == [None, token(DATES, dt.date(2000, 1, 1))]


@pytest.mark.parametrize(("make", "rows_of"), CONTAINERS.values(), ids=CONTAINERS)
def test_spaces_around_a_code_are_no_digits_of_its_integer(make, rows_of):
    codes = ffperm.Cipher(bytes(range(32)), "code:8,max=10^9,prefix=usr_")
    padded = ["usr_DVN8EFWA ", " usr_DVN8EFWA", "\tusr_DVN8EFWA  "]
    assert [codes.decrypt(code) for code in padded] == [42] * 3
    assert rows_of(codes.decrypt(make(padded))) == [42] * 3


def test_nulls_where_an_array_has_none():
    cipher = ffperm.Cipher(SECRET, "int:0..9")
    assert cipher.encrypt(np.array([1, 10]), errors="null").tolist() == [cipher.encrypt(1), None]
    assert cipher.encrypt(pd.Series([1, 10]), errors="null").dtype == "Int64"
    assert cipher.encrypt(pd.Series([1]), errors="null").dtype == "Int64"
    assert cipher.encrypt(1, np.array(None)).tolist() is None
    assert [cipher.encrypt(value, errors="null") for value in (10, "x")] == [None, None]


def test_a_polars_categorical_gets_categories_of_its_own():
    tokens = token("text", pl.Series(["Augusta"], dtype=pl.Categorical))
    assert tokens.to_arrow().dictionary.to_pylist() == [token("text", "Augusta")]
    if hasattr(pl, "Categories"):
        assert tokens.dtype != pl.Categorical()


def test_tweaks_in_a_dictionary_of_views():
    tweaks = pa.DictionaryArray.from_arrays([0], pa.array([b"a"], pa.binary_view()))
    assert ffperm.Cipher(SECRET, "text").encrypt(["Ada"], tweaks=tweaks) == [
        token("text", "Ada", b"a")
    ]


def test_a_result_too_large_for_views_or_short_offsets(monkeypatch):
    monkeypatch.setattr("ffperm._arrays.arrow_array._MOST_SHORT_BYTES", 2)
    assert token("text", pa.array(["Ada"], pa.string_view())).type == pa.large_string()


@pytest.mark.parametrize("value", [-9999, 0, 10**30])
def test_one_int_under_number_keeps_its_sign_and_size(value):
    cipher = ffperm.Cipher(bytes(32), "number")
    expected = int(cipher.encrypt(str(value)))
    assert cipher.encrypt(value) == cipher.encrypt(value, np.array([1]))[0] == expected


def test_a_new_format_does_not_wrap_around():
    old, new = (ffperm.Cipher(bytes(32), spec) for spec in ("int:-99..99", "number"))
    tokens = old.encrypt(np.arange(-99, 0))
    with pytest.raises(ffperm.Error, match="may not fit uint64"):
        old.rekey(tokens[tokens >= 0].astype(np.uint8), new)


FLOAT_COLUMNS = {
    "list": list,
    "NumPy": lambda rows: np.array(rows, float),
    "NumPy float32": lambda rows: np.array(rows, np.float32),
    "pandas": lambda rows: pd.Series(rows, dtype=float),
    "pandas Float32": lambda rows: pd.Series(rows, dtype="Float32"),
    "Arrow": pa.array,
    "Arrow float32": lambda rows: pa.array(rows, pa.float32()),
    "Polars": lambda rows: pl.Series(rows, dtype=pl.Float64),
}


@pytest.mark.parametrize("make", FLOAT_COLUMNS.values(), ids=FLOAT_COLUMNS)
@pytest.mark.parametrize(
    ("spec", "texts"),
    [
        ("int:1..10^6", ["7", "999999"]),
        ("number:scale=2", ["-114.5", "0.07", "8"]),
        ("number:scale=any", ["71.283", "0.00001", "8"]),
        ("number:scale=4,min=-90,max=90", ["51.4779", "-0.1"]),
    ],
)
def test_a_float_counts_as_its_shortest_spelling(spec, texts, make):
    cipher, column = ffperm.Cipher(SECRET, spec), make([*map(json.loads, texts), None, np.nan])
    tokens = cipher.encrypt(column)
    expected = make([*map(float, cipher.encrypt(texts)), None, np.nan])
    assert type(tokens) is type(expected)
    found, wanted = (
        x.to_arrow() if isinstance(x, pl.Series) else pa.array(x) for x in (tokens, expected)
    )
    assert (found.type, str(found)) == (wanted.type, str(wanted))


def test_a_float_is_refused_if_its_token_might_not_survive():
    cipher = ffperm.Cipher(SECRET, "number:scale=any")
    with pytest.raises(ffperm.Error, match=r"15 digits.*index 1"):
        cipher.encrypt(np.array([0.3, 0.1 + 0.2]))
    with pytest.raises(ffperm.Error, match=r"6 digits.*index 0"):
        cipher.encrypt(np.float32([51.47791]))
    assert np.isnan(cipher.encrypt(np.array([np.inf, 1e15]), errors="null")).all()
    with pytest.raises(ffperm.Error, match="lost digits"):
        cipher.encrypt([1.5], tweaks=np.array([1e17]))


@pytest.mark.parametrize(("make", "rows_of"), CONTAINERS.values(), ids=CONTAINERS)
def test_a_placeholder_passes_by_value(make, rows_of):
    for spec, text, value in [
        (TIMES, "2200-12-31 00:00:00", dt.datetime(2200, 12, 31)),
        (DATES + ",layout=%d/%m/%Y", "01/01/1900", dt.date(1900, 1, 1)),
        ("number:scale=2", "0", Decimal("0.00")),
    ]:
        assert rows_of(ffperm.Cipher(SECRET, spec, missing=[text]).encrypt(make([value]))) == [
            value
        ]


def test_sixteen_bytes_are_a_tweak_only_where_their_type_says_what_they_are():
    value = uuid.UUID(int=7**45)
    plain, cells = (ffperm.Cipher(SECRET, "digits", cells=each) for each in (False, True))
    as_text, as_bytes = (token("digits", ["123456"], t) for t in (str(value).encode(), value.bytes))
    fixed, variable = (pa.array([value.bytes], kind) for kind in (pa.binary(16), pa.binary()))
    assert [cells.encrypt(["123456"], tweaks=t) for t in (fixed, variable)] == [as_text, as_bytes]
    assert plain.encrypt(["123456"], tweaks=fixed) == as_bytes
    for unclear in pl.Series([value.bytes]), pd.Series([value.bytes]):
        with pytest.raises(TypeError, match="UUIDs or plain bytes"):
            cells.encrypt(["123456"], tweaks=unclear)
