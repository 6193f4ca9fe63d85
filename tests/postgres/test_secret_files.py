"""Secrets stay in their files."""

import base64
import os

import pytest
from command import SECRET, SECRET_FILE, token
from database import DENIED, ENCRYPT, OTHER_SECRET

import ffperm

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


def test_a_file_may_hold_base64(db):
    assert db.add_secret("new", base64.b64encode(SECRET) + b"\n") == ffperm.fingerprint(SECRET)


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
    app = db.role("app", "encrypt")
    assert db(ENCRYPT)
    path = db.cluster.write_secret("s", OTHER_SECRET.hex().encode())
    assert "fingerprint has changed" in str(db.refusal(ENCRYPT))
    assert db.refusal("SELECT ffperm.add_secret('s', %s)", str(path)).sqlstate == "42710"
    db("SELECT ffperm.add_secret('s', %s)", str(db.cluster.write_secret("moved", LINE.encode())))
    assert db(ENCRYPT) == app(ENCRYPT) == token("digits", "12")


@pytest.mark.parametrize("removal", ["SELECT ffperm.drop_secret('s')", "TRUNCATE ffperm.secrets"])
def test_a_name_that_is_used_again_means_the_new_secret(db, removal):
    app = db.role("app", "encrypt")
    assert db(ENCRYPT) == app(ENCRYPT)
    db(removal)
    db.add_secret("s", OTHER_SECRET.hex().encode())
    assert db(ENCRYPT) == ffperm.Cipher(OTHER_SECRET, "digits").encrypt("12")
    assert app.refusal(ENCRYPT).sqlstate == DENIED


@pytest.mark.parametrize(
    "body",
    [
        "NEW.pin := ffperm.encrypt(NEW.pin, 'digits', 's', tweak => NEW.tenant)",
        "SELECT ffperm.encrypt(p, 'digits', 's', NEW.tenant) INTO NEW.pin FROM lower(NEW.pin) p",
    ],
)
def test_a_statement_reads_the_file_once_whatever_its_tweaks(db, body):
    """The trigger empties the file after each row, which only the next statement notices."""
    path = db("SELECT path FROM ffperm.secrets WHERE name = 's'")
    db(f"""CREATE TABLE t (tenant text, pin text);
           CREATE FUNCTION tokenize() RETURNS trigger LANGUAGE plpgsql AS
           $$ BEGIN {body}; COPY (SELECT WHERE false) TO '{path}'; RETURN NEW; END $$;
           CREATE TRIGGER tokenize BEFORE INSERT ON t FOR EACH ROW EXECUTE FUNCTION tokenize()""")
    found = db.column(
        "INSERT INTO t SELECT n / 2, '0042' FROM generate_series(0, 199) n RETURNING pin"
    )
    assert found == [token("digits", "0042", b"%d" % (n // 2)) for n in range(200)]
    assert db.refusal(ENCRYPT).sqlstate == "F0000"
