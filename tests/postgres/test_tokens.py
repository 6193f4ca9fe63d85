"""SQL gives the tokens of everywhere else, in each type and under every setting."""

import csv
import datetime as dt
import json
import re
import unicodedata
from decimal import Decimal
from ipaddress import ip_address
from pathlib import Path
from uuid import UUID

import pytest
from command import CARDS, KEY, SECRET, SECRET_FILE, token
from database import OTHER_SECRET
from plans import CUSTOMERS, DATES, ROWS, TIMES, write_plan

import ffperm

MOMENT = dt.datetime(1999, 12, 31, 23, 59, 58, 250001)
TYPED = [
    ("text", "text", "Mia O’Dell"),
    ("smallint", "int:-32768..32767", -32768),
    ("smallint", "number", -9999),
    ("integer", "int:1..10^6", 42),
    ("integer", "number", 90210),
    ("bigint", f"int:{-(2**63)}..{2**63 - 1}", -(2**63)),
    ("bigint", "card:keep_first=1", int(CARDS[0])),
    ("numeric", "number:scale=2,decimal_comma", Decimal("-114.5")),
    ("numeric", "int:0..10^30", Decimal(10**29)),
    ("numeric", "number:scale=any", Decimal("71.2830")),
    ("numeric", "number:scale=4,min=-90,max=90", Decimal("-33.8688")),
    ("integer", "number:min=-90,max=90", 51),
    ("double precision", "number:scale=any", -7.25),
    ("double precision", "number:scale=2", Decimal("114.5")),
    ("double precision", "number:scale=any,min=-180,max=180", 151.209296),
    ("double precision", "int:1..10^12", 42.0),
    ("double precision", "card:keep_first=1", float(CARDS[2])),
    ("real", "number:scale=any", Decimal("71.283")),
    ("real", "int:0..99999", 42),
    ("date", f"{DATES},shift=180", dt.date(1984, 6, 5)),
    ("timestamp", f"{DATES},shift=180", MOMENT),
    (
        "timestamptz",
        "timestamp:1970-01-01..2029-12-31,shift=30",
        MOMENT.replace(tzinfo=dt.timezone.utc),
    ),
    ("text", "phone:country=44", "020 7946 0958"),
    ("text", "prose", "Seen by Dr. Müller.\n\tCall 555-0142 🙂"),
    ("date", f"{DATES},layout=%d/%m/%Y", dt.date(1984, 6, 5)),
    ("date", "date:0001-01-01..0031-12-31", dt.date(12, 11, 10)),
    ("timestamp", DATES, MOMENT),
    ("timestamp", "timestamp:1900-01-01..2099-12-31", MOMENT),
    ("timestamptz", "timestamp:1970-01-01..2029-12-31", MOMENT.replace(tzinfo=dt.timezone.utc)),
    ("uuid", "uuid", UUID("f81d4fae-7dec-41d0-a765-00a0c91e6bf6")),
    ("inet", "ip", ip_address("10.1.2.3")),
    ("inet", "ip", ip_address("::ffff:8.8.8.8")),
    ("inet", "ipv6", ip_address("2001:db8::1")),
    ("macaddr", "mac", "00:00:5e:00:53:01"),
]


def types_of(spec, value, token_):
    """The SQL types that can state a vector's value and token as they are written."""
    yield "text"
    both = f"{value} {token_}"
    if re.fullmatch(r"number(:[^_]*)?", spec) and re.fullmatch(r"(-?\d+(\.\d+)?( |$)){2}", both):
        yield "numeric"
        if max(len(value), len(token_)) <= 15 and "min=" not in spec:
            yield "double precision"
    if spec.startswith("date:") and "layout" not in spec:
        yield "date"


