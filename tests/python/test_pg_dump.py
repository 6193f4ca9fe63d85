"""Dumps and plans written by hand. tests/postgres/test_dumps.py has those of a real server."""

import gzip
import subprocess
from pathlib import Path

import pytest
from command import KEY, PROGRAM, SECRET, cli_fixture, token  # noqa: F401

import ffperm
from ffperm._io import text

HEAD = (
    "--\n-- PostgreSQL database dump\n--\n\n\\restrict k3y\n\n-- Dumped by pg_dump version 18.0\n\n"
)
TAIL = "\n--\n-- PostgreSQL database dump complete\n--\n\n\\unrestrict k3y\n\n"
NAMES = '[tables.t]\nkeep = ["id"]\ncolumns = { name = "text" }'
TABLE = "CREATE TABLE public.t (id integer NOT NULL, name text);\n"
FAILS = b"\\unrestrict k3y\n\\set ON_ERROR_STOP on\nDO $$BEGIN RAISE EXCEPTION"


def copy(*rows, target="public.t (id, name)"):
    return f"COPY {target} FROM stdin;\n" + "".join(row + "\n" for row in rows) + "\\.\n"


def dump(*parts):
    return HEAD + "".join(parts) + TAIL


def write_plan(rules, path="plan.toml"):
    Path(path).write_text(f'version = 1\nfingerprint = "{ffperm.fingerprint(SECRET)}"\n{rules}\n')
    return [*KEY, "--plan", path]


@pytest.fixture
def encrypt(cli):
    """Gives the output as text, having checked that it decrypts to the input."""

    def run(data, rules=NAMES, *options):
        result = cli("encrypt", *write_plan(rules), *options, data=data)
        assert result.status == 0, result.errors
        assert cli("decrypt", *write_plan(rules), data=result.output).output == data.encode()
        return result.output.decode()

    return run


@pytest.fixture
def refusal(cli):
    def run(data, rules=NAMES):
        result = cli("encrypt", *write_plan(rules), data=data)
        assert result.status == 1
        assert b"Mia" not in result.output
        assert "Mia" not in result.errors
        assert b"RAISE EXCEPTION 'ffperm failed" in result.output.splitlines()[-1]
        return result.errors

    return run


MISLEADING = [
    "COMMENT ON TABLE t IS 'it''s\nCOPY public.t (id, name) FROM stdin;\n1\tx\n\\.\n';",
    "COMMENT ON TABLE t IS E'\\'\nCOPY public.t (id, name) FROM stdin;\n';",
    "COMMENT ON TABLE t IS 'C:\\';",
    "SET standard_conforming_strings = off;\nCOMMENT ON TABLE t IS 'a\\'\nINSERT';",
    "CREATE FUNCTION f() RETURNS text AS $_$ $$\nCOPY t FROM stdin;\n$1 ' $_$;",
    'CREATE VIEW "\nCOPY t FROM stdin;\n\'" AS SELECT 1 AS a$b$;',
    "/* a /* nested */\nCOPY t FROM stdin;\n' */ -- it's\n",
    "CREATE PROCEDURE p() BEGIN ATOMIC\n INSERT INTO t VALUES (1);\n"
    " SELECT CASE WHEN true THEN 1 END;\n INSERT INTO t VALUES (2);\nEND;",
    "CREATE FUNCTION begin(begin integer) RETURNS integer RETURN CASE WHEN true THEN 1 END;",
    "CREATE RULE r AS ON DELETE TO t DO (INSERT INTO u VALUES (1);\nINSERT INTO u VALUES (2););",
]


@pytest.mark.parametrize("block_bytes", [7, 2**20])
@pytest.mark.parametrize("statement", MISLEADING)
def test_only_real_rows_change(encrypt, monkeypatch, statement, block_bytes):
    monkeypatch.setattr(text, "BLOCK_BYTES", block_bytes)
    before = dump(TABLE, statement, "\n", copy("1\tMia"), statement)
    assert encrypt(before) == before.replace("Mia", token("text", "Mia"))


def test_escapes_and_nulls(encrypt):
    values = {"\\\\Now": "\\Now", "a\\tb\\nc\\rd\\\\": "a\tb\nc\rd\\", "\\\\.x": "\\.x"}
    rows = encrypt(dump(TABLE, copy("1\t\\N", "2\t", *(f"3\t{cell}" for cell in values))))
    escapes = str.maketrans({"\\": "\\\\", "\t": "\\t", "\n": "\\n", "\r": "\\r"})
    tokens = (token("text", value).translate(escapes) for value in values.values())
    assert copy("1\t\\N", "2\t", *(f"3\t{cell}" for cell in tokens)) in rows


