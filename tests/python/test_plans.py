"""Plans: what they refuse, and that every container gives the same tokens."""

import os
import pickle
import pty
import subprocess
from pathlib import Path

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.dataset
import pyarrow.parquet as pq
import pytest
from command import KEY, PROGRAM, SECRET, SECRET_FILE, cli_fixture, token  # noqa: F401
from plans import CUSTOMERS, ROWS, as_text, through_the_command, tokens_of, write_plan

import ffperm

PLAN = [*KEY, "--plan", "plan.toml"]
NAME = '[columns]\nname = "text"\n'
VECTORS = SECRET_FILE.parent


def load(body):
    return ffperm.Plan.load(write_plan(body), secret_file=SECRET_FILE)


def test_every_container_gives_the_same_tokens(cli):
    plan, table = load(CUSTOMERS), pa.Table.from_pylist(ROWS)
    results = through_the_command(cli, PLAN)
    results["Arrow"] = as_text(plan.encrypt(table).to_pylist())
    results["a batch"] = as_text(plan.encrypt(table.to_batches()[0]).to_pylist())
    results["pandas"] = as_text(plan.encrypt(pd.DataFrame(ROWS)).to_dict("records"))
    results["Polars"] = as_text(plan.encrypt(pl.DataFrame(ROWS)).to_dicts())
    assert results == dict.fromkeys(results, as_text(map(tokens_of, ROWS)))
    assert plan.decrypt(plan.encrypt(table)) == table.drop_columns("notes")


def test_the_frozen_plan(cli):
    options = [*KEY, "--plan", VECTORS / "plan-v1.toml", "-i"]
    values, tokens = VECTORS / "plan-v1-values.jsonl", VECTORS / "plan-v1-tokens.jsonl"
    assert cli("encrypt", *options, values).output == tokens.read_bytes()
    assert cli("decrypt", *options, tokens).output == values.read_bytes().replace(
        b', "notes": "x"', b""
    )


@pytest.mark.parametrize(
    ("body", "message"),
    [
        ("kep = []\n" + NAME, 'unknown key "kep". Did you mean "keep"?'),
        ('[columns]\nname = { format = "text", tweek = "a" }', 'unknown key "tweek"'),
        ('[columns]\nuser.email = "email"', "A path goes in quotes"),
        (NAME + 'keep = ["id"]', "Put it above [columns]"),
        ('[columns]\nname = "txet"', 'the format of column "name", character 1'),
        ('keep = "id"\n' + NAME, "keep must be a list"),
        ('drop = ["name"]\n' + NAME, "more than one of"),
        (
            'drop = ["id"]\n[columns]\nname = { format = "text", tweak_column = "id" }',
            "must be kept",
        ),
        ('[columns]\nname = { format = "text", tweak_column = "name" }', "depend on itself"),
        (
            '[columns]\nname = { format = "text", tweak_column = "id" }\n'
            'id = { format = "digits", tweak_column = "name" }',
            "depend on itself",
        ),
        ('drop = ["u"]\ncolumns.name = { format = "text", tweak_column = "u.id" }', "must be kept"),
        pytest.param("a = " + "[" * 2000, "nested too deeply", id="deep"),
        ('blank = ["name"]\n' + NAME, "more than one of"),
        ('json = ["name"]\n' + NAME, "name what is within it"),
        ('keep = "*"\ndrop = ["ix"]\n' + NAME, 'no column "ix"'),
        ('keep = "*"\nblank = ["ix"]\n' + NAME, 'no column "ix"'),
        ('[columns]\nname = { join = "person" }', '[joins] has no "person"'),
        ('joins.p = "text"\n[columns]\nname = { join = "p", tweak = "a" }', "has a join"),
        ('joins.p = "txet"\n' + NAME, 'the format of the join "p"'),
        ('[columns]\nname = { format = "text", prefixes = [""] }', "a prefix of"),
        ('read = { header_line = "3" }\n' + NAME, "read.header_line: expected a number"),
        ('read = { encoding = "latin-99" }\n' + NAME, "read.encoding"),
        ("read = { heder = false }\n" + NAME, 'Did you mean "header"'),
        ('skip = ["log"]\n' + NAME, "goes with [tables]"),
        ('keep = ["id"]\n[tables.input]\nkeep = ["id"]', "goes under the table"),
        ('skip = ["t"]\n[tables.t]\nkeep = ["id"]', "named twice"),
        ('[tables.sales.orders]\nkeep = ["id"]', "goes in quotes"),
        ('[tables.inputs]\nkeep = ["id"]', 'does not name the table "input". Did you mean'),
        ("[columns]\n", "at least one column"),
        ("[columns\n", "not valid TOML"),
        (NAME, 'does not name the column "id"'),
        ('keep = ["id"]\n[columns]\nname = "text"\nmail = "email"', 'no column "mail"'),
    ],
)
def test_a_wrong_plan_is_refused(cli, body, message):
    write_plan(body)
    result = cli("encrypt", *PLAN, data="id,name\n1,Ada\n")
    assert (result.status, result.output, message in result.errors) == (1, b"", True), result.errors


