"""Masked copies of real databases: pg_dump makes the input, and psql and the server judge."""

import gzip
import os
import random
import re
import subprocess
import sys
from pathlib import Path

import pytest
from command import KEY, SECRET_FILE, token
from masked_copy import PLAN, Copy, client, dump, load, succeed, write_plan

ROOT = Path(__file__).parents[2]
PAGILA = ROOT.parent / "shared" / "tables" / "pagila"
AWKWARD = Path(__file__).with_name("awkward.sql").read_bytes()
MODES = pytest.mark.parametrize("mode", [(), ("--only-identifiers",)], ids=["all", "identifiers"])


@MODES
def test_pagila(cli, new_database, mode):
    if not PAGILA.is_dir():
        pytest.skip("Pagila is not in ../shared/tables")
    source = new_database()
    source("CREATE ROLE postgres")
    for name in "schema", "data":
        load(source, gzip.decompress((PAGILA / f"{name}.sql.gz").read_bytes()))
    copy = Copy(cli, new_database, source, mode)
    copy.check()
    people = """SELECT email FROM customer UNION SELECT address FROM address
                UNION SELECT phone FROM address WHERE phone <> ''
                UNION SELECT password FROM staff"""
    cells = set(re.split("[\t\n]", copy.masked.decode()))
    assert cells.isdisjoint(source.column(people))
    if not mode:
        assert "dinosaur" not in copy.masked.decode().lower()  # of a title, and its search vector
    rentals = """SELECT count(*) FROM payment JOIN rental USING (rental_id, customer_id)
                 JOIN inventory USING (inventory_id) GROUP BY film_id ORDER BY 1"""
    assert copy.db.column(rentals) == source.column(rentals)
    copy.db(
        "INSERT INTO actor (first_name, last_name) SELECT 'A', 'B' FROM generate_series(1, 999)"
    )
    copy.db.with_secrets()
    for column in "customer_id", "email":
        expected = source.column(f"SELECT {column} FROM customer ORDER BY 1")
        assert copy.decrypted_by_extension("customer", column) == expected


@MODES
def test_awkward_cases(cli, new_database, mode):
    source = load(new_database(), AWKWARD)
    copy = Copy(cli, new_database, source, mode)
    copy.check()
    assert b"secret" not in copy.masked.lower()
    converted = {
        "people": "id name email login handle born postcode nicknames profile history note manager",
        "stays": "id person arrives leaves reference" + " ticket nights expires" * (not mode),
        "events_2022_north": "id person detail",
        "suppliers": "id name email",
    }
    for table, names in converted.items():
        assert {name for name in names.split() if copy.action(table, name) != "columns"} == set()
    assert copy.action("people", "words") == "blank"
    assert re.search(r'line \d+ of the dump repeats a value of "people.postcode"', copy.warnings)
    assert mode or "a partition key" in Path("plan.toml").read_text()
    copy.db("CALL add_contact('New')")
    copy.db("""INSERT INTO "Back Office"."Odd; ""name" (person) SELECT id FROM people""")
    copy.db.with_secrets()
    expected = source.column("SELECT name FROM people ORDER BY 1")
    assert copy.decrypted_by_extension("people", "name") == expected


@pytest.mark.parametrize(
    "options",
    [
        ["--quote-all-identifiers", "--clean", "--if-exists", "--no-owner"],
        ["--load-via-partition-root", "--verbose"],
    ],
)
def test_options_of_pg_dump(cli, new_database, options):
    copy = Copy(cli, new_database, load(new_database(), AWKWARD), dump_options=options)
    assert b"secret" not in copy.masked.lower()
    copy.check_sequences()


def test_random_names_comments_bodies_and_values(cli, new_database):
    parts = [*"'\"\\\n\r\t;{}(), é", "\\.", "\\N", "$$", "$_$", "/*", "*/", "--", "E'", "NULL"]
    parts += ["abc", "\nCOPY t FROM stdin;\n", "\n\\.\n"]
    generator = random.Random(1)

    def draw(count):
        return "".join(generator.choices(parts, k=count))

    source, values = new_database(), [f"Mia {draw(6)}." for _ in range(300)]
    source("CREATE TABLE t (a text, b text[], c jsonb); SET check_function_bodies = off")
    insert = (
        "INSERT INTO t SELECT v, ARRAY[v], jsonb_build_object('k', v) FROM unnest(%s::text[]) v"
    )
    source(insert, values)
    define = """SELECT format('CREATE FUNCTION %%1$I(x text DEFAULT %%2$L) RETURNS text
                  LANGUAGE sql AS %%3$L; COMMENT ON FUNCTION %%1$I IS %%2$L',
                %s::text, %s::text, %s::text)"""
    for number in range(100):
        source(source(define, f"{number}{draw(2)}", draw(8), draw(8)))
    write_plan('[tables.t.columns]\na = "text"\n"b[]" = "text"\n"c.k" = "text"')
    for setting in "on", "off":
        source(f"ALTER DATABASE {source.name} SET standard_conforming_strings = {setting}")
        plain = dump(source)
        masked = succeed(cli, "encrypt", *PLAN, data=plain).output
        assert succeed(cli, "decrypt", *PLAN, data=masked).output == plain
        copy = load(new_database(), masked)
        for expression in "a", "b[1]", "c ->> 'k'":
            assert copy.column(f"SELECT {expression} FROM t") == token("text", values)