def test_names(encrypt):
    before = dump(
        'CREATE TABLE "S"."Odd; ""name" ("a, b" text, n text GENERATED ALWAYS AS (1) STORED);\n',
        copy("Mia", target='"S"."Odd; ""name"'),
        copy("1\tMia"),
        copy("1\tMia", target='"public"."u" ("id", "name")'),
    )
    rules = f"""[tables.'S.Odd; "name'.columns]\n"a, b" = "text"\n{NAMES}\n"""
    rules += NAMES.replace("tables.t", 'tables."public.u"')
    assert encrypt(before, rules) == before.replace("Mia", token("text", "Mia"))


def test_partitions_and_children_follow_their_parent(encrypt):
    before = dump(
        TABLE,
        "CREATE TABLE public.p (name text, id integer);\n",
        "ALTER TABLE ONLY public.t ATTACH PARTITION public.p DEFAULT;\n",
        "CREATE TABLE public.q PARTITION OF public.p FOR VALUES IN (1);\n",
        "CREATE TABLE public.child (pin text) INHERITS (public.t);\n",
        copy("Mia\t1", target="public.p (name, id)"),
        copy("Mia\t1", target="public.q"),
        copy("1\tMia\t4711", target="public.child (id, name, pin)"),
    )
    expected = before.replace("Mia", token("text", "Mia")).replace("4711", token("digits", "4711"))
    assert (
        encrypt(before, NAMES + '\n[tables.child]\nkeep = []\ncolumns.pin = "digits"') == expected
    )
    assert encrypt(before, NAMES.replace(" }", ', pin = "digits" }')) == expected


@pytest.mark.parametrize("has_schema", [True, False])
def test_arrays_and_json(encrypt, has_schema):
    schema = "CREATE TABLE public.t (a text[], j jsonb, aj json[]);\n" * has_schema
    row = '[0:1][1:2]={{Mia,NULL},{"Mia \\\\"x\\\\"",""}}'
    row += '\t{"n": "Mia"}\t{"{\\\\"n\\\\": \\\\"Mia\\\\"}"}'
    rules = '[tables.t.columns]\n"a[]" = "text"\n"j.n" = "text"\n"aj[].n" = "text"'
    quoted = token("text", 'Mia "x"').replace('"', '\\\\"')
    expected = row.replace('Mia \\\\"x\\\\"', quoted).replace("Mia", token("text", "Mia"))
    target = "public.t (a, j, aj)"
    output = encrypt(dump(schema, copy(row, "{}\t\\N\t\\N", target=target)), rules)
    assert copy(expected, "{}\t\\N\t\\N", target=target) in output


def test_an_item_whose_token_spells_null_is_quoted(encrypt):
    value = ffperm.Cipher(SECRET, "text").decrypt("NULL")
    before = dump(copy(f"1\t{{{value}}}"))
    assert '1\t{"NULL"}' in encrypt(before, NAMES.replace("name", '"name[]"'))


def test_blank_and_skip(cli):
    schema = (
        "CREATE DOMAIN d AS text NOT NULL;\n"
        "CREATE TABLE t (a text, b d, c bytea NOT NULL, e text[] NOT NULL, f text[], g jsonb);\n"
    )
    target = "public.t (a, b, c, e, f, g)"
    rows = copy('Mia\tMia\t\\\\x4d\t{Mia}\t{Mia,Mia}\t{"n": "Mia"}', target=target)
    rules = 'skip = ["log"]\n[tables.t]\nblank = ["a", "b", "c", "e", "f[]", "g.n"]'
    before = dump(schema, rows, copy("Mia", target="public.log (line)"))
    after = copy('\\N\t\t\\\\x\t{}\t{NULL,NULL}\t{"n": null}', target=target)
    expected = dump(schema, after, copy(target="public.log (line)"))
    assert cli("encrypt", *write_plan(rules), data=before).output.decode() == expected


def id_rule(spec):
    return f'[tables.t]\nkeep = ["name"]\ncolumns.id = "{spec}"'


def keyed(value, column="integer", options=""):
    return dump(
        f"CREATE TABLE public.t (id {column}, name text);\n",
        f"CREATE SEQUENCE public.t_id_seq {options};\n",
        "ALTER TABLE ONLY public.t ALTER COLUMN id "
        "SET DEFAULT nextval('public.t_id_seq'::regclass);\n",
        copy(),
        f"SELECT pg_catalog.setval('public.t_id_seq', {value}, true);\n",
        "SELECT pg_catalog.setval('public.other', 5, true);\n",
    )