def test_another_secret_or_a_later_version_is_refused(cli):
    write_plan(NAME, secret=bytes(32))
    assert "is for the secret with fingerprint" in cli("decrypt", *PLAN, data="name\n").errors
    with pytest.raises(ffperm.Error, match="fingerprint"):
        ffperm.Plan.load("plan.toml", secret=SECRET)
    Path("plan.toml").write_text("version = 2\nnews = 1")
    assert "needs a later ffperm" in cli("decrypt", *PLAN, data="name\n").errors


@pytest.mark.parametrize("option", [["-t", "a"], ["--missing", "x"], ["-o", "plan.toml"]])
def test_no_option_overrides_a_plan(cli, option):
    write_plan(NAME)
    assert cli("encrypt", *PLAN, *option, data="name\nAda\n").status != 0


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        ("a,b,name,c\n1,2,{},3\n", "name\n{}\n"),
        ('name,a,id,"b",c\n{},"1,",2,,\n', "name,id\n{},2\n"),
    ],
)
def test_dropping_cells(cli, data, expected):
    write_plan('keep = ["id"]\ndrop = ["a", "b", "c"]\n' + NAME)
    result = cli("encrypt", *PLAN, data=data.format("Ada"))
    assert result.output.decode() == expected.format(token("text", "Ada"))


@pytest.mark.parametrize("data", ["name,\nAda,x\n", "name\nAda,x\n"])
def test_a_column_with_no_name_cannot_slip_through(cli, data):
    write_plan(NAME)
    assert "nameless column" in cli("encrypt", *PLAN, "--allow-ragged", data=data).errors


def test_rekey_to_another_plan(cli):
    other = bytes(32)
    Path("other").write_text(other.hex())
    write_plan('keep = ["id", "city"]\n[columns]\nname = "text"\nn = "int:0..999"')
    write_plan(
        'drop = ["id"]\n[columns]\nname = "text:ignore_case"\nn = "code:4"\ncity = "text"',
        "new.toml",
        other,
    )
    tokens = cli("encrypt", *PLAN, data="id,name,n,city\n1,Ada,7,Rome\n").output
    moving = ["rekey", *PLAN, "--to-plan", "new.toml", "--to-secret-file", "other"]
    moved = cli(*moving, data=tokens).output
    assert cli("decrypt", "-k", "other", "--plan", "new.toml", data=moved).lines == [
        "name,n,city",
        "Ada,7,Rome",
    ]
    write_plan('keep = "*"\n' + NAME, "new.toml", other)
    assert "its plaintext would be written" in cli(*moving, data=tokens).errors


NESTED = [
    {
        "id": 1,
        "user": {"email": "a@b.co", "age": 3},
        "contacts": [{"phone": "5550100", "kind": "x"}, None],
    },
    {"id": 2, "user": None, "contacts": []},
]
NESTED_PLAN = """keep = ["id", "contacts[].kind"]
drop = ["user.age"]
[columns]
"user.email" = "email"
"contacts[].phone" = { format = "phone", tweak_column = "id" }
"""


def test_nested_fields(cli):
    plan, table = load(NESTED_PLAN), pa.Table.from_pylist(NESTED)
    contacts = [{"phone": token("phone", "5550100", b"1"), "kind": "x"}, None]
    expected = [
        {"id": 1, "user": {"email": token("email", "a@b.co")}, "contacts": contacts},
        NESTED[1],
    ]
    pq.write_table(table, "in.parquet")
    assert cli("encrypt", *PLAN, "-i", "in.parquet", "-o", "out.parquet").status == 0
    assert (
        pq.read_table("out.parquet").to_pylist()
        == pl.read_parquet("out.parquet").to_dicts()
        == expected
    )
    assert (
        plan.encrypt(table).to_pylist() == plan.encrypt(pl.DataFrame(NESTED)).to_dicts() == expected
    )
    assert plan.encrypt(pd.DataFrame(NESTED)).to_dict("records") == expected
    assert plan.encrypt(table.slice(1)).to_pylist() == expected[1:]
    with pytest.raises(ffperm.Error, match=r'as in "user\.\w+"'):
        load('keep = "*"\n[columns]\nuser = "text"').encrypt(table)


