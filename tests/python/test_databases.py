"""One plan for many tables: joins, prefixes, and tweaks from converted columns."""

import pickle
from pathlib import Path

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from command import KEY, SECRET, SECRET_FILE, cli_fixture, token  # noqa: F401
from plans import DATES, read_files, write_files, write_plan

import ffperm

PLAN = [*KEY, "--plan", "plan.toml"]
IDS = "int:1..10^9"
CLINIC = f"""
skip = ["audit_log"]
joins.patient = "{IDS}"

[tables.patients]
keep = ["sex"]
blank = ["photo"]
columns.id = {{ join = "patient" }}
columns.born = {{ format = "{DATES}", tweak_column = "id" }}

[tables.visits]
files = "v-*.csv"
columns.subject = {{ join = "patient", prefixes = ["Patient/", "Patient/old-"] }}
columns.pin = {{ format = "digits", tweak_column = "subject" }}

[tables.wards]
keep = ["ward"]
"""
FILES = {
    "patients.000.csv": "id,sex,born,photo\n7,F,1984-06-15,\n10000,M,1990-01-02,\n",
    "v-1.csv": "subject,pin\nPatient/7,0042\n Patient/old-7 ,0042\n",
    "v-2.csv": "subject,pin\n10000,0042\n,\n",
    "wards/a.csv": "ward\nEast\n",
}
JOIN = """SELECT count(*) FROM '{0}/patients*.csv' JOIN read_csv('{0}/v-*.csv', all_varchar = true)
          ON id = regexp_extract(subject, '\\d+')::BIGINT"""


def patient(number):
    return token(IDS, number, b"patient")


@pytest.fixture
def clinic(cli):
    write_plan(CLINIC)
    write_files("in", FILES | {"audit_log.csv": "who\nAda\n"})


def test_a_folder_of_tables_still_joins(cli, clinic):
    result = cli("encrypt", *PLAN, "-i", "in", "-o", "out")
    assert (result.status, result.errors) == (0, "")
    tokens, pin = read_files("out"), token("digits", "0042", b"7")
    assert tokens["v-1.csv"].splitlines()[1:] == [
        f"Patient/{patient('7')},{pin}",
        f" Patient/old-{patient('7')} ,{pin}",
    ]
    born = token(DATES, "1984-06-15", b"7")
    assert tokens["patients.000.csv"].splitlines()[1] == f"{patient('7')},F,{born},"
    assert [duckdb.sql(JOIN.format(root)).fetchall() for root in ("in", "out")] == [[(3,)]] * 2
    assert cli("decrypt", *PLAN, "-i", "out", "-o", "back").status == 0
    assert read_files("back") == FILES


def test_rekey_gives_what_the_new_plan_would(cli, clinic):
    write_plan(CLINIC.replace(IDS, "code:8"), "new.toml", bytes(32))
    Path("new.secret").write_text("0" * 64)
    cli("encrypt", *PLAN, "-i", "in", "-o", "old")
    cli("encrypt", "-k", "new.secret", "--plan", "new.toml", "-i", "in", "-o", "new")
    to = ["--to-plan", "new.toml", "--to-secret-file", "new.secret"]
    assert cli("rekey", *PLAN, *to, "-i", "old", "-o", "moved").status == 0
    assert read_files("moved") == read_files("new") != read_files("old")


def test_rekey_to_other_prefixes(cli):
    write_plan('columns.a = { format = "text", prefixes = ["Mr "] }')
    write_plan('columns.a = "text"', "new.toml")
    tokens = cli("encrypt", *PLAN, data="a\nMr Bo\n").output
    moved = cli("rekey", *PLAN, "--to-plan", "new.toml", data=tokens)
    assert moved.lines == ["a", token("text", "Mr Bo")]


def test_a_table_that_the_plan_does_not_name_stops_the_run(cli, clinic):
    write_files("in", {"staff.csv": "name\nAda\n"})
    result = cli("encrypt", *PLAN, "-i", "in", "-o", "out")
    assert 'does not name the table "staff"' in result.errors
    assert (result.status, Path("out").exists()) == (1, False)