@pytest.mark.parametrize(
    ("spec", "options", "value", "moved"),
    [
        ("int:1..10^9", "", 599, 1_000_000_600),
        ("int:100..999", "", 1, 1001),
        ("int:-5..5", "", -5, 6),
        ("number", "", 599, 1599),
        ("int:-1000..-1", "INCREMENT BY -1", -7, -1008),
        ("int:1..2147483647", "", 599, 599),
        ("int:1..1000", "MAXVALUE 1500", 599, 599),
    ],
)
def test_a_sequence_moves_past_the_tokens(cli, encrypt, spec, options, value, moved):
    rules = id_rule(spec)
    assert encrypt(keyed(value, options=options), rules) == keyed(moved, options=options)
    warnings = cli("encrypt", *write_plan(rules), data=keyed(value, options=options)).errors
    assert ("new rows may collide" in warnings) == (moved == value)


def test_a_sequence_without_a_schema(encrypt):
    before = dump(copy(), "SELECT pg_catalog.setval('public.t_id_seq', 5, false);\n")
    assert "', 106, false" in encrypt(before, id_rule("int:1..100"))


def test_rekey_equals_encrypting_with_the_new_plan(cli, encrypt):
    before = keyed(9).replace("stdin;\n", "stdin;\n9\tMia\n")
    old = '[tables.t.columns]\nid = "int:1..100"\nname = "text"'
    new = '[tables.t.columns]\nid = "int:1..10^6"\nname = { format = "text", tweak_column = "id" }'
    tokens, expected = encrypt(before, old), encrypt(before, new)
    write_plan(new, "new.toml")
    result = cli("rekey", *write_plan(old), "--to-plan", "new.toml", data=tokens)
    assert result.output.decode() == expected != tokens


@pytest.mark.parametrize(
    ("statement", "advice"),
    [
        ("INSERT INTO public.t VALUES (1, 'Mia');", "--inserts"),
        ("SELECT pg_catalog.lo_create('16400');", "--no-large-objects"),
        ("SELECT pg_catalog.lowrite(0, 'Mia');", "--no-large-objects"),
        ("SELECT * FROM pg_catalog.pg_restore_attribute_stats('x', '{Mia}');", "--no-statistics"),
        ("ALTER ROLE a WITH LOGIN PASSWORD 'Mia';", "--no-role-passwords"),
        ("CREATE SUBSCRIPTION s CONNECTION 'password=Mia' PUBLICATION p;", "--no-subscriptions"),
        ("CREATE SUBSCRIPTION s CONNECTION 'postgres://a:Mia@h' PUBLICATION p;", "--no-subscr"),
        ("CREATE USER MAPPING FOR a SERVER s OPTIONS (\n password 'Mia'\n);", "--schema"),
        ("CREATE SERVER s FOREIGN DATA WRAPPER w OPTIONS (dsn 'Uid=a;Pwd=Mia');", "--schema"),
        ("CREATE VIEW v AS SELECT 1 FROM public.dblink('host=h password=Mia', 'q');", "dblink"),
        ("UPDATE public.t SET name = 'Mia';", "no such statement"),
        ("\\copy t from stdin\n1\tMia\n\\.", "no such statement"),
        ("COPY t FROM stdin WITH (FORMAT csv);\n1,Mia\n\\.", "no options"),
        ("COPY t FROM stdin; COMMENT ON TABLE t IS '\n1\tMia\n\\.\n';", "text follows COPY"),
        ("SET client_encoding = 'SJIS';", "--encoding=UTF8"),
        (copy("Mia", target="public.u (name)"), "--load-via-partition-root"),
        (copy("1\tx\tMia", target="public.t (id, name, more)"), 'not name the column "more"'),
    ],
)
def test_what_may_hold_values_is_refused(refusal, statement, advice):
    message = refusal(dump(TABLE, statement, "\n"))
    assert advice in message
    assert "line 10" in message


@pytest.mark.parametrize(
    ("rules", "cause"),
    [
        ('drop = ["name"]', "under blank"),
        ('columns.id = "int:1..10^12"', "cannot hold every token"),
        ('columns.id = "number:scale=2"', "cannot hold every token"),
        ('columns.id = "digits"', '"id"'),
        ('columns.id = "code:8,max=10^6"', '"id"'),
        ('columns.name = "digits"', 'line 11, column "name" of table "t"'),
        ('columns.nmae = "text"', 'Did you mean "name"'),
    ],
)
def test_rules_that_do_not_suit_the_table(refusal, rules, cause):
    keep = 'keep = ["name"]' if "columns.id" in rules else 'keep = ["id"]'
    assert cause in refusal(dump(TABLE, copy("1\tMia")), f"[tables.t]\n{keep}\n{rules}")


def test_any_scale_suits_a_declared_one(encrypt):
    before = dump(TABLE.replace("integer", "numeric(5,2)"), copy("1.50\tx", "1.25\tx"))
    assert token("number:scale=any", "1.50") in encrypt(before, id_rule("number:scale=any"))


