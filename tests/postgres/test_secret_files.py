"""Secrets stay in their files."""

import os

import pytest
from command import SECRET, SECRET_FILE, token
from database import DENIED, OTHER_SECRET, Database

import ffperm

ENCRYPT = "SELECT ffperm.encrypt('12', 'digits', 's')"
LINE = SECRET_FILE.read_text()


@pytest.mark.parametrize(
    "content",
    [
        *(LINE.encode(encoding) for encoding in ("ascii", "utf-8-sig", "utf-16")),
        *(
            text.encode()
            for text in (LINE.upper(), " " + LINE.replace(" ", "\r\n\t"), SECRET.hex())
        ),
        *(
            text.encode()
            for text in ("", LINE[:-3], LINE + "x", LINE[:30] + LINE[31:], LINE + " " * 5000)
        ),
        LINE.replace(SECRET.hex(), OTHER_SECRET.hex()).encode(),
        SECRET.hex().encode() + b"0",
        SECRET_FILE.with_name("passphrase-v1.secret").read_bytes(),
    ],
    ids=lambda content: len(content),
)
def test_a_file_is_read_as_python_reads_it(db, content):
    path = db.cluster.write_secret("new", content)
    query = "SELECT ffperm.add_secret('new', %s)"
    try:
        fingerprint = ffperm.fingerprint(ffperm.load_secret(path))
    except ffperm.Error:
        error = db.refusal(query, str(path))
        assert (error.sqlstate, SECRET.hex()[:16] in str(error)) == ("F0000", False)
    else:
        assert db(query, str(path)) == fingerprint


def test_what_is_no_file(db):
    os.mkfifo(pipe := db.cluster.folder / "pipe")
    for path, sqlstate in (
        (pipe, "F0000"),
        (pipe.parent, "F0000"),
        ("/nowhere", "58P01"),
        ("s.secret", "22023"),
    ):
        assert db.refusal("SELECT ffperm.add_secret('new', %s)", str(path)).sqlstate == sqlstate


def test_a_changed_file_is_refused_in_an_open_connection(db):
    assert db(ENCRYPT)
    path = db.cluster.write_secret("s", OTHER_SECRET.hex().encode())
    assert "fingerprint has changed" in str(db.refusal(ENCRYPT))
    assert db.refusal("SELECT ffperm.add_secret('s', %s)", str(path)).sqlstate == "42710"
    db("SELECT ffperm.add_secret('s', %s)", str(db.cluster.write_secret("moved", LINE.encode())))
    assert db(ENCRYPT) == token("digits", "12")


def test_a_name_that_is_used_again_means_the_new_secret(db):
    app = db.role("app", "encrypt")
    assert db(ENCRYPT) == app(ENCRYPT)
    db("SELECT ffperm.drop_secret('s')")
    db.add_secret("s", OTHER_SECRET.hex().encode())
    assert db(ENCRYPT) == ffperm.Cipher(OTHER_SECRET, "digits").encrypt("12")
    assert app.refusal(ENCRYPT).sqlstate == DENIED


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
