"""The new format and tweak of rekey. A literal NULL keeps the old one, unlike a NULL in data."""

import pytest
from command import token
from database import OTHER_SECRET
from plans import DATES, TIMES

import ffperm

OLD = token("digits", "0042", b"old")
REKEY = "ffperm.rekey({}, 'digits', 's', 'other', 'old', {})"
PLAN_MODES = pytest.mark.parametrize("mode", ["force_custom_plan", "force_generic_plan"])


def moved(tweak):
    return ffperm.Cipher(OTHER_SECRET, "digits", tweak).encrypt("0042")


@pytest.fixture
def table(db, mode):
    db(f"SET plan_cache_mode = {mode}; CREATE TABLE t AS SELECT '{OLD}' pin, NULL::text nothing")
    return db


@PLAN_MODES
@pytest.mark.parametrize("name", ["to_tweak", "to_format"])
def test_a_null_from_the_data_is_refused(table, name):
    def call(argument, value="pin"):
        return REKEY.format(value, f"{name} => {argument}")

    literal = f"'{OLD}'"
    blocks = [
        f"v := {call('v', literal)}",
        f"UPDATE t SET pin = {call('v')}",
        f"UPDATE t SET pin = {call('n::text')}",
        f"UPDATE t SET pin = {call('lower(v)')} WHERE {call('NULL')} <> ''",
        f"PERFORM * FROM {call('v', literal)}",
        f"PERFORM * FROM (SELECT {call('v')} FROM t) q WHERE rekey <> ''",
        f"PERFORM (SELECT max({call('v')}) FROM t)",
        f"EXECUTE $q$ UPDATE t SET pin = {call('$1')} $q$ USING v",
    ]
    for block in blocks:
        error = table.refusal(f"DO $$ DECLARE v text; n int; BEGIN {block}; END $$")
        assert (error.sqlstate, name in str(error)) == ("22004", True), block
    assert table.refusal(f"SELECT {call('nothing')} FROM t").sqlstate == "22004"
    assert table.refusal(f"SELECT {call('%s')} FROM t", None).sqlstate == "22004"


@PLAN_MODES
def test_a_literal_null_keeps_the_old_one(table):
    for rest in "m => 1", "to_tweak => NULL", "1, '{}', 'raise', NULL::text, NULL::varchar":
        assert table(f"SELECT {REKEY.format('pin', rest)} FROM t") == moved(b"old")
        assert table(f"SELECT {REKEY.format('%s', rest)}, %s::text", OLD, None) == moved(b"old")


@PLAN_MODES
def test_a_variable_can_choose_between_calls(table):
    kept, new = REKEY.format("pin", "m => 1"), REKEY.format("pin", "to_tweak => v")
    table(f"""CREATE FUNCTION f(v text) RETURNS text LANGUAGE plpgsql AS $$ BEGIN
              RETURN (SELECT CASE WHEN v IS NULL THEN {kept} ELSE {new} END FROM t); END $$""")
    assert table("SELECT ARRAY[f(NULL), f('new')]") == [moved(b"old"), moved(b"new")]


def test_a_timestamp_moves_between_the_formats_timestamp_and_date(db):
    assert db(f"""
        SELECT ffperm.rekey(ffperm.encrypt(x, '{TIMES}', 's'), '{TIMES}', 's', 'other',
                            to_format => '{DATES}') = ffperm.encrypt(x, '{DATES}', 'other')
        FROM CAST('2019-12-31 23:59:58.25' AS timestamp) x""")


def test_a_null_parameter_is_refused_within_an_inlined_function(db):
    if db.connection.info.server_version < 150000:
        pytest.skip("this planner does not say where a parameter stood")
    db(f"""CREATE FUNCTION move(pin text, tweak text) RETURNS text LANGUAGE sql STABLE
           AS $$ SELECT {REKEY.format("pin", "to_tweak => tweak")} $$""")
    assert db("SELECT move(%s, %s)", OLD, "new") == moved(b"new")
    assert db.refusal("SELECT move(%s, %s)", OLD, None).sqlstate == "22004"