@pytest.mark.parametrize(("value", "is_rounded"), [("-12.3456", False), ("1.234567", True)])
def test_a_token_that_a_float_would_round_is_reported(cli, value, is_rounded):
    before = dump(TABLE.replace("integer", "real"), copy("0.5\tx", f"{value}\tx"))
    result = cli("encrypt", *write_plan(id_rule("number:scale=any")), data=before)
    assert (result.status, "will round" in result.errors) == (0, is_rounded)


def test_an_ordinary_role_and_column_named_password_pass(encrypt):
    encrypt(
        dump(
            "CREATE FOREIGN TABLE f (password text) SERVER s OPTIONS (table_name 'f');\n",
            "CREATE USER MAPPING FOR a SERVER s OPTIONS (password_required 'false');\n",
            "CREATE ROLE password;\n",
        )
    )


def test_a_dump_cut_anywhere_is_refused(refusal):
    whole = dump(TABLE, copy("1\tMia", "2\tMia"), "COMMENT ON TABLE t IS 'x';\n")
    for end in range(len(HEAD), whole.index(" complete"), 7):
        assert "cut short" in refusal(whole[:end])


@pytest.mark.parametrize("threads", [1, 3])
def test_a_failure_within_rows_fails_their_copy(cli, monkeypatch, threads):
    monkeypatch.setattr(text, "BLOCK_BYTES", 64)
    before = dump(TABLE, copy(*["1\tMia"] * 50, "2\tMia\tMia", *["1\tMia"] * 50), copy("1\tMia"))
    result = cli("encrypt", *write_plan(NAMES), "--threads", threads, data=before)
    assert "line 61: it has 3 cells" in result.errors
    assert b"\t\t\t\n\\.\n" + FAILS in result.output
    assert result.output.count(b"\\.\n") == 1
    assert b"Mia" not in result.output
    assert cli("encrypt", *write_plan(NAMES), "-o", "out.sql", data=before).status == 1
    assert not Path("out.sql").exists()


def test_rejected_rows_are_a_dump_of_their_own(cli):
    plan = write_plan(NAMES.replace('"text"', '"digits"'))
    schema = TABLE + "CREATE TABLE public.p PARTITION OF public.t DEFAULT;\n"
    before = dump(schema, copy("1\t12", "2\tMia", target="public.p (id, name)"))
    result = cli("encrypt", *plan, "--rejects", "rejects.sql", data=before)
    assert result.status == 3
    assert result.output.decode() == before.replace("2\tMia\n", "").replace(
        "\t12", "\t" + token("digits", "12")
    )
    corrected = Path("rejects.sql").read_text().replace("Mia", "34")
    expected = copy("2\t" + token("digits", "34"), target='public.t ("id", "name")')
    assert expected in cli("encrypt", *plan, data=corrected).output.decode()


def test_a_value_in_the_schema_is_reported(cli):
    before = dump(TABLE, "CREATE VIEW v AS SELECT identity, 'Ask Mia Holt';\n", copy("1\tMia Holt"))
    result = cli("encrypt", *write_plan(NAMES), data=before)
    assert 'the schema repeats a value of column "name"' in result.errors
    assert not cli("encrypt", *write_plan(NAMES), data=before.replace("Ask Mia", "Ask")).errors


def test_a_constant_after_the_rows_is_reported(cli):
    before = dump(TABLE, copy("1\tMia"), "CREATE POLICY p ON t USING ((name <> 'Mia'));\n")
    result = cli("encrypt", *write_plan(NAMES), data=before)
    assert 'line 13 has a constant and names column "name"' in result.errors
    assert not cli("encrypt", *write_plan(NAMES), data=before.replace("(name", "(id")).errors


@pytest.mark.parametrize(
    "spell",
    [
        lambda text: text.replace("UTF8", "LATIN1").encode("latin-1"),
        lambda text: text.replace("\n", "\r\n").encode(),
        lambda text: text.encode("utf-16"),
    ],
)
def test_encodings_and_line_ends(cli, spell):
    before = dump("SET client_encoding = 'UTF8';\n", TABLE, copy("1\tJosé"))
    result = cli("encrypt", *write_plan(NAMES), data=spell(before))
    assert result.output == spell(before.replace("José", token("text", "José")))


def test_a_token_that_the_encoding_lacks(refusal):
    before = dump("SET client_encoding = 'LATIN1';\n", TABLE, copy("1\tabcdefgh"))
    assert "LATIN1 lacks" in refusal(before, NAMES.replace("text", "regex:[a-zα-ω]+"))


def test_gzip_from_a_pipe_to_a_pipe(cli):
    before = dump(TABLE, copy(*["1\tMia"] * 20_000))
    command = [*PROGRAM, "encrypt", *write_plan(NAMES)]
    output = subprocess.check_output(command, input=gzip.compress(before.encode()))
    assert output.decode() == before.replace("Mia", token("text", "Mia"))
