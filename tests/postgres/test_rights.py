"""As unprivileged roles: there is no way round a missing right."""

import pytest
from command import token
from database import DENIED

CALLS = {
    "ffperm.encrypt('12', 'digits', 's')": {"encrypt"},
    "ffperm.decrypt('12', 'digits', 's')": {"decrypt"},
    "ffperm.encrypt('12', 'digits', 's', m => -1)": {"encrypt", "decrypt"},
    "ffperm.decrypt('12', 'digits', 's', m => -1)": {"encrypt", "decrypt"},
    "ffperm.encrypt('12', 'digits', 's', m => 99, errors => 'null')": {"encrypt", "decrypt"},
    "ffperm.rekey('12', 'digits', 's', 'other')": {"decrypt"},
    "ffperm.rekey('12', 'digits', 'other', 's')": {"encrypt"},
    "ffperm.rekey('12', 'digits', 'other', 's', m => -1)": {"encrypt", "decrypt"},
    "ffperm.rekey('12', 'digits', 's', 'other', m => -1)": {"encrypt", "decrypt"},
    "ffperm.to_code(12, 'code:8', 's')": {"encrypt"},
    "ffperm.from_code('K73M9QXA', 'code:8', 's')": {"decrypt"},
    "ffperm.to_code(12, 'code:8', 's', m => -1)": {"encrypt", "decrypt"},
    "ffperm.nextval('mine', 's')": {"nextval"},
}
ENCRYPT = "SELECT ffperm.encrypt('12', 'digits', 's')"


@pytest.mark.parametrize("held", ["", "encrypt", "decrypt", "nextval", "encrypt decrypt"])
def test_each_call_takes_its_rights(db, held):
    app = db.role("app", *held.split())
    db("SELECT ffperm.allow('other', 'app', 'encrypt'), ffperm.allow('other', 'app', 'decrypt')")
    app("CREATE SEQUENCE mine")
    for call, needed in CALLS.items():
        if needed <= set(held.split()):
            assert app(f"SELECT {call}") is not None
        else:
            assert app.refusal(f"SELECT {call}").sqlstate == DENIED, call


def test_m_is_checked_for_each_row(db):
    app = db.role("app", "encrypt")
    query = "SELECT ffperm.encrypt('12', 'digits', 's', m => m) FROM unnest('{1,-1}'::int[]) m"
    assert app.refusal(query).sqlstate == DENIED


def test_nextval_also_takes_the_privilege_on_the_sequence(db):
    app = db.role("app", "nextval")
    db("CREATE SEQUENCE theirs")
    assert app.refusal("SELECT ffperm.nextval('theirs', 's')").sqlstate == DENIED


@pytest.mark.parametrize(
    ("before", "statement"),
    [
        ("SELECT 1", ENCRYPT),
        (f"SET plan_cache_mode = force_generic_plan; PREPARE p AS {ENCRYPT}", "EXECUTE p"),
        ("BEGIN ISOLATION LEVEL SERIALIZABLE", ENCRYPT),
        (f"BEGIN; DECLARE c CURSOR FOR {ENCRYPT} FROM generate_series(1, 9)", "FETCH c"),
        (
            """CREATE FUNCTION f() RETURNS text LANGUAGE plpgsql AS
               $$ BEGIN RETURN ffperm.encrypt('12', 'digits', 's'); END $$; COMMIT; BEGIN""",
            "SELECT f()",
        ),
    ],
)
@pytest.mark.parametrize(
    "change", ["SELECT ffperm.deny('s', 'team', 'encrypt')", "REVOKE team FROM app"]
)
def test_a_lost_right_is_lost_in_open_connections(db, before, statement, change):
    db.role("team", "encrypt")
    app = db.role("app")
    db("GRANT team TO app")
    app(before)
    assert app(statement) == token("digits", "12")
    db(change)
    assert app.refusal(statement).sqlstate == DENIED


def test_set_role_changes_the_rights(db):
    db.role("low")
    app = db.role("app", "encrypt")
    db("GRANT low TO app")
    assert app(ENCRYPT)
    assert app.refusal(f"{ENCRYPT}; SET ROLE low; {ENCRYPT}").sqlstate == DENIED
    in_a_loop = """DO $$ BEGIN FOR i IN 1..2 LOOP
                     IF ffperm.encrypt('12', 'digits', 's') <> '' THEN SET ROLE low; END IF;
                   END LOOP; END $$"""
    assert app.refusal(in_a_loop).sqlstate == DENIED


def test_the_search_path_changes_nothing(db):
    app = db.role("app")
    app("""CREATE TEMP TABLE rights AS
             SELECT 's' secret, 'app'::regrole AS role, 'encrypt' AS action;
           CREATE TABLE public.rights AS TABLE rights; SET search_path = pg_temp, public, ffperm""")
    assert app.refusal(ENCRYPT).sqlstate == DENIED


@pytest.mark.parametrize(
    "statement",
    [
        "SELECT ffperm.allow('s', 'app', 'decrypt')",
        "SELECT ffperm.deny('s', 'app', 'decrypt')",
        "SELECT ffperm.add_secret('mine', path) FROM ffperm.secrets",
        "SELECT ffperm._fingerprint('/etc/passwd')",
        "SELECT ffperm.drop_secret('s')",
        "INSERT INTO ffperm.rights VALUES ('s', 'app', 'decrypt')",
        "UPDATE ffperm.secrets SET path = '/tmp/mine'",
    ],
)
def test_only_a_superuser_manages_them_whatever_was_granted(db, statement):
    app = db.role("app")
    assert app.refusal(statement).sqlstate == DENIED
    db(
        "GRANT pg_read_all_data, pg_write_all_data TO app; "
        "GRANT ALL ON ALL FUNCTIONS IN SCHEMA ffperm TO app"
    )
    assert app.refusal(statement).sqlstate == DENIED


def test_a_schema_that_a_user_made_first_is_refused(new_database):
    db = new_database()
    db("CREATE ROLE app; CREATE SCHEMA ffperm AUTHORIZATION app")
    assert db.refusal("CREATE EXTENSION ffperm").sqlstate == DENIED


def test_a_mistyped_deny_is_refused(db):
    db.role("app", "decrypt")
    for arguments in (
        "'x', 'app', 'decrypt'",
        "'s', 'ap', 'decrypt'",
        "'s', 'app', 'decript'",
        "'s', NULL, 'decrypt'",
    ):
        assert db.refusal(f"SELECT ffperm.deny({arguments})").sqlstate in ("42704", "22023")


def test_a_new_role_of_an_old_name_has_no_right(db):
    db("CREATE ROLE app; SELECT ffperm.allow('s', 'app', 'encrypt'); DROP ROLE app")
    assert db.role("app").refusal(ENCRYPT).sqlstate == DENIED