def test_one_file_is_placed_by_its_name_or_by_hand(cli, clinic):
    by_name = cli("encrypt", *PLAN, "-i", "in/v-2.csv")
    assert by_name.lines == cli("encrypt", *PLAN, "--table", "Visits", data=FILES["v-2.csv"]).lines
    assert "skips the table" in cli("encrypt", *PLAN, "-i", "in/audit_log.csv").errors
    assert cli("encrypt", *PLAN, "--table", "wards", "-i", "in/wards", "-o", "w").status == 0
    assert cli("encrypt", *KEY, "-c", "a=text", "--table", "wards", data="a\n").status == 2


def read_secret():
    return SECRET_FILE.read_text()


@pytest.mark.parametrize("make", [pa.table, pd.DataFrame, pl.DataFrame])
def test_frames_get_the_tokens_of_files(cli, clinic, make):
    plan = ffperm.Plan.load("plan.toml", secret_function=read_secret)
    visits = pickle.loads(stored := pickle.dumps(plan.table("visits")))
    assert SECRET not in stored
    assert SECRET.hex().encode() not in stored
    columns = {"subject": ["Patient/7", None], "pin": ["0042", None]}
    tokens = visits.encrypt(make(columns))
    assert pa.table(tokens).to_pydict() == {
        "subject": [f"Patient/{patient('7')}", None],
        "pin": [token("digits", "0042", b"7"), None],
    }
    assert pa.table(visits.decrypt(tokens)).to_pydict() == columns
    with pytest.raises(ffperm.Error, match=r"plan\.table"):
        plan.encrypt(make(columns))
    with pytest.raises(ffperm.Error, match='Did you mean "visits"'):
        plan.table("visit")


@pytest.mark.parametrize(
    ("spec", "written", "decrypted"),
    [
        ("ipv6", "2001:DB8::1", "2001:db8::1"),
        ("text", "Jose\u0301", "José"),
        ("code:8", "42", "42"),
    ],
)
def test_a_tweak_is_what_its_column_decrypts_to(cli, spec, written, decrypted):
    write_plan(f'columns.pin = {{ format = "digits", tweak_column = "a" }}\ncolumns.a = "{spec}"')
    tokens = cli("encrypt", *PLAN, data=f"pin,a\n0042,{written}\n")
    assert tokens.lines[1].startswith(token("digits", "0042", decrypted.encode()) + ",")
    assert cli("decrypt", *PLAN, data=tokens.output).lines[1] == f"0042,{decrypted}"


def test_a_row_with_a_bad_key_is_rejected_whole(cli, clinic):
    data = "subject,pin\nPatient/x,0042\nPatient/7,0042\n"
    options = [*PLAN, "--table", "visits"]
    assert 'line 2, column "subject", character 9' in cli("encrypt", *options, data=data).errors
    result = cli("encrypt", *options, "--rejects", "bad.csv", data=data)
    assert (result.status, result.output.count(b"\n")) == (3, 2)


def test_a_token_never_gains_a_prefix(cli):
    start = token("digits", "0042")[0]
    write_plan(f'columns.a = {{ format = "digits", prefixes = ["{start}"] }}')
    assert "begins like a prefix" in cli("encrypt", *PLAN, data="a\n0042\n").errors


def test_the_frozen_plan_of_tables(cli):
    vectors = SECRET_FILE.parent / "plan-tables-v1"
    options = [*KEY, "--plan", vectors / "plan.toml"]
    assert cli("encrypt", *options, "-i", vectors / "values", "-o", "out").status == 0
    assert read_files("out") == read_files(vectors / "tokens")
    assert cli("decrypt", *options, "-i", vectors / "tokens", "-o", "back").status == 0
    assert read_files("back") == read_files(vectors / "decrypted")
