"""JSON as it is really saved: arrays, documents and maps, of any size and in any layout."""

import json
import random
import subprocess
import sys
from pathlib import Path

import pandas as pd
import polars as pl
import pytest
from command import KEY, PROGRAM, cli_fixture, token  # noqa: F401
from plans import write_plan

from ffperm._arrays.driver import Numerals
from ffperm._io import text
from ffperm._io.input import open_source
from ffperm._plan.names import name_of
from ffperm._plan.report import Report
from ffperm._tables.json import blocks, read_cells
from ffperm._tables.settings import Settings

PLAN = [*KEY, "--plan", "plan.toml"]
PIN = [*KEY, "-c", "pin=digits"]
PINS = ["104729", "224737", "350377"]
LAYOUTS = {
    "lines": lambda records: "".join(json.dumps(r, ensure_ascii=False) + "\n" for r in records),
    "array": lambda records: json.dumps(records, ensure_ascii=False, separators=(",", ":")),
    "indented array": lambda records: json.dumps(records, ensure_ascii=False, indent=2) + "\n",
    "flat array": lambda records: json.dumps(records, ensure_ascii=False, indent=0),
    "as jq writes": lambda records: "".join(json.dumps(r, indent="\t") + "\n" for r in records),
    "no separator": lambda records: "".join(map(json.dumps, records)),
    "pages": lambda records: f"{json.dumps(records[:1])}[]\n{json.dumps(records[1:])}",
    "blank lines": lambda records: "\n \n" + "\n\n".join(map(json.dumps, records)) + "\n\n",
}


def people(pins):
    return [{"city": "Köln", "pin": pin, "tags": [{"a": "}\n{]"}, {}]} for pin in pins] + [None]


@pytest.mark.parametrize("block_bytes", [7, 2**20])
@pytest.mark.parametrize("layout", LAYOUTS)
@pytest.mark.parametrize(
    ("encoding", "line_end"), [("utf-8", "\n"), ("utf-8-sig", "\r"), ("utf-16", "\r\n")]
)
def test_every_other_byte_stays(cli, monkeypatch, layout, encoding, line_end, block_bytes):
    def saved(pins):
        return LAYOUTS[layout](people(pins)).replace("\n", line_end).encode(encoding)

    monkeypatch.setattr(text, "BLOCK_BYTES", block_bytes)
    result = cli("encrypt", *PIN, data=saved(PINS))
    assert (result.status, result.output) == (0, saved(token("digits", PINS)))
    assert cli("decrypt", *PIN, data=result.output).output == saved(PINS)


def test_files_of_pandas_and_polars(cli):
    frame = {"pin": PINS, "url": ["http://é"] * 3}
    pd.DataFrame(frame).to_json("pandas.json", orient="records", indent=2)
    pl.DataFrame(frame).write_json("polars.json")
    for name in "pandas.json", "polars.json":
        assert cli("encrypt", *PIN, "-i", name, "-o", "out.json").status == 0
        assert pl.read_json("out.json").to_dict(as_series=False) == frame | {
            "pin": token("digits", PINS)
        }


def test_a_document_is_one_record(cli):
    write_plan(
        'keep = ["shop"]\n[columns]\n"rows[].pin" = { format = "digits", tweak_column = "shop" }'
    )

    def document(pins):
        return json.dumps({"rows": [{"pin": pin} for pin in pins], "shop": "A"}, indent=4)

    output = cli("encrypt", *PLAN, data=document(PINS)).output
    assert output.decode() == document(token("digits", PINS, b"A"))


