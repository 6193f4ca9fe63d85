"""JSON Lines keeps every byte outside the named values, and refuses what could hide one."""

import json
import os
import random
import time
from pathlib import Path

import numpy as np
import pytest
from command import KEY, cli_fixture, token  # noqa: F401
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from plans import write_plan

from ffperm import _scan
from ffperm._tables.json.records import Json, Visit

PLAN = [*KEY, "--plan", "plan.toml"]
MAIL = "mia@example.com"


def test_every_other_byte_stays(cli):
    layout = (
        '\ufeff{ "z":1.10,"user" : {"e\\u006dail":"%s", "n":%s},"big":1%s, "s":"\\u00e9\\/"}\r\n\n'
        '{"user":null}\n{}\n{"user":{"email":null,"n":"%s"}}'
    )
    options = [*KEY, "-c", "user.email=email", "-c", "user.n=number:scale=2"]
    plain = layout % (MAIL, "-114.50", "0" * 30, "$5.00")
    amounts = token("number:scale=2", ["-114.50", "$5.00"])
    tokens = cli("encrypt", *options, data=plain).output
    assert tokens.decode() == layout % (token("email", MAIL), amounts[0], "0" * 30, amounts[1])
    assert cli("decrypt", *options, data=tokens).output.decode() == plain


def test_a_code_is_a_string_and_its_value_a_number(cli):
    tokens = cli("encrypt", *KEY, "-c", "id=code:8", data='{"id": 42}\n').output
    assert json.loads(tokens) == {"id": token("code:8", 42)}
    assert cli("decrypt", *KEY, "-c", "id=code:8", data=tokens).lines == ['{"id": 42}']


@pytest.mark.parametrize(
    ("record", "message"),
    [
        (
            '{"user": {"email": "a@b.co", "email": "mia@b.co"}}',
            'field "user.email": the key is repeated',
        ),
        ('{"user": {"email": 5}}', "of the type number"),
        ('{"user": {"email": ["mia@b.co"]}}', "of the type array"),
        ('{"user": [{"email": "mia@b.co"}]}', "expects an object"),
        ('{"user": "mia@b.co"}', "expects an object"),
        ('{"user": {"email": "mia b.co"}}', 'field "user.email", character 4'),
        ('{"user": {"email": "mia@b.co"}', "expected a comma"),
        ('{"ok": ' + "[" * 200, "nested over 128"),
        ('{"user": {"phone": "mia"}}', 'does not name the field "user.phone"'),
        ('{"mia@b.co": {}}', 'does not name the field "..."'),
    ],
    ids=lambda case: case[:30],
)
def test_a_refusal_names_the_line_and_the_path(cli, record, message):
    write_plan('keep = ["ok"]\n[columns]\n"user.email" = "email"')
    result = cli("encrypt", *PLAN, "-o", "out", data='{"ok": 1}\n' + record)
    assert (result.status, "line 2" in result.errors, "mia" in result.errors) == (1, True, False)
    assert message in result.errors


def test_a_field_that_no_record_has(cli):
    data = json.dumps({"user": {"email": MAIL}})
    assert cli("encrypt", *KEY, "-c", "email=email", data=data).status == 1
    assert (
        'no record has the field "zip"' in cli("encrypt", *KEY, "-c", "zip=text", data=data).errors
    )


def test_rejects(cli):
    good, bad = '{"n": "12"}\n', '{"n": true}\n{"n": "x"}\n'
    result = cli("encrypt", *KEY, "-c", "n=digits", "--rejects", "bad", data=bad + good)
    assert (result.status, Path("bad").read_text()) == (3, bad)
    assert json.loads(result.output) == {"n": token("digits", "12")}


NAMES = st.from_regex(r"[A-Z][a-zé]{6} [а-я]{6}", fullmatch=True)
OTHERS = st.recursive(
    st.none() | st.booleans() | st.integers() | st.floats() | st.text('a"\\\n😀', max_size=3),
    lambda inner: st.lists(inner, max_size=2) | st.dictionaries(st.sampled_from("abv"), inner),
    max_leaves=4,
)
ITEMS = st.fixed_dictionaries(
    {}, optional={"a": OTHERS, "v": st.none() | NAMES, "b": OTHERS, "c": OTHERS}
)
RECORDS = st.fixed_dictionaries({}, optional={"a": OTHERS, "items": st.lists(ITEMS, max_size=3)})


