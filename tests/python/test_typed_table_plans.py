"""The keys of a plan, in Parquet files and in each kind of frame."""

import json
import pickle
from collections import namedtuple
from functools import partial

import duckdb
import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import SECRET, cli_fixture, token  # noqa: F401
from plans import write_plan
from typed_tables import load_plan, run_on_file

import ffperm

pytestmark = pytest.mark.filterwarnings("ignore:The .fastparquet. engine is deprecated")
Point = namedtuple("Point", "x y")
IDS = "int:1..10^9"


def in_a_file(cli, body, table, command):
    pq.write_table(table, "in.parquet", row_group_size=2)
    outcome = run_on_file(cli, body, command=command)
    if outcome.output is None:
        raise ffperm.Error(outcome.messages)
    result = pq.read_table("out.parquet")
    assert len(pl.read_parquet("out.parquet")) == len(duckdb.sql("FROM 'out.parquet'").fetchall())
    return result


# How to make each kind of frame from an Arrow table, and the way back.
FRAMES = {
    "Arrow": (lambda table: table, lambda table: table),
    "pandas": (pa.Table.to_pandas, pa.Table.from_pandas),
    "pandas on Arrow": (
        lambda table: table.to_pandas(types_mapper=pd.ArrowDtype, ignore_metadata=True),
        pa.Table.from_pandas,
    ),
    "Polars": (pl.from_arrow, pl.DataFrame.to_arrow),
}


@pytest.fixture(params=["Parquet", *FRAMES])
def convert(request, cli):
    def run(body, table, command="encrypt"):
        if request.param == "Parquet":
            return in_a_file(cli, body, table, command)
        there, back = FRAMES[request.param]
        return back(getattr(load_plan(body), command)(there(table)))

    return run


def test_joins_prefixes_and_tweaks_from_a_converted_column(convert):
    body = f"""[joins]\npatient = "{IDS}"\n[columns]\nid = {{ join = "patient" }}
    subject = {{ join = "patient", prefixes = ["Patient/"] }}
    pin = {{ format = "digits", tweak_column = "subject" }}
    "calls[].phone" = {{ format = "digits", tweak_column = "id" }}"""

    def row(number, hide=lambda _spec, value, _tweak: value):
        key, tweak = hide(IDS, number, b"patient"), str(number).encode()
        calls = [{"phone": hide("digits", "5550100", tweak)}] * (number - 7)
        pin = hide("digits", "0042", tweak)
        return {"id": key, "subject": f"Patient/{key}", "pin": pin, "calls": calls}

    rows = [row(number) for number in (7, 8, 9)]
    tokens = convert(body, pa.Table.from_pylist(rows))
    assert tokens.to_pylist() == [row(number, token) for number in (7, 8, 9)]
    assert convert(body, tokens, "decrypt").to_pylist() == rows


def test_json_in_cells(convert):
    body = """json = ["extra"]\nkeep = ["extra.id"]\ndrop = ["extra.note"]\n[columns]
    "extra.phone" = { format = "digits", tweak_column = "shop" }
    shop = "text"
    pin = { format = "digits", tweak_column = "extra.id" }"""
    cells = ['{"id": 7, "phone": "5550100", "note": "x"}', '{"id": 8}', None]
    table = pa.table({"extra": cells, "shop": ["Rome"] * 3, "pin": ["12", "34", None]})
    result = convert(body, table).to_pydict()
    phone = token("digits", "5550100", b"Rome")
    assert [cell and json.loads(cell) for cell in result["extra"]] == [
        {"id": 7, "phone": phone},
        {"id": 8},
        None,
    ]
    assert result["pin"] == [token("digits", "12", b"7"), token("digits", "34", b"8"), None]


def test_floats(convert):
    spec, amounts = "number:scale=any", [7.25, None, -71.283]
    body = f'[columns]\namount = "{spec}"'
    tokens = convert(body, pa.table({"amount": amounts}))
    assert tokens["amount"].to_pylist() == [a and float(token(spec, str(a))) for a in amounts]
    assert convert(body, tokens, "decrypt")["amount"].to_pylist() == amounts


def test_blank(convert):
    rows = [
        {"n": 5, "ok": True, "text": "a", "tags": ["x"], "home": {"zip": "1"}, "user": user}
        for user in ({"age": 3, "kind": "b", "pets": ["c", "d"]}, None)
    ]
    body = 'keep = ["user"]\nblank = ["n", "ok", "text", "tags", "home", "user.age", "user.pets[]"]'
    empty = dict.fromkeys(rows[0])
    expected = [empty | {"user": {"age": None, "kind": "b", "pets": [None, None]}}, empty]
    result = convert(body, pa.Table.from_pylist(rows))
    assert result.to_pylist() == expected
    assert pa.types.is_integer(result["n"].type)
    assert convert(body, result, "decrypt").to_pylist() == expected