@pytest.mark.parametrize("layout", ["array", "indented array", "lines", "as jq writes"])
def test_the_output_and_the_rejects_are_valid_json(cli, monkeypatch, layout):
    def parse(data):
        if "array" in layout:
            return json.loads(data)
        return json.loads(b"[%s]" % data.replace(b"}\n{", b"},{"))

    generator = random.Random(1)
    write_plan('keep = ["n"]\ndrop = ["x"]\n[columns]\npin = "digits"')
    for share in 0.2, 0.5, 0.8, 0.9, 1:
        for block_bytes in 5, 60, 2**20:
            monkeypatch.setattr(text, "BLOCK_BYTES", block_bytes)
            pins = [
                generator.choice(["a", 5]) if generator.random() < share else "123456"
                for _ in range(8)
            ]
            records = [{"n": n, "pin": pin, "x": 0} for n, pin in enumerate([*pins, "?"])]
            generator.shuffle(records)
            result = cli("encrypt", *PLAN, "--rejects", "bad", data=LAYOUTS[layout](records))
            assert result.status == 3
            assert parse(Path("bad").read_bytes()) == [r for r in records if r["pin"] != "123456"]
            assert parse(result.output) == [
                {"n": r["n"], "pin": token("digits", "123456")}
                for r in records
                if r["pin"] == "123456"
            ]
            Path("bad").unlink()


@pytest.mark.parametrize("block_bytes", [7, 2**20])
@pytest.mark.parametrize(
    ("data", "message"),
    [
        ('[{"pin":"123456"},{"pin":"mia"}]', 'line 1, item 2, field "pin", character 1'),
        ('[{"pin":"123456"},\n"mia"]', "line 2, item 2: it is of the type string"),
        ('[{"pin":"123456"},["mia"]]', "item 2: it is of the type array"),
        ('[{"pin":"123456"},{}\n', "ends after item 2, and its array is not closed"),
        ('[{"pin":"123456"},\n', "item 2: expected a value"),
        ('[{"pin":"123456"},]', "item 2: expected a value; JSON allows no comma after the last"),
        ('{"pin":"123456"}\n// mia', "line 2: expected a value; JSON has no comments"),
        ('[{"pin":"123456"}\n{"pin":"123456"}]', "line 2, item 1: expected a comma"),
        ('{"pin":"123456"},\n{"pin":"123456"}', "line 1: expected a value"),
        ('{}\n{"pin":"123456"\n{}\n{}\n', "in the record that begins on line 2"),
        ('{"pin":"123456"} mia\n', "line 1: expected a value"),
        ('{"owes": {"mia": oops}}', "line 1: expected a value"),
        ('{"mobile":"555-0100"}', "so nothing would be converted"),
    ],
)
def test_a_refusal_names_the_place(cli, monkeypatch, data, message, block_bytes):
    monkeypatch.setattr(text, "BLOCK_BYTES", block_bytes)
    result = cli("encrypt", *PIN, "-o", "out", data=data)
    assert (result.status, "mia" in result.errors, Path("out").exists()) == (1, False, False)
    assert message in result.errors


@pytest.mark.parametrize("key", ["Alice Smith", "Alice", "alice@x.org", "a.smith", "u1042", "李娜"])
@pytest.mark.parametrize(
    "layout", ['{"%s": 12}', '{"owes": {"%s": 12}}', '{"n": {"%s": 1}}', '{"ok": {"%s": 1 2}}']
)
def test_no_message_shows_a_key_that_may_be_data(cli, layout, key):
    write_plan('keep = ["ok", "owes.total", "n.total"]\n[columns]\nn = "int:0..10^6"')
    result = cli("encrypt", *PLAN, data=layout % key)
    assert (result.status, key in result.errors, "line 1" in result.errors) == (1, False, True)


def test_blank_and_what_holds_nothing(cli):
    write_plan('blank = ["photo", "a[].b"]\n[columns]\n"user.pin" = "digits"\ntag = "text"')
    layout = '{"photo": %s, "a": [{"b": %s}, {}], "user": [], "tag": {}}\n{"user": ""}'
    result = cli("encrypt", *PLAN, data=layout % ('{"x": [1]}', '"mia"'))
    assert (result.status, result.output.decode()) == (0, layout % ("null", "null"))


