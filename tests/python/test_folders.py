"""A folder's paths leak nothing and lose nothing, and its output appears whole or not at all."""

from pathlib import Path

import pyarrow as pa
import pyarrow.dataset
import pytest
from command import CARDS, KEY, cli_fixture, token  # noqa: F401
from plans import read_files, write_files, write_plan

A, B, C = CARDS
PLAN = [*KEY, "--plan", "plan.toml"]
FOLDERS = ["-i", "in", "-o", "out"]


@pytest.mark.parametrize("action", ['columns.who = "text"', 'drop = ["who"]', 'blank = ["who"]'])
@pytest.mark.parametrize(
    ("path", "value"),
    [
        ("alice@x.org.csv", "alice@x.org"),
        ("alice%40x.org.csv", "alice@x.org"),
        ("statement_ada_byron.csv", "Ada Byron"),
        ("Ada Byron/2024.csv", "Ada Byron"),
        ("part-7730012.csv", "7730012"),
        ("123-45-6789.csv", "123-45-6789"),
        ("10.1.2.3.csv", "10.1.2.3"),
        ("data_1984-06-15.csv", "1984-06-15"),
    ],
)
def test_a_name_that_holds_a_hidden_value_is_refused(cli, action, path, value):
    write_plan(f'keep = ["id"]\n{action}')
    write_files("in", {path: "id,who\n1,Bo\n", "z.csv": f"id,who\n2,{value}\n"})
    result = cli("encrypt", *PLAN, *FOLDERS)
    assert (result.status, 'holds a value of column "who"' in result.errors) == (1, True)
    assert not Path("out").exists()
    assert value not in result.errors


def test_a_column_named_twice_on_a_path_is_refused(cli):
    write_files("in", {"id=11111/id=22222/a.csv": "n\n1\n"})
    assert "name the same column" in cli("encrypt", *KEY, "-c", "id=digits", *FOLDERS).errors


def test_a_failure_leaves_no_rejects(cli):
    write_files("in", {"a.csv": "card\nlost\n", "b.csv": 'card\n"open\n'})
    assert cli("encrypt", *KEY, "-c", "card=card", *FOLDERS, "--rejects", "bad").status == 1
    assert not Path("bad").exists()


def test_the_usual_names_of_parts_pass(cli):
    names = ["part-00001-c000.csv", "data_0.csv", "1.csv", "00001.csv"]
    write_files("in", dict.fromkeys(names, "id\n1\n00001\npart\ncsv\n"))
    assert cli("encrypt", *KEY, "-c", "id=text", *FOLDERS).status == 0
    assert sorted(read_files("out")) == sorted(names)


def test_two_spellings_of_one_partition_are_refused(cli):
    write_files("in", {"ip=2001:db8::1/a.csv": "n\n1\n", "ip=2001:DB8::1/a.csv": "n\n2\n"})
    result = cli("encrypt", *KEY, "-c", "ip=ipv6", *FOLDERS)
    assert (result.status, "the same name" in result.errors) == (1, True)
    assert "2001" not in result.errors


@pytest.mark.parametrize("root", ["in", "in/data", "in/data/day=1"])
@pytest.mark.parametrize(
    ("marker", "kind"),
    [
        ("_delta_log/00000000000000000000.json", "Delta"),
        (".hoodie/hoodie.properties", "Hudi"),
        ("metadata/v1.metadata.json", "Iceberg"),
        ("_spark_metadata/0", "Spark stream"),
    ],
)
def test_a_table_format_is_refused(cli, marker, kind, root):
    write_files("in", {marker: "{}", "data/day=1/a.csv": f"card\n{A}\n"})
    errors = cli("encrypt", *KEY, "-c", "card=card", "-i", root, "-o", "out").errors
    assert (kind in errors, "ffperm.Plan" in errors, Path("out").exists()) == (True, True, False)


def test_a_directory_archive_of_pg_dump_is_refused(cli):
    write_files("in", {"toc.dat": "PGDMP\x01\x0e\0", "3350.dat": "1\tAda\n"})
    for command in ["plan", *KEY, "-i", "in"], ["encrypt", *KEY, "-c", "2=text", *FOLDERS]:
        assert "pg_restore" in cli(*command).errors


