"""As unprivileged roles: there is no way round a missing right."""

import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from command import token
from database import DENIED, ENCRYPT, Database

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
WRAPPER = """CREATE FUNCTION f() RETURNS text LANGUAGE plpgsql AS
             $$ BEGIN RETURN ffperm.encrypt('12', 'digits', 's'); END $$"""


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
        (f"{WRAPPER}; COMMIT; BEGIN", "SELECT f()"),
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


@pytest.mark.parametrize(
    "message",
    [
        "SELECT f(); SELECT pg_advisory_lock(1); SELECT f()",
        "BEGIN ISOLATION LEVEL REPEATABLE READ; SELECT f(), pg_advisory_lock(1); SELECT f()",
        f"DECLARE c CURSOR FOR {ENCRYPT} FROM generate_series(1, 9); "
        "FETCH c; SELECT pg_advisory_lock(1); FETCH c",
        "DO $$ BEGIN PERFORM f(); PERFORM pg_advisory_lock(1); PERFORM f(); END $$",
    ],
)
@pytest.mark.parametrize(
    "change", ["SELECT ffperm.deny('s', 'team', 'encrypt')", "REVOKE team FROM app"]
)
def test_a_lost_right_is_lost_within_one_message(db, message, change):
    db.role("team", "encrypt")
    app = db.role("app")
    db(f"GRANT team TO app; {WRAPPER}; SELECT pg_advisory_lock(1)")
    with ThreadPoolExecutor() as pool:
        refusal = pool.submit(app.refusal, message)
        while not db("SELECT count(*) FROM pg_locks WHERE NOT granted"):
            assert not refusal.done()
            time.sleep(0.005)
        db(change)
        db("SELECT pg_advisory_unlock(1)")
        assert refusal.result().sqlstate == DENIED


def test_a_deny_counts_within_its_own_transaction(db):
    db.role("app", "encrypt")
    db(WRAPPER)
    call = "SET ROLE app; SELECT f(); RESET ROLE"
    deny = "SELECT ffperm.deny('s', 'app', 'encrypt')"
    assert db.refusal(f"{call}; {deny}; {call}").sqlstate == DENIED
    db(f"BEGIN; {call}; SAVEPOINT p; {deny}; ROLLBACK TO p; {call}; COMMIT")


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
        "DELETE FROM ffperm.secrets",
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
    db("ALTER ROLE app BYPASSRLS; ALTER ROLE app SET session_replication_role = replica")
    replica = Database(db.cluster, db.name, "app")
    with replica.connection:
        assert replica("SHOW session_replication_role") == "replica"
        assert replica.refusal(statement).sqlstate == DENIED


NOTHING = "CREATE FUNCTION nothing() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END'"
REPLACE_TRIGGER = """CREATE OR REPLACE TRIGGER before_change BEFORE INSERT ON ffperm.rights
                     EXECUTE FUNCTION nothing()"""
ALLOW_ITSELF = "INSERT INTO ffperm.rights VALUES ('s', 'web', 'decrypt')"


@pytest.mark.parametrize("grantee", ["web", "PUBLIC"])
def test_default_privileges_give_nothing_away(new_database, grantee):
    db = new_database()
    web = db.role("web")
    for kind in "TABLES", "FUNCTIONS", "SCHEMAS":
        db(f"ALTER DEFAULT PRIVILEGES GRANT ALL ON {kind} TO {grantee}")
    db.with_secrets()
    web(NOTHING)
    for statement in (
        REPLACE_TRIGGER,
        ALLOW_ITSELF,
        "SELECT ffperm.allow('s', 'web', 'decrypt')",
        "TRUNCATE ffperm.rights",
        "CREATE FUNCTION ffperm.allow(text, text, text) RETURNS int LANGUAGE sql AS 'SELECT 1'",
    ):
        assert web.refusal(statement).sqlstate == DENIED, statement


def test_no_right_can_be_added_even_without_the_trigger(db):
    web = db.role("web", "encrypt")
    db("GRANT ALL ON ALL TABLES IN SCHEMA ffperm TO web")
    db("GRANT ALL ON ALL FUNCTIONS IN SCHEMA ffperm TO web")
    web(f"{NOTHING}; {REPLACE_TRIGGER}")
    for statement in ALLOW_ITSELF, "UPDATE ffperm.rights SET action = 'decrypt'":
        assert web.refusal(statement).sqlstate == DENIED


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
