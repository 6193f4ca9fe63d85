"""One value and short lists, which take a way of their own, agree with long columns."""

import datetime as dt
import ipaddress
import math
import subprocess
import sys
import uuid
from decimal import Decimal
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

import ffperm

SECRET = bytes(range(32))
DATES, TIMES = "date:1900-01-01..2099-12-31", "timestamp:1950-01-01..2049-12-31"
LONG = 200  # rows, which is more than a short list has


@pytest.mark.parametrize(
    ("spec", "value"),
    [
        ("text", "Zoë"),
        ("prose", "Ada Byron " * 2000),
        ("int:-10^30..10^30", -(10**25)),
        ("int:0..99", np.int8(5)),
        ("code:8,max=10^9", 42),
        ("number:scale=any", Decimal("1.250E-7")),
        ("number:scale=2", 1114.5),
        ("number:scale=2", np.float32(7.1)),
        (DATES, dt.date(1969, 12, 31)),
        (DATES, dt.datetime(1969, 12, 31, 23, 59, 59, 5)),
        (TIMES, dt.datetime(2024, 3, 5, 14, 30, tzinfo=dt.timezone.utc)),
        (TIMES, dt.datetime(2024, 10, 27, 2, 30, fold=1, tzinfo=ZoneInfo("Europe/Paris"))),
        (TIMES, pd.Timestamp("1964-03-05 14:30:00.123456789-05:00")),
        ("uuid", uuid.UUID(int=7**45)),
        ("ip", ipaddress.ip_address("10.1.2.3")),
    ],
    ids=range(15),
)
@pytest.mark.parametrize(
    ("m", "tweak"), [(1, None), (-(10**30), "é"), (2, b"\xff"), (np.int8(3), 7)]
)
def test_every_way_gives_one_token(spec, value, m, tweak):
    cipher, other = ffperm.Cipher(SECRET, spec), ffperm.Cipher(bytes(32), spec)
    rows = 2 if spec == "prose" else LONG

    def beside(count):
        return None if tweak is None else [tweak] * count

    token = cipher.encrypt(value, m, tweaks=tweak)
    for count in 1, rows:
        tokens = cipher.encrypt([value] * count, m, tweaks=beside(count))
        assert (tokens, type(tokens[0])) == ([token] * count, type(token))
    back = cipher.decrypt(token, m, tweaks=tweak)
    assert str(back) == str(value)
    assert cipher.rekey(token, other, m, tweaks=tweak) == other.encrypt(value, m, tweaks=tweak)


def test_a_tweak_beside_one_value_is_that_of_a_cipher():
    for tweak, text in ("é", "é"), (b"a ", "a "), (7, "7"), (dt.date(2024, 3, 5), "2024-03-05"):
        expected = ffperm.Cipher(SECRET, "digits", text.encode()).encrypt("123456")
        assert ffperm.Cipher(SECRET, "digits").encrypt("123456", tweaks=tweak) == expected
    key, ff1 = ffperm.Key(SECRET, 10**9), ffperm.FF1(SECRET)
    for tweak in "é", "é".encode():
        assert key.encrypt(5, tweaks=tweak) == ffperm.Key(SECRET, key.n, "é".encode()).encrypt(5)
        assert ff1.encrypt("123456", tweaks=tweak) == ff1.encrypt("123456", "é".encode())
    with pytest.raises(TypeError, match="tweaks must be a column"):
        ffperm.Cipher(SECRET, "digits").encrypt(["12", "34"], tweaks="ab")


@pytest.mark.parametrize("count", [0, LONG])
def test_a_list_is_refused_alike_at_any_length(count):
    cipher, start = ffperm.Cipher(SECRET, "int:0..99"), [None] * count
    with pytest.raises(ffperm.Error, match=f"outside.*index {count + 1}"):
        cipher.encrypt([*start, 5, 100])
    assert cipher.encrypt([*start, 5, 100], errors="null") == [*start, cipher.encrypt(5), None]
    with pytest.raises(TypeError, match=f"one type.*index {count + 1}"):
        cipher.encrypt([*start, 5, "5"])
    with pytest.raises(TypeError, match="the format date"):
        ffperm.Cipher(SECRET, TIMES).encrypt([*start, dt.datetime(2000, 1, 1), dt.date(2000, 1, 1)])
    with pytest.raises(TypeError, match="one type"):
        ffperm.Cipher(SECRET, "code:20").encrypt([*start, 7.0, 2**60 + 1])


