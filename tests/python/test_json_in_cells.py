"""A plan's `json`: paths reach into text cells, alike in every container."""

import csv
import io
import json
from pathlib import Path

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import KEY, SECRET_FILE, cli_fixture, token  # noqa: F401
from plans import write_plan

import ffperm
from ffperm._arrays.strings import Strings
from ffperm._plan.cells import Cells
from ffperm._tables.json.in_cells import CellReader

PLAN = [*KEY, "--plan", "plan.toml"]
RULES = """
missing = ["N/A"]
json = ["extra"]
keep = ["id", "extra.shop", "extra.ok"]
drop = ["extra.ssn"]
blank = ["extra.photo"]
[columns]
pin = { format = "digits", tweak_column = "extra.shop" }
"extra.pins[]" = { format = "digits", tweak_column = "id" }
"extra.n" = "int:0..10^6"
"""
FIRST = ' {"shop":"A", %s"pins" : ["%s", null], "n": %d,\n"ok": [1.0, "\\u00e9"], "photo": %s} '
LAST = '{"pins": ["%s"], "shop": "B"}'
BETWEEN = ["", "N/A", "null", "{}", "[]"]


def table(first, last, pins):
    return {
        "id": list("abcdefg"),
        "extra": [first, *BETWEEN, last],
        "pin": [pins[0], *[""] * len(BETWEEN), pins[1]],
    }


PLAIN = table(FIRST % ('"ssn": {"a": 1}, ', "123456", 7, '"mia"'), LAST % "654321", ["1111"] * 2)
DECRYPTED = table(FIRST % ("", "123456", 7, "null"), LAST % "654321", ["1111"] * 2)
TOKENS = table(
    FIRST % ("", token("digits", "123456", b"a"), token("int:0..10^6", 7), "null"),
    LAST % token("digits", "654321", b"g"),
    [token("digits", "1111", shop) for shop in (b"A", b"B")],
)


def write(columns, path):
    rows = pa.table(columns).to_pylist()
    if path.endswith("parquet"):
        pq.write_table(pa.table(columns), path)
    elif path.endswith("json"):
        Path(path).write_text(json.dumps(rows))
    else:
        pd.DataFrame(columns).to_csv(path, index=False)


def read(path):
    if path.endswith("parquet"):
        return pq.read_table(path).to_pydict()
    text = Path(path).read_text()
    rows = json.loads(text) if path.endswith("json") else list(csv.DictReader(io.StringIO(text)))
    return pa.Table.from_pylist(rows).to_pydict()


@pytest.mark.parametrize("suffix", ["csv", "json", "parquet"])
def test_files(cli, suffix):
    write_plan(RULES)
    write(PLAIN, f"in.{suffix}")
    assert cli("encrypt", *PLAN, "-i", f"in.{suffix}", "-o", f"out.{suffix}").lines == []
    assert read(f"out.{suffix}") == TOKENS
    assert cli("decrypt", *PLAN, "-i", f"out.{suffix}", "-o", f"back.{suffix}").lines == []
    assert read(f"back.{suffix}") == DECRYPTED


@pytest.mark.parametrize("make", [pd.DataFrame, pl.DataFrame, pa.table])
def test_frames(tmp_path, make):
    def with_null(columns):
        return {name: [None, *values] for name, values in columns.items()}

    plan = ffperm.Plan.load(write_plan(RULES, tmp_path / "plan.toml"), secret_file=SECRET_FILE)
    assert pa.table(plan.encrypt(make(with_null(PLAIN)))).to_pydict() == with_null(TOKENS)
    with pytest.raises(ffperm.Error, match=r'"extra".*not valid JSON') as caught:
        plan.encrypt(make(PLAIN | {"extra": ["{}", "", "{mia", "", "", "", ""]}))
    assert caught.value.index == 2


@pytest.mark.parametrize("suffix", ["csv", "json", "parquet"])
@pytest.mark.parametrize(
    ("cell", "message"),
    [
        ("{'pin': 'mia'}", "it is not valid JSON"),
        ('{"pin": "123456"} mia', "it is not valid JSON"),
        ('{"pin": "123456", "pin": "mia"}', "the key is repeated"),
        ('{"pin": "mia"}', 'field "extra.pin", character 1'),
        ('[{"pin": "mia"}]', "expects an object"),
        ('"{\\"pin\\": \\"mia\\"}"', "expects an object"),
    ],
)
def test_a_refused_cell(cli, suffix, cell, message):
    write_plan('keep = "*"\njson = ["extra"]\n[columns]\n"extra.pin" = "digits"')
    write({"id": ["a", "b"], "extra": [cell, '{"pin": "123456"}']}, f"in.{suffix}")
    paths = "-i", f"in.{suffix}", "-o", f"out.{suffix}"
    result = cli("encrypt", *PLAN, *paths)
    assert (result.status, message in result.errors, "mia" in result.errors) == (1, True, False)
    assert cli("encrypt", *PLAN, *paths, "--rejects", f"bad.{suffix}").status == 3
    assert read(f"bad.{suffix}") == {"id": ["a"], "extra": [cell]}
    assert read(f"out.{suffix}")["extra"] == [json.dumps({"pin": token("digits", "123456")})]


def test_an_unlisted_field_stops_the_run(cli):
    write_plan('json = ["extra"]\nkeep = ["id", "extra.a"]')
    write({"id": ["a", "b"], "extra": ['{"a": 1}', '{"ssn": 1}']}, "in.csv")
    result = cli("encrypt", *PLAN, "-i", "in.csv", "-o", "out.csv", "--rejects", "bad.csv")
    assert (result.status, 'the field "extra.ssn" of line 3' in result.errors) == (1, True)


def test_a_cell_may_hold_any_value(cli):
    def cells(pin):
        return {"extra": [json.dumps(v) for v in ({"pin": pin}, [pin], 1.5, "text", True)]}

    rules = 'json = ["extra"]\n[columns]\n"extra.pin" = "digits"\n"extra[]" = "digits"'
    write(cells("123456"), "in.csv")
    write_plan(rules)
    assert 'keep "extra" too' in cli("encrypt", *PLAN, "-i", "in.csv", "-o", "out.csv").errors
    write_plan('keep = ["extra"]\n' + rules)
    assert cli("encrypt", *PLAN, "-i", "in.csv", "-o", "out.csv").status == 0
    assert read("out.csv") == cells(token("digits", "123456"))


def test_one_plan_serves_for_json_as_text_and_as_itself(cli):
    write_plan('json = ["extra"]\n[columns]\n"extra[].key" = "digits"\n"extra[].value" = "digits"')

    def records(pin):
        return json.dumps([{"extra": {pin: pin}}, {"extra": json.dumps({pin: pin})}])

    assert cli("encrypt", *PLAN, data=records("123456")).lines == [
        records(token("digits", "123456"))
    ]


def test_the_cells_for_a_draft():
    texts = Strings.of(['{"a": "x"}', " ", '{"b": 1', "N/A", '{"a": "y"}'])
    (inner,), is_faulty = CellReader(["N/A"]).read(Cells(("extra",), texts, np.arange(5) * 2))
    assert (inner.path, inner.rows.tolist(), inner.values.text(1)) == (("extra", "a"), [0, 8], "y")
    assert is_faulty.tolist() == [False, False, True, False, False]