def test_a_dropped_object_stays_for_the_fields_named_within_it(cli):
    write_plan('drop = ["user"]\nkeep = ["user.id"]')
    data = '{"user": {"id": 1, "name": "Mia"}}\n{"user": null}\n{"user": "Mia"}\n'
    lines = cli("encrypt", *PLAN, data=data).lines
    assert lines == ['{"user": {"id": 1}}', '{"user": null}', "{}"]


def test_rekey_changes_keys_and_the_types_of_codes(cli):
    write_plan('keep = "*"\n[columns]\nid = "code:8"\n"s[].key" = "code:8"')
    write_plan('keep = "*"\n[columns]\nid = "int:0..10^6"\n"s[].key" = "int:0..10^6"', "new.toml")
    tokens = cli("encrypt", *PLAN, data='{"id": 42, "s": {"42": 1}}').output
    target = "--to-plan", "new.toml", "--to-secret-file", KEY[1]
    (output,) = cli("rekey", *PLAN, *target, data=tokens).lines
    number = token("int:0..10^6", 42)
    assert json.loads(output) == {"id": number, "s": {str(number): 1}}


def test_a_field_may_have_several_shapes(cli):
    write_plan('[columns]\nto = "digits"\n"to[]" = "digits"\n"to.pin" = "digits"')
    layout = '{"to": "%s"}{"to": ["%s"]}{"to": {"pin": "%s"}}'
    output = cli("encrypt", *PLAN, data=layout % tuple(PINS)).output
    assert output.decode() == layout % tuple(token("digits", PINS))


def test_a_code_after_a_prefix_stays_a_string(cli):
    write_plan('[columns]\nid = { format = "code:8", prefixes = ["User/"] }')
    data = b'{"id": 42}\n{"id": "User/42"}\n'
    tokens = cli("encrypt", *PLAN, data=data).output
    assert tokens.count(token("code:8", 42).encode()) == 2
    assert cli("decrypt", *PLAN, data=tokens).output == data


def test_a_misspelt_drop_is_refused(cli):
    write_plan('keep = "*"\ndrop = ["snn"]\n[columns]\npin = "digits"')
    result = cli("encrypt", *PLAN, "-o", "out", data='{"pin": "123456", "ssn": "078-05-1120"}')
    assert (result.status, 'no record has the field "snn"' in result.errors) == (1, True)


@pytest.mark.parametrize(("tweak", "warns"), [("7.0", True), ("7", False), ('"7.0"', False)])
def test_a_tweak_that_other_tools_would_respell(cli, tweak, warns):
    write_plan('keep = ["id"]\n[columns]\npin = { format = "digits", tweak_column = "id" }')
    result = cli("encrypt", *PLAN, data=f'{{"id": {tweak}, "pin": "123456"}}')
    assert (result.status, "spell differently" in result.errors) == (0, warns)


@pytest.mark.parametrize("action", ["drop", "blank"])
def test_a_file_name_is_checked_against_removed_fields(cli, action):
    write_plan(f'keep = ["n"]\n{action} = ["user"]')
    Path("in").mkdir()
    Path("in/alice@x.org.json").write_text('{"n": 1, "user": {"mails": ["alice@x.org"], "a": 1}}')
    assert cli("encrypt", *PLAN, "-i", "in", "-o", "out").status == 1
    Path("in/alice@x.org.json").rename("in/first.json")
    assert cli("encrypt", *PLAN, "-i", "in", "-o", "out").status == 0
    expected = {"n": 1, "user": None} if action == "blank" else {"n": 1}
    assert json.loads(Path("out/first.json").read_text()) == expected


