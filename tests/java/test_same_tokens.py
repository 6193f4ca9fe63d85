"""One table gets the same tokens from the command, Java, Spark SQL and Kafka Connect."""

import csv
import sys
from base64 import b64decode
from datetime import date, datetime, timedelta
from decimal import Decimal

from connect_worker import transforms
from faker import Faker
from hosts import DATES, SECRET, SECRET_FILE, TIMES, debezium, transform
from jvm import run, tokens

import ffperm

EPOCH = datetime(1970, 1, 1)
# The type in PostgreSQL and in Spark, the format, and how to read the column's text.
COLUMNS = {
    "id": ("bigint", "bigint", "int:1..10^12", int),
    "name": ("text", "string", "text", str),
    "card": ("text", "string", "card:keep_last=4", str),
    "pin": ("text", "string", "digits", str),
    "device": ("uuid", "string", "uuid", str),
    "amount": ("numeric(9, 2)", "decimal(9, 2)", "number:scale=2", Decimal),
    "balance": ("numeric", "decimal(20, 3)", "number:scale=3", Decimal),
    "born": ("date", "date", DATES, date.fromisoformat),
    "seen": ("timestamp", "timestamp_ntz", TIMES, datetime.fromisoformat),
}
FORMATS = {name: column[2] for name, column in COLUMNS.items()}


def make_rows():
    """The card has the tweak "cards", and the PIN has the row's name."""
    fake = Faker("de_DE")
    fake.seed_instance(2)
    for number in range(1, 51):
        time = EPOCH + timedelta(microseconds=fake.random.randrange(-(10**15), 10**15))
        values = (
            number,
            fake.name(),
            fake.credit_card_number(),
            fake.numerify("####"),
            fake.uuid4(),
            Decimal(fake.random.randrange(-(10**8), 10**8)).scaleb(-2),
            Decimal(fake.random.randrange(10**15)).scaleb(-3),
            time.date(),
            time.isoformat(timespec="microseconds"),
        )
        yield dict(zip(COLUMNS, map(str, values), strict=True))


def parsed(row):
    return {name: COLUMNS[name][3](text) for name, text in row.items()}


def from_the_command(path):
    options = {"card": ", tweak = 'cards'", "pin": ", tweak_column = 'name'"}
    plan = path.with_name("plan.toml")
    plan.write_text(
        f"version = 1\nfingerprint = '{ffperm.fingerprint(SECRET)}'\n[columns]\n"
        + "".join(f"{c} = {{format = '{f}'{options.get(c, '')}}}\n" for c, f in FORMATS.items())
    )
    command = sys.executable, "-m", "ffperm", "encrypt", "-k", SECRET_FILE
    return list(map(parsed, csv.DictReader(run(*command, "--plan", plan, "-i", path).splitlines())))


def from_java(classes, rows):
    requests = [
        ("cipher", SECRET.hex(), {"card": "cards", "pin": row["name"]}.get(c, ""), 1, row[c], spec)
        for row in rows
        for c, spec in FORMATS.items()
    ]
    results = iter(tokens(classes, requests))
    return [parsed({name: next(results) for name in COLUMNS}) for _ in rows]


def from_spark_sql(spark, path):
    schema = ", ".join(f"{name} {column[1]}" for name, column in COLUMNS.items())
    tweaks = {"card": ", 'cards'", "pin": ", name"}
    calls = [f"ffperm.encrypt({c}, '{f}', 'main'{tweaks.get(c, '')})" for c, f in FORMATS.items()]
    frame = spark.read.csv(str(path), schema, header=True).selectExpr(*calls).toDF(*COLUMNS)
    return [row.asDict() for row in frame.collect()]


def from_kafka_connect(worker, database, path, count):
    columns = ", ".join(f"{name} {column[0]}" for name, column in COLUMNS.items())
    database.execute(f"CREATE TABLE same ({columns})")
    with database.cursor().copy("COPY same FROM STDIN (FORMAT csv, HEADER)") as copy:
        copy.write(path.read_bytes())
    rules = {f"format.{name}": spec for name, spec in FORMATS.items()}
    rules |= {"tweak.card": "cards", "tweak_field.pin": "name"}
    chain = transforms(
        flatten={"type": "io.debezium.transforms.ExtractNewRecordState"},
        encrypt=transform("Encrypt$Value", rules),
    )
    worker.start("same", debezium(database, "same") | chain)
    worker.start_sink("same-tokens", "db.public.same")
    for _, row, _ in worker.records("same-tokens", count):
        unscaled = int.from_bytes(b64decode(row["balance"]["value"]), "big", signed=True)
        yield row | {
            "balance": Decimal(unscaled).scaleb(-row["balance"]["scale"]),
            "born": EPOCH.date() + timedelta(row["born"]),
            "seen": EPOCH + timedelta(microseconds=row["seen"]),
        }


def test_every_host_gives_the_same_tokens(classes, spark, worker, database, tmp_path):
    rows, path = list(make_rows()), tmp_path / "same.csv"
    with path.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file).writerows([COLUMNS, *(row.values() for row in rows)])

    expected = from_the_command(path)
    assert all(expected[0][name] != value for name, value in parsed(rows[0]).items())
    assert from_java(classes, rows) == expected
    assert from_spark_sql(spark, path) == expected
    assert list(from_kafka_connect(worker, database, path, len(rows))) == expected
