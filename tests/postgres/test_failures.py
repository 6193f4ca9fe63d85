"""Errors have a fitting SQLSTATE and hold no value, and a failed query leaves nothing behind."""

import pytest
from cluster import private_memory
from command import token
from plans import DATES, TIMES

BAD_VALUES = [
    ("encrypt('4111x111', 'card', 's')", "22P02"),
    ("encrypt(repeat('4111', 9999), 'digits', 's')", "54000"),
    ("encrypt(4111, 'int:0..9', 's')", "22P02"),
    ("encrypt(1114111111, 'number', 's')", "22003"),
    ("encrypt(4111.5, 'number', 's')", "22P02"),
    ("encrypt(4111111111111111::float8, 'number', 's')", "22003"),
    ("encrypt(4111.111::real, 'number:scale=any', 's')", "22003"),
    ("encrypt('Infinity'::float8, 'number', 's')", "22P02"),
    (f"encrypt('294276-12-31'::timestamp, '{TIMES}', 's')", "22P02"),
    ("encrypt('NaN'::numeric, 'number', 's')", "22P02"),
    (f"encrypt('4111-01-01'::date, '{DATES}', 's')", "22P02"),
    (f"encrypt('1984-01-01 BC'::date, '{DATES}', 's')", "22P02"),
    (f"encrypt('-infinity'::timestamp, '{TIMES}', 's')", "22P02"),
    ("encrypt('41.11.0.0/16'::inet, 'ip', 's')", "22P02"),
    ("encrypt('4111', 'digits', 's', tweak => NULL)", "22004"),
    ("from_code('Z4111ZZZZZZZZZZZZZZZ', 'code:20', 's')", "22003"),
]
BAD_CALLS = [
    ("encrypt('4111', 'digit', 's')", "22023"),
    ("encrypt('digits', 's', '4111')", "42704"),
    ("encrypt('4111', NULL, 's')", "22004"),
    ("encrypt('4111', 'digits', 's', m => NULL)", "22004"),
    ("encrypt('4111', 'digits', 's', missing => '{NULL}')", "22004"),
    ("encrypt(4111, 'digits', 's')", "42804"),
    ("encrypt(4111, 'int:0..10^12', 's')", "42804"),
    ("encrypt(4111, 'number:scale=2', 's')", "42804"),
    ("encrypt(4111, 'code:8', 's')", "42804"),
    ("to_code(4111, 'int:0..10^6', 's')", "42804"),
    (f"encrypt(now(), '{DATES}', 's')", "42804"),
    ("encrypt(4111::real, 'int:0..10^9', 's')", "42804"),
    ("encrypt(4111::float8, 'digits', 's')", "42804"),
]


@pytest.mark.parametrize(("call", "sqlstate"), BAD_VALUES + BAD_CALLS)
def test_errors(db, call, sqlstate):
    error = db.refusal(f"SELECT ffperm.{call}")
    assert (error.sqlstate, "4111" in str(error)) == (sqlstate, False)
    forgiving = f"SELECT ffperm.{call[:-1]}, errors => 'null')"
    if (call, sqlstate) in BAD_VALUES:
        assert db(forgiving) is None
    else:
        assert db.refusal(forgiving).sqlstate == sqlstate


def test_an_error_names_the_character(db):
    assert "character 5" in str(db.refusal("SELECT ffperm.encrypt('4111x111', 'card', 's')"))
    assert (
        db.refusal("SELECT ffperm.encrypt('41', 'digits', 's', errors => 'skip')").sqlstate
        == "22023"
    )


def test_no_index_or_generated_column_can_keep_a_result(db):
    call = "ffperm.encrypt(n, 'int:0..99', 's')"
    db("CREATE TABLE t (n int)")
    assert db.refusal(f"CREATE INDEX ON t ({call})").sqlstate == "42P17"
    assert (
        db.refusal(f"ALTER TABLE t ADD m int GENERATED ALWAYS AS ({call}) STORED").sqlstate
        == "42P17"
    )


def test_cancelled_and_failed_queries_leave_nothing(db):
    def fail_often():
        db("SET statement_timeout = 20")
        for _ in range(10):
            endless = """SELECT count(ffperm.encrypt('12', 'digits', 's', n::text))
                         FROM (SELECT generate_series(1, 1e12) n) t"""
            assert db.refusal(endless).sqlstate == "57014"
        db("RESET statement_timeout")
        db("""DO $$ BEGIN FOR n IN 1..10000 LOOP
                BEGIN PERFORM ffperm.encrypt('1x', 'int:0..' || n, 's', n::text);
                EXCEPTION WHEN data_exception THEN END;
                BEGIN PERFORM ffperm.encrypt('1', 'int:' || n, 's');
                EXCEPTION WHEN data_exception THEN END;
              END LOOP; END $$""")
        return private_memory(db.connection)

    before = fail_often()
    assert fail_often() - before < 2**19
    assert db("SELECT ffperm.encrypt('12', 'digits', 's')") == token("digits", "12")


def test_memory_is_flat_within_a_query(db):
    """The query reads its own process's memory, after 10^5 rows and after 10^7."""
    sizes = db.column(r"""
        SELECT substring(pg_read_file('/proc/self/status') FROM 'RssAnon:\s*(\d+)')::int
        FROM (SELECT generate_series(1, 10000000) n) t
        WHERE (ffperm.encrypt(n, 'int:1..10^9', 's') > 0) = (n IN (100000, 10000000))""")
    assert len(sizes) == 2
    assert sizes[1] - sizes[0] < 512  # KiB