@pytest.mark.parametrize("is_file", [False, True])
def test_blank_where_a_field_cannot_be_null(cli, is_file):
    required = partial(pa.field, nullable=False)
    inner = pa.struct([required("a", pa.string()), required("b", pa.int8())])
    columns = [  # a field, its value, and what is left of it
        (required("text", pa.string()), "Ada", ""),
        (required("n", pa.int32()), 5, None),
        (required("list", pa.list_(required("element", pa.int8()))), [1], []),
        (required("struct", inner), {"a": "x", "b": 1}, {"a": "", "b": None}),
        (pa.field("optional", inner), {"a": "x", "b": 1}, None),
        (pa.field("map", pa.map_(pa.string(), pa.int8())), [("k", 1)], None),
    ]
    fields, values, expected = zip(*columns, strict=True)
    table = pa.table([[value] * 3 for value in values], schema=pa.schema(fields))
    body = f"blank = {json.dumps(table.column_names)}"
    result = in_a_file(cli, body, table, "encrypt") if is_file else load_plan(body).encrypt(table)
    result.validate(full=True)
    assert [tuple(row.values()) for row in result.to_pylist()] == [expected] * 3
    assert [new.name for new in result.schema if new not in fields] == ["n", "struct"]


@pytest.mark.parametrize("engine", ["pyarrow", "fastparquet"])
def test_pandas_reads_blanked_numbers_as_nulls(cli, engine):
    frame = pd.DataFrame({"n": [1, 2], "ok": True, "at": pd.Timestamp("2024-03-05"), "x": 1.5})
    frame.assign(tier=pd.Categorical(["a", "b"])).to_parquet("in.parquet", engine=engine)
    run_on_file(cli, 'blank = ["n", "ok", "at", "x", "tier"]')
    assert pd.read_parquet("out.parquet", engine=engine).isna().all(axis=None)


@pytest.mark.parametrize("part", ['drop = ["m[].value"]', 'blank = ["m[].key"]'])
@pytest.mark.parametrize("is_file", [False, True])
def test_a_map_goes_whole_or_not_at_all(cli, part, is_file):
    table = pa.table({"m": pa.array([[("k", 1)]], pa.map_(pa.string(), pa.int8())), "n": [2]})

    def run(body):
        return in_a_file(cli, body, table, "encrypt") if is_file else load_plan(body).encrypt(table)

    with pytest.raises(ffperm.Error, match="drop or blank it whole"):
        run(f'keep = "*"\n{part}')
    assert run('keep = "*"\ndrop = ["m"]').to_pylist() == [{"n": 2}]


def test_a_misspelt_drop_within_a_kept_list(convert):
    table = pa.table({"users": [[{"ssn": "1", "age": 3}]]})
    with pytest.raises(ffperm.Error, match=r'no column "users\.ssn"'):
        convert('keep = ["users"]\ndrop = ["users.ssn"]', table)
    result = convert('keep = ["users"]\ndrop = ["users[].ssn"]', table)
    assert result.to_pylist() == [{"users": [{"age": 3}]}]


def read_secret():
    return SECRET


def test_one_of_several_tables_with_a_secret_from_a_function(cli):
    path = write_plan('[tables.a.columns]\nn = "digits"\n[tables.b]\nblank = ["n"]')
    plan = ffperm.Plan.load(path, secret_function=read_secret)
    a, b = (pickle.loads(pickle.dumps(plan.table(name))) for name in "ab")
    frame = pl.DataFrame({"n": ["12"]})
    assert (a.encrypt(frame).item(), b.encrypt(frame).item()) == (token("digits", "12"), None)


class TestAColumnOfDicts:
    BODY = 'keep = ["user"]\n[columns]\n"user.pin" = "digits"'

    def test_changes_only_in_the_named_field(self, cli):
        def cells(pin):
            first = {"pin": pin, "n": 1, "big": 2**70, "tags": Point("a", 1), "none": {}}
            return [first, {"n": 2.5, "pin": None}, {"other": "x", 3: []}, None, np.nan]

        frame = pd.DataFrame({"user": cells("12")})
        result = load_plan(self.BODY).encrypt(frame)
        assert repr(list(result["user"])) == repr(cells(token("digits", "12")))
        assert repr(list(frame["user"])) == repr(cells("12"))

    def test_that_holds_text_is_refused_until_it_is_json(self, cli):
        frame = pd.DataFrame({"user": ['{"pin": "12"}']}, dtype=object)
        with pytest.raises(ffperm.Error, match="name it in the plan's json"):
            load_plan(self.BODY).encrypt(frame)
        result = load_plan('json = ["user"]\n' + self.BODY).encrypt(frame)
        assert json.loads(result["user"][0]) == {"pin": token("digits", "12")}

    def test_has_no_unlisted_key_above_an_empty_dict(self, cli):
        frame = pd.DataFrame({"user": [{"pin": "12", "friends": {"Bob": {}}}]})
        columns = '[columns]\n"user.pin" = "digits"'
        with pytest.raises(ffperm.Error, match="does not name"):
            load_plan(columns).encrypt(frame)
        assert list(load_plan('drop = ["user.friends"]\n' + columns).encrypt(frame).user[0]) == [
            "pin"
        ]

    def test_shows_no_key_in_a_refusal(self, cli):
        frame = pd.DataFrame({"user": [{"pin": "12"}, {"Alice Smith": 12}]})
        for body in '[columns]\n"user.pin" = "digits"', 'keep = "*"\ndrop = ["user.Alice Smyth"]':
            with pytest.raises(ffperm.Error) as refusal:
                load_plan(body).encrypt(frame)
            assert "Smith" not in str(refusal.value)
