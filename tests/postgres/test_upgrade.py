"""A database of release 1.1.0 works with this library, before its upgrade and after."""

import pytest
from command import token
from database import DENIED, Database

FORMAT = "int:1..10^9"
OBJECTS = """
    SELECT pg_describe_object(classid, objid, 0) FROM pg_depend
    WHERE refobjid = (SELECT oid FROM pg_extension WHERE extname = 'ffperm') AND deptype = 'e'
    ORDER BY 1"""
VERSION = "SELECT extversion FROM pg_extension WHERE extname = 'ffperm'"


@pytest.fixture
def old(new_database):
    """It has secrets, rights, tokens, and objects that depend on the extension's functions."""
    db = new_database().with_secrets("1.1.0")
    db.role("app", "decrypt", "nextval")
    db(f"""CREATE SEQUENCE ids MAXVALUE 1000000000;
           CREATE TABLE t (id int PRIMARY KEY DEFAULT ffperm.nextval('ids', 's'), card text);
           INSERT INTO t (card) SELECT ffperm.encrypt('4111111111111111', 'card', 's', 'cards');
           CREATE VIEW v AS SELECT ffperm.decrypt(id, '{FORMAT}', 's') id,
                                   ffperm.decrypt(card, 'card', 's', tweak => 'cards') card FROM t;
           CREATE VIEW moved AS SELECT ffperm.rekey(id, '{FORMAT}', 's', 'other') FROM t;
           GRANT ALL ON t, v, ids TO app""")
    return db


def check_use(db):
    assert db.column("SELECT name FROM ffperm.secrets ORDER BY 1") == ["other", "s"]
    assert db("SELECT card FROM t") == token("card", "4111111111111111", b"cards")
    assert db(f"SELECT ffperm.decrypt(rekey, '{FORMAT}', 'other') FROM moved") == 1
    app = Database(db.cluster, db.name, "app")
    with app.connection:
        assert app("SELECT id || ' ' || card FROM v") == "1 4111111111111111"
        assert app("INSERT INTO t DEFAULT VALUES RETURNING id") == token(FORMAT, 2)
        assert app.refusal("SELECT ffperm.encrypt('12', 'digits', 's')").sqlstate == DENIED
        db("SELECT ffperm.deny('s', 'app', 'decrypt')")
        assert app.refusal("TABLE v").sqlstate == DENIED


def test_before_the_upgrade(old):
    assert old(VERSION) == "1.1.0"
    check_use(old)


def test_after_the_upgrade(old, db):
    old("ALTER EXTENSION ffperm UPDATE")
    assert old(VERSION) == db(VERSION) == "1.2.0"
    assert old.column(OBJECTS) == db.column(OBJECTS)
    check_use(old)


@pytest.mark.parametrize("jobs", [1, 2])
def test_its_dump_restores(old, new_database, jobs):
    restored = new_database()
    old.cluster.run("pg_dump", "-Fc", "-f", "old.dump", old.name)
    old.cluster.run("pg_restore", "--exit-on-error", f"-j{jobs}", "-d", restored.name, "old.dump")
    assert restored(VERSION) == "1.2.0"
    check_use(restored)


def test_the_upgrade_takes_back_what_default_privileges_gave(new_database):
    db = new_database()
    web = db.role("web")
    db("ALTER DEFAULT PRIVILEGES GRANT ALL ON TABLES TO web")
    db.with_secrets("1.1.0")
    web("""CREATE FUNCTION nothing() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RETURN NULL; END';
           CREATE OR REPLACE TRIGGER superuser_only BEFORE INSERT ON ffperm.rights
             EXECUTE FUNCTION nothing();
           CREATE TRIGGER own BEFORE INSERT ON ffperm.secrets EXECUTE FUNCTION nothing()""")
    db("ALTER EXTENSION ffperm UPDATE")
    assert db("SELECT count(*) FROM pg_trigger WHERE tgfoid = 'nothing'::regproc") == 0
    insert = "INSERT INTO ffperm.rights VALUES ('s', 'web', 'decrypt')"
    assert web.refusal(insert).sqlstate == DENIED
    assert web("SELECT count(*) FROM ffperm.secrets") == 2
