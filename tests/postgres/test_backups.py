"""pg_dump and pg_restore keep the names of secrets and the rights, and never hold a secret."""

from command import SECRET
from database import DENIED, ENCRYPT, Database

import ffperm

RIGHTS = "SELECT concat_ws(' ', secret, role, action) FROM ffperm.rights ORDER BY 1"


def test_a_dump_has_names_and_rights_but_no_secret(db, new_database):
    app = db.role("app", "decrypt")
    db("CREATE ROLE gone; SELECT ffperm.allow('s', 'gone', 'encrypt'); DROP ROLE gone")
    db(f"""CREATE TABLE t AS {ENCRYPT} token; GRANT SELECT ON t TO app;
           CREATE MATERIALIZED VIEW v AS SELECT ffperm.decrypt(token, 'digits', 's') FROM t""")
    assert SECRET.hex() not in "".join(db.column(f"EXPLAIN (ANALYZE, VERBOSE) {ENCRYPT}"))
    dump = db.cluster.run("pg_dump", db.name)
    assert ffperm.fingerprint(SECRET) in dump
    assert SECRET.hex() not in dump

    app.close()
    db("DROP OWNED BY app; DROP ROLE app; CREATE ROLE app LOGIN")  # as in another cluster
    restored = new_database()
    db.cluster.run("psql", "-v", "ON_ERROR_STOP=1", restored.name, input=dump)
    assert restored("SELECT count(*) FROM ffperm.rights") == 1
    assert restored("TABLE v") == "12"
    app = Database(db.cluster, restored.name, "app")
    assert app("SELECT ffperm.decrypt(token, 'digits', 's') FROM t") == "12"
    assert app.refusal(ENCRYPT).sqlstate == DENIED
    app.close()


def test_a_parallel_restore_may_load_the_tables_in_any_order(db, new_database):
    db.role("app", "encrypt", "nextval")
    db.cluster.run("pg_dump", "-Fc", "-f", "all.dump", db.name)
    entries = db.cluster.run("pg_restore", "--list", "all.dump").splitlines()
    tables = [entry for entry in entries if " TABLE DATA ffperm " in entry]
    assert len(tables) == 2
    for order, jobs in (tables, 1), (tables[::-1], 1), (tables, 2), (tables[::-1], 2):
        listed = [entry for entry in entries if entry not in tables] + order
        (db.cluster.folder / "order").write_text("\n".join(listed) + "\n")
        restored = new_database()
        db.cluster.run("pg_restore", f"-j{jobs}", "-L", "order", "-d", restored.name, "all.dump")
        assert restored.column(RIGHTS) == ["s app encrypt", "s app nextval"]


def test_the_owner_of_a_database_can_dump_it(db, new_database):
    owner, other = db.role("shop", "encrypt"), db.role("other")
    db(f"ALTER DATABASE {db.name} OWNER TO shop")
    dump = db.cluster.run("pg_dump", "-U", "shop", db.name)
    restored = new_database()
    db.cluster.run("psql", "-v", "ON_ERROR_STOP=1", restored.name, input=dump)
    assert restored.column(RIGHTS) == ["s shop encrypt"]
    assert restored(ENCRYPT) == db(ENCRYPT)
    assert owner.refusal("DELETE FROM ffperm.rights").sqlstate == DENIED
    assert other.refusal("TABLE ffperm.secrets").sqlstate == DENIED
