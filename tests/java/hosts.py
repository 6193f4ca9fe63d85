"""The secrets that the tests share, and the settings that give them to Kafka Connect."""

import re
from pathlib import Path

import ffperm

SECRET_FILE = Path(__file__).resolve().parents[1] / "vectors" / "stored-v1.secret"
SECRET = ffperm.load_secret(SECRET_FILE)
NEW_SECRET = bytes(range(1, 33))
DATES = "date:1900-01-01..2099-12-31"
TIMES = "timestamp:1900-01-01..2099-12-31"
WORKERS = 2  # of Spark


def token(spec, value, tweak=""):
    return ffperm.Cipher(SECRET, spec, tweak.encode()).encrypt(value)


def transform(name, rules):
    return {
        "type": f"org.ffperm.connect.{name}",
        "secret": f"${{dir:{SECRET_FILE.parent}:{SECRET_FILE.name}}}",
        "fingerprint": ffperm.fingerprint(SECRET),
    } | rules


def debezium(database, table):
    """A connector that writes the table's changes to the topic db.public.TABLE."""
    return {
        "connector.class": "io.debezium.connector.postgresql.PostgresConnector",
        "plugin.name": "pgoutput",
        "database.hostname": "127.0.0.1",
        "database.port": database.info.port,
        "database.user": database.info.user,
        "database.dbname": database.info.dbname,
        "topic.prefix": "db",
        "table.include.list": re.escape(f"public.{table}"),
        "slot.name": table,
        "publication.name": table,
        "publication.autocreate.mode": "filtered",
        "poll.interval.ms": 100,
    }