def test_the_frozen_vectors(db):
    """All that SQL can state: a tweak is text there, and m a bigint."""
    formats, typed = set(), set()
    for path in SECRET_FILE.parent.glob("formats-*.json"):
        for vector in json.loads(path.read_bytes()):
            tweak = bytes.fromhex(vector["tweak"]).decode(errors="replace")
            if "\ufffd" in tweak or "\0" in tweak:
                continue
            name = ffperm.fingerprint(bytes.fromhex(vector["secret"]))
            db.add_secret(name, vector["secret"].encode())
            for case in vector["cases"]:
                if abs(int(case["m"])) < 2**63:
                    rest = vector["spec"], name, tweak, int(case["m"])
                    for type_ in types_of(vector["spec"], case["value"], case["token"]):
                        call = f"(%s::{type_}, %s, %s, %s, %s) = %s::{type_}"
                        assert db(
                            f"SELECT ffperm.encrypt{call}", case["value"], *rest, case["token"]
                        )
                        assert db(
                            f"SELECT ffperm.decrypt{call}", case["token"], *rest, case["value"]
                        )
                        options = re.findall("scale=any|min|shift|country|^prose", vector["spec"])
                        typed |= {(type_, option) for option in options}
                    formats.add(vector["spec"].partition(":")[0])
    assert len(formats) >= 19
    assert typed >= {("text", "prose"), ("text", "country"), ("date", "shift"), ("numeric", "min")}
    assert typed >= {("numeric", "scale=any"), ("double precision", "scale=any")}


def test_the_frozen_vectors_of_typed_values(db):
    """Those that SQL has a type for. A key is an ff_type's id and width."""
    types = {
        (2, 4): "int",
        (2, 8): "bigint",
        (4, 8): "numeric",
        (4, 16): "numeric",
        (4, 32): "numeric",
    }
    types |= {(5, 4): "real", (5, 8): "float8", (6, 4): "date", (9, 16): "uuid"}
    types |= {(7, 8): "timestamp", (8, 8): "timestamptz"}
    vectors = json.loads(SECRET_FILE.with_name("values-v1.json").read_bytes())
    db.add_secret("v", vectors["secret"].encode())
    db("SET TimeZone = 'UTC'")
    seen = set()
    for case in vectors["cases"]:
        if type_ := types.get(tuple(case["value"]["type"][:2])):
            value, token_ = case["value"]["text"], case["token"]["text"]
            rest = case["spec"], case.get("missing", [])
            call = f"(%s::{type_}, %s, 'v', missing => %s) = %s::{type_}"
            assert db(f"SELECT ffperm.encrypt{call}", value, *rest, token_)
            assert db(f"SELECT ffperm.decrypt{call}", token_, *rest, value)
            seen.add(type_)
    assert seen == set(types.values())


@pytest.mark.parametrize(("type_", "spec", "value"), TYPED)
@pytest.mark.parametrize(
    "settings", ["", "SET DateStyle = 'German, DMY'; SET TimeZone = 'Asia/Kathmandu'"]
)
def test_each_type_gives_its_own_type(db, settings, type_, spec, value):
    db(settings or "RESET ALL")
    other = ffperm.Cipher(OTHER_SECRET, spec, b"u").encrypt(value, 3)
    ours = token(spec, value, b"t", 3)
    for call, given, expected in [
        ("encrypt({}, %s, 's', 't', 3)", value, ours),
        ("decrypt({}, %s, 's', m => 3, tweak => 't')", ours, value),
        ("rekey({}, %s, 's', 'other', 't', 3, to_tweak => 'u')", ours, other),
    ]:
        call = "ffperm." + call.format(f"%s::{type_}")
        query = f"SELECT x = %s::{type_} AND pg_typeof(x) = '{type_}'::regtype FROM {call} x"
        assert db(query, str(expected), str(given), spec)
        assert db(f"SELECT {call}", None, spec) is None


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII", "EUC_JP"])
def test_the_encoding_changes_no_token(new_database, encoding):
    db = new_database(f"ENCODING {encoding}").with_secrets()
    spec, value = "alphabet:abéü", "ébü"
    assert db("SELECT ffperm.encrypt(%s, %s, 's', 'é')", value, spec) == token(
        spec, value, "é".encode()
    )


def test_a_token_that_the_encoding_lacks_is_refused(new_database):
    db = new_database("ENCODING LATIN1").with_secrets()
    error = db.refusal(
        "SELECT ffperm.encrypt(repeat('µ', 30), 'text', 's')"
    )  # its class has others
    assert (error.sqlstate, "0x" in str(error)) == ("22P05", False)


def test_tweaks_and_secrets_by_row(db):
    db(
        "CREATE TABLE t AS SELECT n, (ARRAY['s', 'other'])[n % 2 + 1] secret "
        "FROM generate_series(1, 200) n"
    )
    found = db.column("SELECT ffperm.encrypt('0042', 'digits', secret, n::text) FROM t ORDER BY n")
    secrets = SECRET, OTHER_SECRET
    assert found == [
        ffperm.Cipher(secrets[n % 2], "digits", b"%d" % n).encrypt("0042") for n in range(1, 201)
    ]


