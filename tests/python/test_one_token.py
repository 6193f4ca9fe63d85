"""A value and a tweak of any type give one token in every container, padded or not."""

import ctypes
import datetime as dt
import json
import random
import struct
import uuid
from collections.abc import Callable
from decimal import Decimal
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import KEY, SECRET, SECRET_FILE, cli_fixture  # noqa: F401

import ffperm

ROWS = 12
EPOCH = dt.datetime(1970, 1, 1)
SPACES = ["", " ", "  ", "\t", "\u00a0", "\u3000"]


class Sort(NamedTuple):
    """A type of value, as each container holds it."""

    spec: str
    draw: Callable  # a Python object, from a Random
    parse: Callable  # that object, from its text
    arrow: pa.DataType
    c_type: tuple
    c_bytes: Callable
    numpy: object = object
    is_json_number: bool = False


def _days(value):
    return (value - EPOCH.date()).days


def _micros(value):
    return (value - EPOCH) // dt.timedelta(microseconds=1)


SORTS = {
    "text": Sort(
        "text",
        lambda draw: "".join(draw.choices("abcéXYZ019", k=8)),
        *(str, pa.string(), (0, 0, 0, 0), str.encode, str),
    ),
    "integer": Sort(
        "int:-10^9..10^9",
        lambda draw: draw.randint(-(10**9), 10**9),
        *(int, pa.int32(), (2, 4, 0, 0), struct.Struct("<i").pack, np.int32, True),
    ),
    "decimal": Sort(
        "number:scale=2",
        lambda draw: Decimal(draw.randint(-(10**7), 10**7) // 10 ** draw.randrange(7)).scaleb(-2),
        *(Decimal, pa.decimal128(9, 2), (4, 8, 2, 9)),
        *(lambda value: struct.pack("<q", int(value * 100)), object, True),
    ),
    "float": Sort(
        "number:scale=any",
        lambda draw: (10 * draw.randint(100, 10**9) + 5) / 10 ** draw.randint(1, 6),
        *(float, pa.float64(), (5, 8, 0, 0), struct.Struct("<d").pack, np.float64, True),
    ),
    "date": Sort(
        "date:1900-01-01..2099-12-31",
        lambda draw: EPOCH.date() + dt.timedelta(draw.randint(-20000, 20000)),
        *(dt.date.fromisoformat, pa.date32(), (6, 4, 0, 0)),
        *(lambda value: struct.pack("<i", _days(value)), "M8[D]"),
    ),
    "timestamp": Sort(
        "timestamp:1950-01-01..2049-12-31",
        lambda draw: EPOCH + dt.timedelta(microseconds=draw.randint(-(10**14), 10**15)),
        *(dt.datetime.fromisoformat, pa.timestamp("us"), (7, 8, 6, 0)),
        *(lambda value: struct.pack("<q", _micros(value)), "M8[us]"),
    ),
    "uuid": Sort(
        "uuid",
        lambda draw: uuid.UUID(int=draw.getrandbits(128), version=4),
        *(uuid.UUID, pa.uuid(), (9, 16, 0, 0), lambda value: value.bytes),
    ),
}
# A plan takes no timestamp for a tweak, since files spell them in many ways.
TWEAK_SORTS = [name for name in SORTS if name != "timestamp"]


def in_arrow(sort, rows):
    return pa.array([getattr(row, "bytes", row) for row in rows], sort.arrow)


def in_polars(sort, rows):
    """Polars has no type for UUIDs, so its users keep them as strings."""
    return pl.Series(list(map(str, rows)) if sort.spec == "uuid" else in_arrow(sort, rows))


CONTAINERS = {
    "list": (lambda _, rows: rows, list),
    "NumPy": (lambda sort, rows: np.array(rows, sort.numpy), np.ndarray.tolist),
    "pandas": (lambda _, rows: pd.Series(rows), list),
    "Polars": (in_polars, pl.Series.to_list),
    "Arrow": (in_arrow, lambda array: array.to_pylist()),
}


class Case(NamedTuple):
    sort: Sort
    tweak_sort: Sort
    values: list
    tweaks: list
    tokens: list  # from a plain cipher for each tweak, on the value's text

    def parsed(self, results):
        return [self.sort.parse(str(result).strip()) for result in results]


@pytest.fixture(params=[(a, b) for a in SORTS for b in TWEAK_SORTS], ids=" by ".join)
def case(request):
    draw = random.Random(" ".join(request.param))
    sort, tweak_sort = (SORTS[name] for name in request.param)
    values, tweaks = ([each.draw(draw) for _ in range(ROWS)] for each in (sort, tweak_sort))
    tokens = [
        sort.parse(ffperm.Cipher(SECRET, sort.spec, str(tweak).encode()).encrypt(str(value)))
        for value, tweak in zip(values, tweaks, strict=True)
    ]
    assert tokens != values
    return Case(sort, tweak_sort, values, tweaks, tokens)


def padded(rows):
    draw = random.Random(1)
    return [f"{draw.choice(SPACES)}{row}{draw.choice(SPACES)}" for row in rows]


def write_plan(case):
    column = f'{{ format = "{case.sort.spec}", tweak_column = "t" }}'
    head = f'version = 1\nfingerprint = "{ffperm.fingerprint(SECRET)}"\nkeep = ["t"]\n'
    Path("plan.toml").write_text(f"{head}[columns]\nv = {column}\n")


class CValue(ctypes.Structure):
    _fields_ = (("type", ctypes.c_uint32 * 4), ("data", ctypes.c_char_p), ("len", ctypes.c_size_t))


def test_in_c(case, installed):
    library, size = ctypes.CDLL(str(installed / "lib" / "libffperm.so")), ctypes.c_size_t
    cipher, spec = ctypes.c_void_p(), case.sort.spec.encode()
    made = ctypes.byref(cipher), SECRET, size(32), spec, size(len(spec)), None, None
    assert library.ff_cipher_new(*made) == 0

    def given(sort, value):
        return ctypes.byref(CValue(sort.c_type, sort.c_bytes(value), len(sort.c_bytes(value))))

    for value, tweak, token in zip(case.values, case.tweaks, case.tokens, strict=True):
        out, used = ctypes.create_string_buffer(64), size()
        arguments = given(case.sort, value), ctypes.c_int64(1), given(case.tweak_sort, tweak), None
        room = out, size(64), ctypes.byref(used)
        assert library.ff_encrypt_value(cipher, *arguments, *room, None) == 0
        assert out.raw[: used.value] == case.sort.c_bytes(token)
    library.ff_cipher_free(cipher)


def test_in_columns(case):
    plain, cells = (ffperm.Cipher(SECRET, case.sort.spec, cells=each) for each in (False, True))
    text = SORTS["text"]
    for name, (make, rows_of) in CONTAINERS.items():
        values, tweaks = make(case.sort, case.values), make(case.tweak_sort, case.tweaks)
        spaced_values, spaced_tweaks = (make(text, padded(x)) for x in (case.values, case.tweaks))
        for tokens in (
            plain.encrypt(values, tweaks=tweaks),
            cells.encrypt(values, tweaks=spaced_tweaks),
            cells.encrypt(spaced_values, tweaks=tweaks),
        ):
            assert case.parsed(rows_of(tokens)) == case.tokens, name


def test_in_frames(case, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    write_plan(case)
    plan = ffperm.Plan.load("plan.toml", secret_file=SECRET_FILE)
    for name, frame in ("pandas", pd.DataFrame), ("Polars", pl.DataFrame), ("Arrow", pa.table):
        make, rows_of = CONTAINERS[name]
        table = frame({"v": make(case.sort, case.values), "t": make(case.tweak_sort, case.tweaks)})
        assert case.parsed(rows_of(plan.encrypt(table)["v"])) == case.tokens, name


@pytest.mark.parametrize("pads", [False, True], ids=["bare", "padded"])
def test_in_files(case, pads, cli):
    write_plan(case)
    columns = {"v": (case.sort, case.values), "t": (case.tweak_sort, case.tweaks)}
    if pads:
        columns = {name: (SORTS["text"], padded(rows)) for name, (_, rows) in columns.items()}

    def encrypt(name):
        result = cli("encrypt", *KEY, "--plan", "plan.toml", "-i", name, "-o", f"out-{name}")
        assert result.status == 0, result.errors
        return Path(f"out-{name}")

    pairs = list(zip(*(rows for _, rows in columns.values()), strict=True))
    Path("t.csv").write_text("v,t\n" + "".join(f"{v},{t}\n" for v, t in pairs), "utf-8")
    lines = encrypt("t.csv").read_text("utf-8").splitlines()[1:]
    assert case.parsed(line.split(",")[0] for line in lines) == case.tokens

    def in_json(name, value):
        return str(value) if columns[name][0].is_json_number else json.dumps(str(value))

    records = (f'{{"v": {in_json("v", v)}, "t": {in_json("t", t)}}}\n' for v, t in pairs)
    Path("t.jsonl").write_text("".join(records))
    lines = encrypt("t.jsonl").read_text("utf-8").splitlines()
    assert case.parsed(json.loads(line)["v"] for line in lines) == case.tokens

    pq.write_table(pa.table({name: in_arrow(*pair) for name, pair in columns.items()}), "t.parquet")
    assert case.parsed(pq.read_table(encrypt("t.parquet"))["v"].to_pylist()) == case.tokens


def test_a_json_number_with_a_point_is_no_integer(cli):
    result = cli("encrypt", *KEY, "-c", "v=int:0..99", data='{"v": 7.0}\n')
    assert (result.status, result.output) == (1, b"")
    assert "character 2: expected a digit" in result.errors
