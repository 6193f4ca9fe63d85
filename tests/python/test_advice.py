"""Following the option that a refusal names makes the run succeed, and leaves no plaintext."""

import re
from pathlib import Path

import pytest
from command import CARDS, KEY, cli_fixture, token  # noqa: F401
from plans import write_plan

A, B, C = CARDS
# What the user must supply where a message names an option and not its value.
ARGUMENTS = {
    "--rejects": "bad.csv",
    "--delimiter": ":",
    "--encoding": "cp1251",
    "--missing": "NULL",
}
CASES = {
    "a title with a value": ("For Ada Byron\n\nid,name\n1,Ada Byron\n", "name=text", "Ada"),
    "a label and its value": (
        "Name,Ada Byron,\nBranch,London,\n,,\ndate,name,amount\n2020-01-01,Ada Byron,5\n",
        "name=text",
        "Ada",
    ),
    "the name again in the data": ("note\nAda owes 40\nsee attached; note\n", "note=text", "Ada"),
    "stray quotes": (f'id\tnote\tcard\n1\t"rush\t{A}\n2\tTV 55"\t{B}\n', "card=card", f"{A}|{B}"),
    "text after a quote": (f'id,note,card\n1,"a"b,{A}\n', "card=card", A),
    "an open quote": (f'id,note,card\n1,"a,{A}\n2,b,{B}\n', "card=card", f"{A}|{B}"),
    "a long row": (f"name,card\nAnn,{A}\nLee, Bo,{B}\n", "card=card", f"{A}|{B}"),
    "a short row": (f"id,note,card\n1,a,{A}\n2,{B}\n", "card=card", f"{A}|{B}"),
    "escapes": ("id\taddress\n1\tFlat 2\\nElm Road\n", "address=text", "Elm"),
    "a null of COPY": (f"id\tcard\n1\t{A}\n2\t\\N\n", "card=card", A),
    "no header": (f"Ann,{A}\nBo,{B}\n", "2=card", f"{A}|{B}"),
    "another delimiter": (f"id:card\n1:{A}\n", "card=card", A),
    "a placeholder": (f"id,card\n1,{A}\n2,NULL\n", "card=card", A),
    "another code page": (f"имя,card\nИванов,{A}\n".encode("cp1251"), "card=card", A),
    "a token outside the code page": (
        ("name\n" + "aé" * 20).encode("cp1252"),
        "name=alphabet:aéł",
        "aé" * 20,
    ),
    "a formula": ("name\nvalue\n", "name=regex:[a-z=]+", "value"),
}


def advised_options(message):
    """The first option that the message names, with its value."""
    flag, value = re.search(r"(--[a-z-]+)(?: (\d+|plain|backslash|utf-8-sig))?", message).groups()
    return [flag, *filter(None, [value or ARGUMENTS.get(flag)])]


@pytest.mark.parametrize(("data", "column", "plaintext"), CASES.values(), ids=CASES)
def test_following_the_advice(cli, data, column, plaintext):
    command = ["encrypt", *KEY, "-c", column]
    refusal = cli(*command, data=data)
    assert refusal.status == 1
    options = advised_options(refusal.errors.splitlines()[-1])
    result = cli(*command, *options, data=data)
    assert result.status == (3 if "--rejects" in options else 0), result.errors
    assert result.output
    assert not re.search(plaintext.encode(), result.output)


def test_the_folder_above(cli):
    Path("in/name=Ada").mkdir(parents=True)
    Path("in/name=Ada/part.csv").write_text(f"card\n{A}\n")
    command = ["encrypt", *KEY, "-c", "name=text", "-c", "card=card"]
    assert "the folder above" in cli(*command, "-i", "in/name=Ada", "-o", "out/name=Ada").errors
    assert cli(*command, "-i", "in", "-o", "out").status == 0
    assert [path.name for path in Path("out").iterdir()] == [f"name={token('text', 'Ada')}"]


@pytest.mark.parametrize(
    "data",
    [
        f"1,{A},\nid,card,note\n",
        f"id,card\n1,{A}\ncard,id\n{B},2\n",
        f'"card","note"\n"1","{A}",\n',
        f"id,card\n1,{A}\ncard,city\n{B},Rome\n",
    ],
)
def test_no_option_is_spelled_out_where_none_is_safe(cli, data):
    result = cli("encrypt", *KEY, "-c", "card=card", data=data)
    assert result.status == 1
    assert not re.search(r"--header-line \d|--allow-ragged", result.errors)


@pytest.mark.parametrize("second", ["Bob Ray,,phone", "Bob Ray,unknown,phone"])
def test_a_value_that_equals_a_name_is_no_header(cli, second):
    data = f"name,phone,contact_by\nAnn Lee,555-0100,phone\n{second}\n"
    result = cli("encrypt", *KEY, "-c", "phone=text", data=data)
    assert result.lines[1] == f"Ann Lee,{token('text', '555-0100')},phone"


def test_rejects_take_a_ragged_row_under_a_plan(cli):
    write_plan('[columns]\nname = "text"\nstreet = "text"')
    data = "name,street\nAnn,1 High St\nBo,2, Low St\n"
    assert "--rejects" in cli("encrypt", *KEY, "--plan", "plan.toml", data=data).errors
    result = cli("encrypt", *KEY, "--plan", "plan.toml", "--rejects", "bad.csv", data=data)
    assert (result.status, result.output.count(b"\n")) == (3, 2)
    assert Path("bad.csv").read_text() == "name,street\nBo,2, Low St\n"


@pytest.mark.parametrize(
    ("data", "kind"),
    [
        ("-- MySQL dump 10.13\n--\nINSERT INTO t (id,name,city) VALUES (1,'Ada','x');\n", "MySQL"),
        ("PRAGMA foreign_keys=OFF;\nCREATE TABLE t(id,name,city);\n", "an SQL dump"),
        ("-- export\nINSERT INTO t (id,name,city) VALUES (1,'Ada','x');\n", "an SQL dump"),
        ("CREATE TABLE t (\n  id int,\n  name text\n);\n", "an SQL dump"),
        ('<?xml version="1.0"?>\n<name>Ada</name>\n', "XML"),
        (b"PGDMP\x01\x0e\0", "an archive of pg_dump"),
        (b"%PDF-1.7\n", "PDF"),
        (b"Obj\x01\x04\x14avro.codec", "Avro"),
        (b"ORC\x11\0\0", "ORC"),
    ],
)
def test_a_file_of_another_kind_is_named(cli, data, kind):
    result = cli("encrypt", *KEY, "-c", "name=text", data=data)
    assert (result.status, result.output, kind in result.errors) == (1, b"", True), result.errors
    assert "--" not in result.errors


@pytest.mark.parametrize(
    "first", ["Set name", "Create table", "ORCID", "null", "[id]", "Use case", "Begin"]
)
@pytest.mark.parametrize("delimiter", ",;")
def test_a_header_that_only_begins_like_another_kind(cli, first, delimiter):
    result = cli(
        "encrypt", *KEY, "-c", "name=text", data=f"{first},name\n1,Ada\n".replace(",", delimiter)
    )
    assert result.lines[1] == f"1{delimiter}{token('text', 'Ada')}"


def test_rekeying_in_place_warns(cli):
    Path("tokens").write_text(A + "\n")
    command = ["rekey", *KEY, "--to-tweak", "new", "-f", "card", "-i", "tokens", "-o"]
    assert "run twice" in cli(*command, "tokens").errors
    assert cli(*command, "other").errors == ""