def test_a_map_in_memory(cli):
    plan = load('keep = ["m[].key"]\n[columns]\n"m[].value" = "text"')
    table = pa.table(
        {"m": pa.array([[("z", "Zed")], None, [("a", "Ada")]], pa.map_(pa.string(), pa.string()))}
    )
    assert plan.encrypt(table.slice(1))["m"].to_pylist() == [None, [("a", token("text", "Ada"))]]


@pytest.mark.parametrize("drop", [True, False])
def test_the_index_of_a_frame_is_a_column(cli, drop):
    frame = pd.DataFrame({"name": ["Ada", "Bob"], "id": [5, 6]}).set_index("name", drop=drop)
    plan = load('keep = ["id"]\n' + NAME)
    assert list(plan.encrypt(frame).index) == token("text", ["Ada", "Bob"])
    pd.testing.assert_frame_equal(plan.decrypt(plan.encrypt(frame)), frame)
    with pytest.raises(ffperm.Error, match="does not name"):
        plan.encrypt(pd.DataFrame({"name": ["Ada"]}, index=["secret"]))


def test_a_refused_value_in_a_frame(cli):
    with pytest.raises(ffperm.Error, match=r'column "n".*\(index 2, position 1\)'):
        load('[columns]\nn = "digits"').encrypt(pl.DataFrame({"n": ["12", None, "1x"]}))


def test_only_a_plan_that_names_its_secret_is_pickled(cli):
    stored, table = pickle.dumps(load(NAME)), pa.table({"name": ["Ada"]})
    assert SECRET not in stored
    assert pickle.loads(stored).encrypt(table)["name"].to_pylist() == [token("text", "Ada")]
    with pytest.raises(TypeError, match="cannot be pickled"):
        pickle.dumps(ffperm.Plan.load("plan.toml", secret=SECRET))


def test_a_folder_with_partitions(cli):
    table = pa.table(
        {"name": ["Ada B/C", "Bob", None], "shop": ["a", "b", "b"], "pin": ["1234"] * 3}
    )
    pq.write_to_dataset(table, "in", ["shop", "name"])
    Path("in/_SUCCESS").touch()
    write_plan('keep = ["shop"]\n' + NAME + 'pin = { format = "digits", tweak_column = "shop" }')
    assert "left out 1 name" in cli("encrypt", *PLAN, "-i", "in", "-o", "out").errors

    def read(folder):
        rows = pyarrow.dataset.dataset(folder, partitioning="hive").to_table().to_pylist()
        return sorted(rows, key=lambda row: (row["shop"], row["name"] is None))

    assert [row["name"] for row in read("out")] == token("text", table["name"].to_pylist())
    assert read("out")[0]["pin"] == token("digits", "1234", b"a")
    assert cli("decrypt", *PLAN, "-i", "out", "-o", "back").status == 0
    assert read("back") == read("in")
    assert cli("encrypt", *PLAN, "-i", "in", "-o", "in/out").status == 2
    assert "holds other files" in cli("encrypt", *PLAN, "-i", "in", "-o", "back").errors
    write_plan('keep = ["shop"]\n[columns]\npin = "digits"')
    assert 'column "name"' in cli("encrypt", *PLAN, "-i", "in", "-o", "new").errors
    write_plan('keep = ["shop"]\n' + NAME + 'pin = "card"')
    errors = cli("encrypt", *PLAN, "-i", "in", "-o", "new").errors
    assert (errors.count("shop=.../name=.../"), "Ada" in errors) == (1, False)


def test_the_summary_on_a_terminal(cli):
    write_plan('missing = ["-"]\n[columns]\nn = "digits"')
    Path("in.csv").write_text("n\n012\n-\n1x\n034\n")
    ours, theirs = pty.openpty()
    command = [*PROGRAM, "encrypt", *PLAN, "-i", "in.csv", "-o", "out.csv", "--rejects", "bad.csv"]
    assert subprocess.run(command, stderr=theirs).returncode == 3
    words = os.read(ours, 4096).decode().split()
    for descriptor in ours, theirs:
        os.close(descriptor)
    assert " ".join(words[:9]) == "4 rows converted missing rejected n 2 1 1"