@pytest.mark.slow
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=150)
@given(
    st.lists(RECORDS, min_size=1, max_size=3),
    st.booleans(),
    st.sampled_from([(",", ":"), (" , ", " : ")]),
    st.sets(st.sampled_from("abc")),
)
def test_status_0_hides_every_value_and_decrypts_to_the_input(cli, records, escape, marks, drop):
    def written(change):
        def item_of(item):
            return {
                k: change(v) if k == "v" and v else v
                for k, v in item.items()
                if change is None or k not in drop
            }

        each = (
            {k: list(map(item_of, v)) if k == "items" else v for k, v in r.items()} for r in records
        )
        return "".join(json.dumps(r, ensure_ascii=escape, separators=marks) + "\n" for r in each)

    dropped = json.dumps([f"items[].{key}" for key in sorted(drop)])
    write_plan(f'keep = "*"\ndrop = {dropped}\n[columns]\n"items[].v" = "text"')
    data = "".join(json.dumps(r, ensure_ascii=escape, separators=marks) + "\n" for r in records)
    tokens = cli("encrypt", *PLAN, data=data).output
    assert tokens.decode() == written(lambda name: token("text", name))
    assert cli("decrypt", *PLAN, data=tokens).output.decode() == written(str)


EVERY = Visit.COLLECT | Visit.ARRAYS | Visit.OBJECTS
INVALID = object()


def _refuse_repeats(pairs):
    if len(dict(pairs)) < len(pairs):
        raise ValueError("a key is repeated")
    return dict(pairs)


def _count(value):
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list) else ()
    return 1 + sum(map(_count, inner))


def test_the_scanner_agrees_with_json_on_mutated_lines():
    """A fuzzer, which scripts/fuzz runs for longer through FFPERM_FUZZ_SECONDS."""
    pieces = [
        *'{}[]",:\\ \t-+.eE019u/é\x01',
        "true",
        "null",
        "NaN",
        "-Infinity",
        "\\ud83d",
        "\\ude00",
        '"a":',
    ]
    corpus = ['{"a": [1, -2.5e+3, "x\\n\\u00e9"], "b": {"a": null, "\\u0062": true}}']
    generator, tried, valid = random.Random(1), 0, 0
    deadline = time.monotonic() + float(os.environ.get("FFPERM_FUZZ_SECONDS", 0))
    while tried < 30_000 or time.monotonic() < deadline:
        line, tried = generator.choice(corpus), tried + 1
        at = generator.randrange(len(line))
        line = (
            line[:at]
            + "".join(generator.choices(pieces, k=generator.randrange(3)))
            + line[at + generator.randrange(3) :]
        )
        try:
            expected = json.loads(line, object_pairs_hook=_refuse_repeats)
        except ValueError:
            expected = INVALID
        data = line.encode()
        cell = data, np.array([0]), np.array([len(data)])
        values, _, _, _, fault, _, _ = _scan.scan_json_cells(cell, EVERY, lambda *_: EVERY)
        assert (fault is None) == (expected is not INVALID), line
        if not isinstance(expected, dict):
            continue
        valid += 1
        corpus = [*corpus[-200:], line] if 30 < len(line) < 200 else corpus
        table = values.reshape(-1, 6).astype(np.int64)
        assert len(table) == _count(expected), line
        strings = data, *table[table[:, 1] == Json.STRING][:, 4:].T.copy()
        texts, offsets = _scan.json_contents(strings)
        for row, (start, end) in enumerate(zip(*strings[1:], strict=True)):
            content = texts[offsets[row] : offsets[row + 1]].tobytes()
            assert content.decode(errors="surrogatepass") == json.loads(data[start:end]), line
    assert tried // 20 < valid < tried