def test_nan_is_a_null():
    assert math.isnan(ffperm.Cipher(SECRET, "number").encrypt(math.nan))
    assert ffperm.Cipher(SECRET, "code:8").encrypt(math.nan) is None


def test_the_cell_rule():
    cells = ffperm.Cipher(SECRET, "text", missing=["N/A"], cells=True)
    token = ffperm.Cipher(SECRET, "text", b"A1", missing=["N/A"]).encrypt("Zo\u00eb")
    rows = ["\u2000Zoe\u0308 ", "", " N/A"]
    expected = [f"\u2000{token} ", "", " N/A"]
    assert [cells.encrypt(row, tweaks=" A1 ") for row in rows] == expected
    assert cells.encrypt(rows, tweaks=["A1 ", None, ""]) == expected
    assert cells.encrypt(pa.array(rows), tweaks=pa.array(["A1"] * 3)).to_pylist() == expected
    with pytest.raises(ffperm.Error, match=r"tweak is empty \(index 1\)"):
        cells.encrypt(["Ada", "Bob"], tweaks=["a", " "])
    codes = ffperm.Cipher(SECRET, "code:8", cells=True)
    assert codes.decrypt([f"\u00a0{codes.encrypt(42)}", " "]) == [42, None]


def test_numpy_is_not_loaded():
    program = """
import datetime, decimal, os, sys, uuid
import ffperm

os.environ["SECRET"] = "ab" * 32
secret = ffperm.load_secret(env="SECRET")
key = ffperm.Key(secret, 10**30)
key.rekey(key.encrypt(5, 10**40, tweaks="a"), key)
ffperm.FF1(secret).encrypt("123456")
ffperm.shuffled(10, 1)[3]
for spec, value in [
    ("text", "Ada"),
    ("code:8", 42),
    ("number:scale=1", decimal.Decimal("1.5")),
    ("date:1900-01-01..2099-12-31", datetime.date(2000, 1, 1)),
    ("uuid", uuid.UUID(int=5)),
]:
    cipher = ffperm.Cipher(secret, spec, missing=["-"], cells=True)
    cipher.decrypt(cipher.rekey(cipher.encrypt(value, tweaks="a"), cipher, tweaks="a"), tweaks="a")
    cipher.domain_size(value)
cipher.encrypt("no UUID", errors="null")
print("numpy" in sys.modules)
cipher.encrypt([None] * 1000)
print("numpy" in sys.modules)
"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "False\nTrue\n"


def test_nat_is_a_null():
    cipher, time = ffperm.Cipher(SECRET, DATES), pd.Timestamp("2024-03-05")
    assert cipher.encrypt(pd.NaT) is pd.NaT
    token, null = cipher.encrypt([time, pd.NaT])
    assert (token, null is pd.NaT) == (cipher.encrypt(time), True)
    with pytest.raises(ffperm.Error, match="tweak is null"):
        cipher.encrypt(time, tweaks=pd.NaT)


def test_no_time_becomes_another_tweak_in_a_list():
    cipher, fine = ffperm.Cipher(SECRET, "digits"), pd.Timestamp("2024-03-05 01:02:03.000000004")
    with pytest.raises(TypeError, match="mix dates and timestamps"):
        cipher.encrypt(["12", "34"], tweaks=[dt.date(2024, 3, 5), dt.datetime(2024, 3, 6, 1)])
    for value, tweaks in ("12", fine), (["12"], [fine]):
        with pytest.raises(TypeError, match="nanoseconds"):
            cipher.encrypt(value, tweaks=tweaks)
    for time in fine, fine.floor("s"):
        expected = cipher.encrypt(["123456"], tweaks=[str(time)])
        assert cipher.encrypt(["123456"], tweaks=pd.Series([time])) == expected
    assert [cipher.encrypt("123456", tweaks=time)] == expected