def test_a_database_in_latin1(cli, new_database):
    source = new_database("ENCODING 'LATIN1'")
    names = ["José Müller", "Åsa Öberg", "François Noël"]
    source("CREATE TABLE t (name text)")
    source("INSERT INTO t SELECT unnest(%s::text[])", names)
    write_plan('[tables.t.columns]\nname = "text"')
    masked = succeed(cli, "encrypt", *PLAN, data=dump(source)).output
    copy = load(new_database("ENCODING 'LATIN1'"), masked)
    assert copy.column("SELECT name FROM t") == token("text", names)


@pytest.mark.parametrize("stops_on_error", ["0", "1"])
@pytest.mark.parametrize("fault", ["a bad value", "an unknown table", "a cut"])
def test_a_failed_run_fails_psql(cli, new_database, monkeypatch, fault, stops_on_error):
    monkeypatch.setattr("ffperm._io.text.BLOCK_BYTES", 256)
    source = new_database()
    source("CREATE TABLE t AS SELECT (1000 + i)::text AS pin FROM generate_series(1, 500) i")
    if fault != "a cut":
        source(
            "INSERT INTO t VALUES ('x')" if fault == "a bad value" else "CREATE TABLE u (a text)"
        )
    plain = dump(source)
    write_plan('[tables.t.columns]\npin = "digits"')
    result = cli(
        "encrypt", *PLAN, data=plain[: plain.index(b"1400")] if fault == "a cut" else plain
    )
    assert result.status == 1
    target = new_database()
    psql = client(
        target, "psql", "-qX", "-v", f"ON_ERROR_STOP={stops_on_error}", script=result.output
    )
    assert psql.returncode == 3
    assert b"ffperm failed" in psql.stderr
    assert target("SELECT count(*) FROM t") == (500 if fault == "an unknown table" else 0)


MAPPING = """CREATE FOREIGN DATA WRAPPER w; CREATE SERVER s FOREIGN DATA WRAPPER w;
             CREATE USER MAPPING FOR admin SERVER s OPTIONS (password 'Mia')"""


@pytest.mark.parametrize(
    ("statement", "options", "advice", "remedy"),
    [
        ("SELECT lo_from_bytea(0, 'Mia')", [], "--no-large-objects (-B)", ["-B"]),
        (MAPPING, [], "--schema", ["--schema=public"]),
        ("ANALYZE", ["--statistics"], "--no-statistics", ["--no-statistics"]),
        ("SELECT", ["--inserts"], "without --inserts", []),
        ("SELECT", ["--format=custom"], "pg_restore -f -", []),
        ("SELECT", ["--format=tar"], "pg_restore -f -", []),
    ],
)
def test_refusals_give_advice_that_works(cli, new_database, statement, options, advice, remedy):
    source = new_database()
    if options == ["--statistics"] and source.connection.info.server_version < 180000:
        pytest.skip("pg_dump writes statistics from version 18 on")
    source(f"CREATE TABLE t AS SELECT 'Mia' AS name FROM generate_series(1, 9); {statement}")
    write_plan('[tables.t.columns]\nname = "text"')
    for command in ["encrypt", *PLAN], ["plan", *KEY]:
        result = cli(*command, data=dump(source, *options))
        assert (result.status, b"Mia" in result.output) == (1, False)
        assert advice in result.errors
    assert b"Mia" not in succeed(cli, "encrypt", *PLAN, data=dump(source, *remedy)).output


def test_the_commands_that_open_the_page(new_database, tmp_path):
    page = (ROOT / "docs" / "postgres.md").read_text("utf-8")
    commands = re.search(r"```sh\n(.*?)```", page, re.DOTALL)[1]
    shop, staging = load(new_database(), AWKWARD), new_database()
    commands = re.sub(r"\bshop\b", shop.name, commands).replace("staging", staging.name)
    (tmp_path / "main.secret").symlink_to(SECRET_FILE)
    script = f'ffperm() {{ "{sys.executable}" -m ffperm "$@"; }}\n{commands}'
    path = {"PATH": f"{shop.cluster.programs}{os.pathsep}{os.environ['PATH']}"}
    environment = shop.cluster.environment | path
    subprocess.run(
        ["bash", "-eo", "pipefail", "-c", script], cwd=tmp_path, env=environment, check=True
    )
    assert staging("SELECT count(*) FROM people WHERE name !~ 'Secret'") == 200
