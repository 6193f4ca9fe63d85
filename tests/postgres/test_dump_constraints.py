"""What a draft does with each kind of constraint. The server judges the tokens."""

import os

from masked_copy import Copy

DAY = "date '1990-01-01' + 37 * i"
INSTANT = "timestamptz '2020-01-01 00:00:00+00' + i * interval '7919 minutes'"
# A table's columns, the values of row i, and what the draft does with its column a.
CONSTRAINED = [
    ("a varchar(3)", "i::text", "columns"),
    ("a varchar(11)", "'10.0.0.' || i", "columns"),
    ("a text CHECK (length(a) <= 3)", "i::text", "columns"),
    (
        "a text CHECK (TRIM(BOTH FROM a) <> '' AND position('@' IN a) > 1)",
        "'a' || i || '@example.com'",
        "columns",
    ),
    (
        r"a text CHECK (a ~* '^[a-z0-9.]+@[a-z.]+\.[a-z]{2,}$')",
        "'b' || i || '@example.org'",
        "columns",
    ),
    (r"a text CHECK (a LIKE 'INV-%' AND a !~ '\s' AND a <> 'INV-x')", "'INV-' || i", "blank"),
    ("a text CHECK (a LIKE 'INV-%')", "'INV-' || i", "columns"),
    (r"a text CHECK (a !~ '\s' AND a <> 'root')", "'user' || i", "columns"),
    ("a text CHECK (a IS NULL OR a ~ '^[A-C]{2}[0-4]+$')", "'AB' || i % 5", "columns"),
    ("a text CHECK (md5(a) <> 'x')", "'c' || i || '@example.net'", "blank"),
    ("a numeric CHECK (a > 0)", "i / 6400.0", "columns"),
    ("a numeric(9, 6) CHECK (a BETWEEN -90 AND 90)", "i * 1.234567 - 80", "columns"),
    ("a numeric(5, 2) CHECK (a <> 0)", "10 + i / 4.0", "columns"),
    ("a numeric(4) PRIMARY KEY", "i", "columns"),
    ("a real CHECK (0 <= a AND a <= 1)", "i / 100.0", "columns"),
    ("a smallint", "32767 - i", "columns"),
    ("a integer CHECK (a < 0)", "-i", "columns"),
    ("a integer, b integer CHECK (a + b = 100)", "i, 100 - i", "keep"),
    ("a integer CHECK (a % 2 = 0)", "2 * i", "keep"),
    ("a smallint, b smallint GENERATED ALWAYS AS (a * 300) STORED", "i % 99", "columns"),
    ("a integer, b integer GENERATED ALWAYS AS (100 / a) STORED", "1 + i % 9", "keep"),
    (
        "a text, b text GENERATED ALWAYS AS (lower(a)) STORED UNIQUE",
        "chr(65 + i / 26 + i % 2 * 32) || chr(97 + i % 26)",
        "columns",
    ),
    ("a text, b text, CHECK (a <> b)", "chr(97 + i % 26), chr(97 + (i + 1) % 26)", "columns"),
    ("a date UNIQUE CHECK (a >= '1990-01-01' AND a < '2010-01-01')", DAY, "columns"),
    ("a timestamptz, b timestamptz CHECK (b >= a)", f"{INSTANT}, {INSTANT}", "columns"),
    ("a date CHECK (a < b), b date CHECK (b < '2000-03-01')", f"{DAY}, {DAY} + 1", "keep"),
    ("a timestamptz CHECK (a <= now())", INSTANT, "columns"),
    (
        "a date, b date, c daterange GENERATED ALWAYS AS (daterange(a, b)) STORED",
        f"{DAY}, {DAY} + 1",
        "columns",
    ),
    ("a date, b date, EXCLUDE USING gist (daterange(a, b) WITH &&)", f"{DAY}, {DAY} + 37", "keep"),
    ("a bytea, b text CHECK (num_nonnulls(a, b) = 1)", "sha256(i::text::bytea), NULL", "columns"),
    ("a interval UNIQUE", "i * interval '1 hour'", "blank"),
    ("a interval UNIQUE NOT NULL", "i * interval '1 hour'", "keep"),
    (
        "a xml NOT NULL, b time NOT NULL, c cidr NOT NULL, d int4range NOT NULL",
        "'<a/>', '10:00', '10.1/16', '[1,2)'",
        "blank",
    ),
    (
        "a macaddr, b inet, c uuid[]",
        "('08002b0102' || 10 + i % 90)::macaddr, '10.0.0.1/8', ARRAY[md5(i::text)::uuid]",
        "columns",
    ),
    ("a jsonb NOT NULL CHECK (a ? 'k')", "jsonb_build_object('k', 'Mia' || i)", "columns"),
    (
        "a jsonb NOT NULL",
        "(ARRAY['1', '\"Mia\"', 'null', '[]', '{\"k\": [1.5, true]}'])[1 + i % 5]::jsonb",
        None,
    ),
    ("a text CHECK (ltrim(a, '0') = a)", "(300 + i)::text", "keep"),
    ("a text CHECK (TRIM(LEADING '0' FROM a) = a)", "(500 + i)::text", "keep"),
    (
        "a date, b date CHECK (b = a + interval '1 month')",
        f"{DAY}, {DAY} + interval '1 month'",
        "keep",
    ),
    ("a double precision, b real", "sqrt(i) / 1e7, sqrt(i)", "blank"),
    (
        "a timestamp",
        "(ARRAY['0001-01-01', '9999-12-31', '-infinity', '2020-02-02'])[1 + i % 4]::timestamp",
        None,
    ),
]


def name_for(number):
    return "x" + chr(97 + number // 26) + chr(97 + number % 26)


def test_tokens_satisfy_the_schema(cli, new_database):
    source = new_database().with_secrets()  # so the dump has the rows of an extension's table
    source("CREATE TABLE counted (id smallserial); INSERT INTO counted VALUES (DEFAULT)")
    source("CREATE TABLE schema_migrations AS SELECT '20240305143000' AS version")
    for number, (columns, values, _) in enumerate(CONSTRAINED):
        source(f"CREATE TABLE t{number} ({columns})")
        source(f"INSERT INTO t{number} SELECT {values} FROM generate_series(1, 100) i")
        source(f"ALTER TABLE t{number} RENAME a TO {name_for(number)}")  # so that none joins
    copy = Copy(cli, new_database, source)
    copy.check()
    assert copy.action("schema_migrations", "version") == "keep"
    actions = {
        row[0]: row[2] and copy.action(f"t{at}", name_for(at)) for at, row in enumerate(CONSTRAINED)
    }
    assert actions == {columns: action for columns, _, action in CONSTRAINED}


def test_a_hash_key_is_converted_if_rows_load_through_the_root(cli, new_database):
    source = new_database()
    source("""CREATE TABLE t (id serial PRIMARY KEY) PARTITION BY HASH (id);
              CREATE TABLE t0 PARTITION OF t FOR VALUES WITH (MODULUS 2, REMAINDER 0);
              CREATE TABLE t1 PARTITION OF t FOR VALUES WITH (MODULUS 2, REMAINDER 1);
              INSERT INTO t SELECT FROM generate_series(1, 50)""")
    assert Copy(cli, new_database, source).action("t", "id") == "keep"
    os.remove("plan.toml")
    copy = Copy(cli, new_database, source, dump_options=["--load-via-partition-root"])
    assert copy.action("t", "id") == "columns"