def test_more_formats_than_the_cache_holds(db):
    found = db.column(
        "SELECT ffperm.encrypt(7, 'int:0..' || 10000000 + n % 70, 's') "
        "FROM generate_series(0, 139) n"
    )
    assert found == [token(f"int:0..{10**7 + n % 70}", 7) for n in range(140)]


def test_placeholders_and_bad_values(db):
    values = ["N/A", "", "12", "1x"]
    query = (
        "SELECT ffperm.encrypt(v, 'digits', 's', missing => %s, errors => 'null') "
        "FROM unnest(%s::text[]) v"
    )
    missing = ["N/A", "", token("digits", "12")]
    walked = ffperm.Cipher(SECRET, "digits", missing=missing).encrypt("12")
    assert db.column(query, missing, values) == ["N/A", "", walked, None]
    assert db.column(query, [], values) == [None, "", missing[2], None]
    assert (
        db(
            f"SELECT ffperm.encrypt('infinity'::date, '{DATES}', 's', "
            f"missing => '{{infinity}}')::text"
        )
        == "infinity"
    )
    assert db("SELECT ffperm.encrypt(-1, 'int:0..99', 's', missing => '{-1}')") == -1


@pytest.mark.parametrize(
    ("type_", "spec", "placeholder", "value"),
    [
        ("timestamp", TIMES, "1970-01-01 00:00:00", "1970-01-01"),
        ("timestamp", "timestamp:1900-01-01..2099-12-31", "1970-01-01 00:00:00", "1970-01-01"),
        ("timestamptz", TIMES, "1970-01-01 00:00:00+00", "1970-01-01 01:00+01"),
        ("timestamptz", TIMES, "-infinity", "-infinity"),
        ("numeric(6,2)", "number:scale=2", "0", "0"),
        ("numeric(6,2)", "number:scale=any", "-1", "-1"),
        ("numeric", "number:scale=2", "NaN", "NaN"),
        ("double precision", "number:scale=2", "-1.00", "-1"),
        ("date", f"{DATES},layout=%d/%m/%Y", "01/01/1900", "1900-01-01"),
    ],
)
def test_a_placeholder_is_matched_by_value(db, type_, spec, placeholder, value):
    for call in "encrypt(x, %s, 's'", "decrypt(x, %s, 's'", "rekey(x, %s, 's', 'other'":
        query = f"SELECT ffperm.{call}, missing => %s) = x FROM CAST('{value}' AS {type_}) x"
        assert db(query, spec, [placeholder])


def test_a_float_that_is_no_number_passes(db):
    for type_ in "real", "double precision":
        assert db(f"SELECT ffperm.encrypt('NaN'::{type_}, 'number', 's')::text") == "NaN"


def test_domains_and_varchar_count_as_their_base_types(db):
    db("CREATE DOMAIN id AS integer; CREATE DOMAIN price AS numeric(6, 2)")
    for value, base in ("42::id", "integer"), ("42::price", "numeric"), ("'42'::varchar", "text"):
        query = f"SELECT x || ' ' || pg_typeof(x) FROM ffperm.encrypt({value}, 'int:0..99', 's') x"
        assert db(query) == f"{token('int:0..99', 42)} {base}"


@pytest.mark.parametrize("encoding", ["UTF8", "LATIN1"])
def test_prose_of_a_mebibyte(new_database, encoding):
    db = new_database(f"ENCODING {encoding}").with_secrets()
    notes = ("Mia Holt called at 14:30 from «home».\n" * 30000).encode()[: 2**20].decode()
    moved = db(
        "SELECT ffperm.rekey(ffperm.encrypt(%s, 'prose', 's'), 'prose', 's', 'other')", notes
    )
    assert moved == ffperm.Cipher(OTHER_SECRET, "prose").encrypt(notes)
    assert db.refusal("SELECT ffperm.encrypt(%s, 'prose', 's')", notes + "x").sqlstate == "54000"


def test_shifted_dates_keep_their_intervals(db):
    query = f"""
        SELECT ffperm.encrypt(day, '{DATES},shift=180', 's', n::text) - day,
               ffperm.encrypt(day + time '10:00', '{TIMES},shift=180', 's', n::text)::date - day
        FROM generate_series(1, 20) n, CAST('2020-03-01' AS date) day"""
    shifts = db.connection.execute(query).fetchall()
    assert all(0 < abs(first) <= 180 and first == second for first, second in shifts)
    assert len(set(shifts)) > 10