@pytest.mark.parametrize("old", ["_delta_log/0.json", ".a.csv.crc", "_metadata"])
def test_hidden_files_in_the_output_are_refused(cli, old):
    write_files("in", {"a.csv": f"card\n{A}\n"})
    write_files("out", {old: "x"})
    assert "holds other files" in cli("encrypt", *KEY, "-c", "card=card", *FOLDERS).errors


@pytest.mark.parametrize("written", ["José Núñez", "Jos%C3%A9%20N%C3%BA%C3%B1ez", "Zoë%2FAda, Jr"])
def test_a_partition_keeps_its_style_of_escapes(cli, written):
    write_files("in", {f"name={written}/a.csv": "n\n1\n"})
    options = [*KEY, "-c", "name=text"]
    assert cli("encrypt", *options, *FOLDERS).status == 0
    assert cli("decrypt", *options, "-i", "out", "-o", "back").status == 0
    assert read_files("back") == read_files("in")
    partitioning = pyarrow.dataset.partitioning(pa.schema({"name": pa.string()}), flavor="hive")
    before, after = (
        pyarrow.dataset.dataset(root, format="csv", partitioning=partitioning).to_table()["name"]
        for root in ("in", "out")
    )
    assert after.to_pylist() == token("text", before.to_pylist())


@pytest.mark.parametrize(("month", "warns"), [("07", True), ("7", False)])
def test_a_partition_that_readers_would_respell_as_a_tweak(cli, month, warns):
    write_files("in", {f"m={month}/a.csv": f"card\n{A}\n"})
    result = cli("encrypt", *KEY, "-c", "card=card", "--tweak-column", "m", *FOLDERS)
    assert (result.status, "other tools spell differently" in result.errors) == (0, warns)


def test_a_converted_partition_gives_tweaks(cli):
    rule = '[columns]\nshop = "text"\ncard = { format = "card", tweak_column = "shop" }'
    write_plan(rule)
    write_plan(rule, "new.toml", bytes(32))
    Path("new.secret").write_text("0" * 64)
    write_files("in", {"shop=York/a.csv": f"card\n{A}\n"})
    assert cli("encrypt", *PLAN, *FOLDERS).status == 0
    expected = {f"shop={token('text', 'York')}/a.csv": f"card\n{token('card', A, b'York')}\n"}
    assert read_files("out") == expected
    to = ["--to-plan", "new.toml", "--to-secret-file", "new.secret"]
    assert cli("rekey", *PLAN, *to, "-i", "out", "-o", "moved").status == 0
    cli("decrypt", "-k", "new.secret", "--plan", "new.toml", "-i", "moved", "-o", "back")
    assert read_files("back") == read_files("in")


def test_a_failure_leaves_the_old_output(cli):
    write_files("in", {"a.csv": f"card\n{A}\n", "b.csv": "card\nlost\n"})
    write_files("out", {"a.csv": "old"})
    assert "b.csv: line 2" in cli("encrypt", *KEY, "-c", "card=card", *FOLDERS).errors
    assert read_files("out") == {"a.csv": "old"}


def test_later_files_may_have_another_column(cli):
    write_files("in", {"a.csv": "id\n1\n", "b.csv": f"id,card\n2,{A}\n"})
    write_plan('keep = ["id"]\ncolumns.card = "card"')
    assert cli("encrypt", *PLAN, *FOLDERS).status == 0
    assert read_files("out") == {"a.csv": "id\n1\n", "b.csv": f"id,card\n2,{token('card', A)}\n"}
    write_plan('keep = "*"\ncolumns.card = "card"')
    assert 'a.csv: the header has no column "card"' in cli("encrypt", *PLAN, *FOLDERS).errors
    write_plan('keep = ["id"]\ncolumns.card = "card"\ncolumns.pin = "digits"')
    assert 'no column "pin"' in cli("encrypt", *PLAN, *FOLDERS).errors