@pytest.mark.parametrize(
    ("data", "before", "advice", "after"),
    [
        ('{"n": 104729}', '[columns]\nn = "digits"', "int and number", '[columns]\nn = "number"'),
        ('{"n": ["104729"]}', '[columns]\nn = "digits"', 'as "n[]"', '[columns]\n"n[]" = "digits"'),
        ('{"a": 1, "ssn": 104729}', 'keep = ["a"]', '"ssn"', 'keep = ["a"]\ndrop = ["ssn"]'),
        (
            '{"a": "{\\"pin\\": \\"104729\\"}"}',
            '[columns]\n"a.pin" = "digits"',
            'add "a" to the plan\'s json',
            'json = ["a"]\n[columns]\n"a.pin" = "digits"',
        ),
        (
            '{"owes": {"No 104729": 12}}',
            'keep = ["owes.total"]',
            'name "owes[].key" and "owes[].value"',
            'keep = ["owes[].value"]\n[columns]\n"owes[].key" = "text"',
        ),
        (
            '{"a": {"104729": "104729"}}',
            'drop = ["a[].value"]\n[columns]\n"a[].key" = "digits"',
            "convert or blank its values",
            'blank = ["a[].value"]\n[columns]\n"a[].key" = "digits"',
        ),
    ],
)
def test_advice_is_safe_to_follow(cli, data, before, advice, after):
    write_plan(before)
    result = cli("encrypt", *PLAN, data=data)
    assert (result.status, advice in result.errors, "104729" in result.errors) == (1, True, False)
    write_plan(after)
    assert "104729" not in cli("encrypt", *PLAN, data=data).lines[0]


def test_a_value_over_the_limit_is_refused_at_once(cli, monkeypatch):
    monkeypatch.setattr(text, "BLOCK_BYTES", 100)
    monkeypatch.setattr(text, "MAX_ROW_BYTES", 1000)
    records = people(PINS * 30)
    # The byte at the end would be refused as undecodable, if reading got that far.
    wrapped = json.dumps({"data": records}, indent=1, ensure_ascii=False).encode() + b"\xff"
    result = cli("encrypt", *KEY, "-c", "data[].pin=digits", data=wrapped)
    assert (result.status, "line 1: one JSON value is over" in result.errors) == (1, True)
    for layout in "lines", "array":
        assert cli("encrypt", *PIN, data=LAYOUTS[layout](records)).status == 0


def test_no_record_is_written_that_is_too_long_to_decrypt(cli, monkeypatch):
    monkeypatch.setattr(blocks, "MAX_ROW_BYTES", 1000)
    options = [*KEY, "-c", "n[]=int:0..10^12"]
    assert cli("encrypt", *options, data=json.dumps([{"n": [1] * 10}] * 10)).status == 0
    result = cli("encrypt", *options, data=json.dumps({"n": [1] * 100}))
    assert (result.status, "once encrypted, one JSON value is over" in result.errors) == (1, True)


def test_keys_that_are_data(cli):
    def scores(names, pins):
        entries = [{"key": names[0], "value": {"pin": pins[0]}}]
        by_name = {name: {"pin": pin, "n": 1} for name, pin in zip(names, pins, strict=True)}
        return LAYOUTS["lines"]([{"s": by_name}, {"s": {}}, {"s": None}, {"s": entries}]).encode()

    write_plan('keep = ["s[].value.n"]\n[columns]\n"s[].key" = "text"\n"s[].value.pin" = "digits"')
    names = ["Mia Holt", 'Bo "B" Ray', "José Núñez"]
    tokens = cli("encrypt", *PLAN, data=scores(names, PINS)).output
    assert tokens == scores(token("text", names), token("digits", PINS))
    assert cli("decrypt", *PLAN, data=tokens).output == scores(names, PINS)


def test_a_record_whose_keys_are_data(cli):
    write_plan('keep = ["[].value"]\n[columns]\n"[].key" = "code:8"')
    data = json.dumps({"42": {"a": 1}, "7": []}, indent=1).encode()
    tokens = cli("encrypt", *PLAN, data=data).output
    assert json.loads(tokens) == {token("code:8", 42): {"a": 1}, token("code:8", 7): []}
    assert cli("decrypt", *PLAN, data=tokens).output == data


def test_an_entry_is_not_taken_for_a_map(cli):
    data = '[{"key": "Mia Holt", "value": 41}]'
    result = cli("encrypt", *KEY, "-c", "[].key=text", data=data)
    assert (result.status, 'remove "[]."' in result.errors) == (1, True)
    assert "Mia" not in cli("encrypt", *KEY, "-c", "key=text", data=data).lines[0]