def test_an_empty_text_passes(db):
    for spec in "digits", "text", "email", "card", DATES, "int:0..99", "code:8", "regex:[a-z]{0,5}":
        for call in "encrypt('', %s, 's')", "decrypt('', %s, 's')", "rekey('', %s, 's', 'other')":
            assert db(f"SELECT ffperm.{call}", spec) == ""
    assert db.refusal("SELECT ffperm.from_code('', 'code:8', 's')").sqlstate == "22P02"


def test_decomposed_text_is_composed_and_told_once(db):
    for name in "José", "Zoë":
        assert db(
            "SELECT ffperm.encrypt(%s, 'text', 's')", unicodedata.normalize("NFD", name)
        ) == token("text", name)
    assert ["NFC" in notice for notice in db.notices] == [True]
    assert db("SELECT ffperm.encrypt('Ada ', 'text', 's')") == token("text", "Ada ")
    assert "spaces around it" in db.notices[1]


def test_codes(db):
    code = db("SELECT ffperm.to_code(42, 'code:8,max=10^9', 's')")
    assert code == token("code:8,max=10^9", 42)
    assert db("SELECT ffperm.from_code(lower(%s), 'code:8,max=10^9', 's')", code) == 42
    assert (
        db("SELECT ffperm.from_code('AAAAAAAA', 'code:8,max=10^9', 's', errors => 'null')") is None
    )


def test_nextval_is_the_format_int_over_the_sequence(db):
    db("CREATE SEQUENCE small MINVALUE -5 MAXVALUE 294; CREATE SEQUENCE large")
    ids = db.column("SELECT ffperm.nextval('small', 's', 'orders') FROM generate_series(1, 300)")
    assert ids == token("int:-5..294", list(range(-5, 295)), b"orders")
    assert db.refusal("SELECT ffperm.nextval('small', 's')").sqlstate == "2200H"
    assert db("SELECT ffperm.nextval('large', 's')") == token(f"int:1..{2**63 - 1}", 1)


def test_parallel_workers_agree(db):
    app = db.role("app", "encrypt")
    app("CREATE TABLE t AS SELECT generate_series(1, 50000) n")
    app(
        "SET parallel_setup_cost = 0; SET min_parallel_table_scan_size = 0; "
        "SET parallel_leader_participation = off"
    )
    query = "SELECT sum(ffperm.encrypt(n, 'int:1..10^9', 's')) FROM t"
    assert "Workers Launched: 2" in "".join(app.column(f"EXPLAIN ANALYZE {query}"))
    assert app(query) == sum(token("int:1..10^9", list(range(1, 50001))))


def test_a_file_of_the_command_decrypts_in_sql(db, cli):
    with open("in.csv", "w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, ROWS[0])
        writer.writeheader()
        writer.writerows(ROWS)
    tokens = cli("encrypt", *KEY, "--plan", write_plan(CUSTOMERS), "-i", "in.csv").output
    db("""CREATE TABLE t (id int, name text, card text, pin text, born date, seen timestamptz,
                          amount numeric(9, 2), account bigint)""")
    with db.connection.cursor().copy("COPY t FROM STDIN (FORMAT csv, HEADER)") as copy:
        copy.write(tokens)
    rows = db.connection.execute(f"""
        SELECT id, ffperm.decrypt(btrim(name), 'text', 's', missing => '{{N/A}}'),
               ffperm.decrypt(card, 'card:keep_last=4', 's', 'cards'),
               ffperm.decrypt(pin, 'digits', 's', id::text), ffperm.decrypt(born, '{DATES}', 's'),
               ffperm.decrypt(seen, '{TIMES}', 's'), ffperm.decrypt(amount, 'number:scale=2', 's'),
               ffperm.decrypt(account, 'int:1..10^12', 's')
        FROM t ORDER BY id""").fetchall()
    expected = [row | {"name": row["name"].strip()} for row in ROWS]
    assert rows == [tuple(v for name, v in row.items() if name != "notes") for row in expected]
    assert CARDS[0] in Path("in.csv").read_text("utf-8")
    assert CARDS[0].encode() not in tokens


def test_spaces_around_a_constant_tweak_give_a_notice(db):
    assert db("SELECT ffperm.encrypt('Ada', 'text', 's', 'a ')") == token("text", "Ada", b"a ")
    assert ["spaces around it" in notice for notice in db.notices] == [True]
