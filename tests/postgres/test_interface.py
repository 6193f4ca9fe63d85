"""The SQL keeps every released signature, and docs/postgres.md does what it shows."""

import os
import re
from pathlib import Path

import pytest
from command import SECRET_FILE, token
from database import OTHER_SECRET

ROOT = Path(__file__).parents[2]
BASELINE = ROOT / "tests" / "abi" / "sql.txt"
SIGNATURES = r"""
    SELECT format('%s(%s) %s, volatility %s, parallel %s', proname, pg_get_function_arguments(oid),
                  pg_get_function_result(oid), provolatile, proparallel)
    FROM pg_proc WHERE pronamespace = 'ffperm'::regnamespace AND proname !~ '^_' ORDER BY 1"""


def test_the_released_signatures(db):
    current = db.column(SIGNATURES)
    if os.environ.get("FFPERM_REFRESH_ABI"):
        BASELINE.write_text("".join(f"{line}\n" for line in current))
    released = BASELINE.read_text().splitlines()
    assert released
    assert sorted(set(released) - set(current)) == []


def run_page(db, page):
    """In `sql` blocks, `--> TEXT` is a line of what psql prints, with `...` for any text."""
    db.cluster.write_secret("main", SECRET_FILE.read_bytes())
    db.cluster.write_secret("new", OTHER_SECRET.hex().encode())
    script = "".join(re.findall(r"```sql\n(.*?)```", page, re.DOTALL))
    shown = "".join(line + "\n" for line in re.findall(r"--> (.*)", script))
    printed = db.cluster.run(
        "psql",
        "-qAtX",
        "-F",
        " | ",
        db.name,
        input=script.replace("/etc/ffperm", str(db.cluster.folder)),
    )
    printed = re.sub(r"(?m)^(\n|(HINT|DETAIL):.*\n)|^psql:\S+ ", "", printed)
    assert re.fullmatch(".*".join(map(re.escape, shown.split("..."))), printed), printed


def test_the_page(new_database):
    run_page(new_database(), (ROOT / "docs" / "postgres.md").read_text("utf-8"))


def test_a_wrong_page_is_caught(new_database):
    with pytest.raises(AssertionError):
        run_page(new_database(), "```sql\nSELECT 1; --> 1\nSELECT 1 / 0;\n```")


@pytest.mark.parametrize(
    ("type_", "spec", "value", "look_up"),
    [
        ("bigint", "int:1..10^12", 42, "ffperm.encrypt(%s::bigint, {})"),
        ("char(6)", "digits", "004200", "ffperm.encrypt(%s, {})::char(6)"),
        ("citext", "email", "mia@example.com", "ffperm.encrypt(%s, {})::citext"),
    ],
)
def test_a_look_up_with_casts_uses_the_index(db, type_, spec, value, look_up):
    db(f"CREATE EXTENSION citext; CREATE TABLE t (x {type_} UNIQUE); SET enable_seqscan = off")
    db("INSERT INTO t VALUES (%s)", token(spec, value))
    query = "SELECT count(*) FROM t WHERE x = " + look_up.format(f"'{spec}', 's'")
    assert db(query, value) == 1
    assert "Index Cond" in "".join(db.column(f"EXPLAIN {query}", value))