def sampled(tmp_path, records):
    (tmp_path / "in").write_text(LAYOUTS["lines"](records), "utf-8")
    with open_source(str(tmp_path / "in")) as source:
        return list(read_cells(source, Settings(), Report(print)))[-1]


def test_the_cells_for_a_draft(tmp_path):
    def plain(values):
        if values is None or hasattr(values, "dtype"):
            return values if values is None else values.tolist()
        if isinstance(values, Numerals):
            return list(map(float, plain(values.texts)))
        return list(map(values.text, range(values.rows)))

    records = [{"a": "x", "b": [True, False], "c": {}}, None, {"a": 1.5, "b": [], "c": None}]
    found = [(name_of(c.path), plain(c.values), list(c.rows)) for c in sampled(tmp_path, records)]
    assert found == [
        ("a", [1.5], [2]),
        ("a", ["x"], [0]),
        ("b", None, [2]),
        ("b[]", [True, False], [0, 0]),
        ("c", None, [0, 2]),
    ]


USERS = ["mia", "bo", "ann", "raj", "li", "eva", "tom", "ida", "max", "zoe", "kim", "uma"]


@pytest.mark.parametrize(
    ("records", "names"),
    [
        ([{"s": {"Mia Holt": 41}}], "s[].key s[].value"),
        ([{"s": {"Mia Holt": 41, "Bo Ray": 2}}, {"s": {"Mia Holt": 7}}], "s[].key s[].value"),
        ([{"s": {user: 1}} for user in USERS[:4]], "s[].key s[].value"),
        ([{"s": {user: 1}} for user in USERS * 9], "s[].key s[].value"),
        ([{"s": {"mia@b.co": 1}}] * 99, "s[].key s[].value"),
        ([{"u1": {"n": 1}, "u2": {"n": 2}}], "[].key [].value.n"),
        ([{"1001": {"n": 1}, "1002": "gone"}], "[].key [].value [].value.n"),
        ([{user: {"n": 1} for user in USERS}], "[].key [].value.n"),
        (
            [{"s": dict.fromkeys(USERS * 2, 1) | {u + "x": 2 for u in USERS}}],
            "s[].key s[].value",
        ),
        ([{str(n): {f"{n}a": 1} for n in range(20_000)}], "[].key [].value[].key [].value[].value"),
        ([{"First name": "Mia", "Last name": "Holt"}], "First name Last name"),
        ([{"s": {"Zip code": "1"}}] * 9, "s.Zip code"),
        ([{"s": {"line1": "a", "line2": "b"}}], "s.line1 s.line2"),
        ([{"home": {"n": 1}, "work": {"n": 2}}], "home.n work.n"),
        ([{"a": "x"}, {"b": "y"}, {"c": "z"}], "a b c"),
    ],
    ids=lambda case: str(case)[:40],
)
def test_a_draft_finds_the_keys_that_are_data(tmp_path, records, names):
    assert " ".join(sorted({name_of(cells.path) for cells in sampled(tmp_path, records)})) == names


def peak_megabytes(path):
    """Through a small parent, since a child's peak starts from that of its parent."""
    parent = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True); "
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    command = [*PROGRAM, "encrypt", *PIN, "--threads", "1", "-i", path, "-o", f"{path}.out"]
    return int(subprocess.check_output([sys.executable, "-c", parent, *command])) / 1024


@pytest.mark.slow
def test_memory(tmp_path):
    record = json.dumps({"pin": "123456", "note": "x" * 2000})
    files = {
        "short": f"[{','.join([record] * 3000)}]",
        "long": f"[{','.join([record] * 30_000)}]",
        "wide": f'{{"pin": "123456", "series": [{"1," * 10**7}1]}}\n',
    }
    peaks = {}
    for name, data in files.items():
        (tmp_path / name).write_text(data)
        peaks[name] = peak_megabytes(tmp_path / name)
    assert peaks["long"] < peaks["short"] + 15
    assert peaks["wide"] < peaks["short"] + 120
