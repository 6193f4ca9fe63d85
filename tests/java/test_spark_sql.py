"""Spark SQL's functions, on a cluster. PostgreSQL, given the same query, says what is right."""

import re
from base64 import b64encode
from datetime import date, datetime, timedelta, timezone
from decimal import Decimal
from random import Random

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from faker import Faker
from hosts import DATES, NEW_SECRET, SECRET, SECRET_FILE, TIMES, token
from jvm import ROOT

COLUMNS = {
    "id": ("integer", pa.int32()),
    "age": ("smallint", pa.int16()),
    "account": ("bigint", pa.int64()),
    "card": ("text", pa.string()),
    "name": ("text", pa.string()),
    "amount": ("numeric(9, 2)", pa.decimal128(9, 2)),
    "born": ("date", pa.date32()),
    "local": ("timestamp", pa.timestamp("us")),
    "instant": ("timestamptz", pa.timestamp("us", "UTC")),
}
# ARRAY[...] becomes Spark's array(...).
CALLS = [
    "encrypt(id, 'int:1..10^9', 'main')",
    "encrypt(age, 'int:0..120', 'main', card)",
    "encrypt(account, 'number', 'main', '', -3)",
    "encrypt(card, 'card:keep_last=4', 'main', 'cards')",
    "decrypt(card, 'card', 'main', name, id)",
    "encrypt(name, 'text', CASE WHEN id < 20 THEN 'main' ELSE 'new' END, '', 1, ARRAY['N/A'])",
    "encrypt(name, 'card', 'main', '', 1, ARRAY['N/A'], 'null')",
    "encrypt(account, 'int:0..' || (10000000000000 + id), 'main')",
    "encrypt(amount, 'number:scale=2', 'main')",
    f"encrypt(born, '{DATES}', 'main')",
    "encrypt(born, 'date:0001-01-01..9999-12-31', 'main')",
    f"encrypt(local, '{TIMES}', 'main')",
    f"encrypt(local, '{DATES}', 'main')",
    f"encrypt(instant, '{TIMES}', 'main')",
    f"rekey(born, '{DATES}', 'main', 'new', card)",
    "rekey(card, 'card', 'main', 'new', 'old', 2, ARRAY['N/A'], 'raise', 'digits', name)",
    "to_code(account, 'code:12,prefix=ord_', 'main')",
    "from_code(ffperm.to_code(account, 'code:12', 'main'), 'code:12', 'main')",
]


def rows():
    fake = Faker(["en_US", "de_DE", "el_GR"])
    fake.seed_instance(1)
    random = Random(1)
    odd_names = ["N/A", "", " Mia ", "Rene\u0301", "Mia 😀"]
    for number in range(1, 101):  # more formats than a task's cache holds
        time = datetime(1950, 1, 1) + timedelta(microseconds=random.randrange(2 * 10**15))
        yield (
            number,
            random.randrange(100),
            random.randrange(10**12),
            fake.credit_card_number(),
            odd_names.pop() if odd_names else fake.name(),
            Decimal(random.randrange(-(10**8), 10**8)).scaleb(-2),
            date(1901, 1, 1) + timedelta(random.randrange(40_000)),
            time,
            time.replace(tzinfo=timezone.utc),
        )
    yield 101, *[None] * (len(COLUMNS) - 1)


@pytest.fixture(scope="module", autouse=True)
def people(spark, spark_folder, database):
    data = list(rows())
    schema = pa.schema({name: kind for name, (_, kind) in COLUMNS.items()})
    table = pa.Table.from_pylist([dict(zip(COLUMNS, row, strict=True)) for row in data], schema)
    pq.write_table(table, spark_folder / "people.parquet")
    spark.read.parquet(str(spark_folder / "people.parquet")).createTempView("people")
    columns = ", ".join(f"{name} {kind}" for name, (kind, _) in COLUMNS.items())
    database.execute(f"CREATE TABLE people ({columns})")
    with database.cursor().copy("COPY people FROM STDIN") as copy:
        for row in data:
            copy.write_row(row)


def one(spark, call):
    """The call's result for the first person, from an executor."""
    return spark.sql(f"SELECT ffperm.{call} FROM people WHERE id = 1").first()[0]


@pytest.mark.parametrize(
    "settings",
    [
        {"spark.sql.ansi.enabled": "true"},
        {
            "spark.sql.ansi.enabled": "false",
            "spark.sql.session.timeZone": "Asia/Kathmandu",
            "spark.sql.datetime.java8API.enabled": "true",
            "spark.sql.legacy.timeParserPolicy": "LEGACY",
            "spark.sql.codegen.wholeStage": "false",
        },
    ],
    ids=["usual", "other"],
)
def test_tokens_and_types_are_those_of_postgresql(spark, database, tmp_path, settings):
    calls = ", ".join(f"ffperm.{call} AS c{i}" for i, call in enumerate(CALLS))
    query = f"SELECT {calls} FROM people ORDER BY id"
    session = spark.newSession()
    session.conf.set("spark.sql.parquet.outputTimestampType", "TIMESTAMP_MICROS")
    session.conf.set("spark.sql.parquet.datetimeRebaseModeInWrite", "CORRECTED")
    for name, value in settings.items():
        session.conf.set(name, value)
    session.read.parquet(*spark.table("people").inputFiles()).createTempView("people")
    frame = session.sql(re.sub(r"ARRAY\[(.*?)\]", r"array(\1)", query))
    frame.write.parquet(str(tmp_path / "tokens"))

    table = pq.read_table(tmp_path / "tokens")
    expected = zip(*database.execute(query).fetchall(), strict=True)
    for call, column, wanted in zip(CALLS, table.columns, expected, strict=True):
        assert column.to_pylist() == list(wanted), call
        if found := re.match(r"(?:encrypt|decrypt|rekey)\((\w+)", call):
            assert column.type == COLUMNS[found[1]][1], call


def test_other_types_and_typed_tweaks_count_as_their_text(spark):
    assert one(spark, "encrypt(tinyint(id), 'int:1..99', 'main')") == token("int:1..99", 1)
    assert one(spark, "encrypt(id + 6.25D, 'number:scale=2', 'main')") == float(
        token("number:scale=2", "7.25")
    )
    for tweak, text in ("id", "1"), ("DATE '2024-03-05'", "2024-03-05"), ("X'41'", "A"):
        assert one(spark, f"encrypt('0042', 'digits', 'main', {tweak})") == token(
            "digits", "0042", text
        )
    assert one(spark, "encrypt(NULL, 'digits', 'main')") is None
    assert one(spark, "encrypt(card, 'card', 'main', string(NULL), 1, array(), 'null')") is None


def test_a_call_can_be_grouped_by_and_joined_on(spark):
    call = "ffperm.encrypt(id % 2, 'int:0..10^6', 'main')"
    query = f"""
        SELECT count(*) FROM (SELECT {call} AS t FROM people GROUP BY {call})
        JOIN people ON ffperm.decrypt(t, 'int:0..10^6', 'main') = id % 2
    """
    assert spark.sql(query).first()[0] == 101


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("encrypt(card || 'x', 'card', 'main')", "at position"),
        ("encrypt(card, 'card', 'main', string(NULL))", "tweak must not be NULL"),
        ("encrypt(card, 'card', 'main', NULL, 1, array(), 'null')", "'' for none"),
        ("encrypt(card, 'card', card)", "no secret of that name"),
        ("encrypt(card, 'card', 'main', '', 1, array(), 'skip')", "'raise' or 'null'"),
        ("encrypt(card, 'card:x', 'main', '', 1, array(), 'null')", "at position 5"),
        ("encrypt(age, 'int:0..10^9', 'main', '', 1, array(), 'null')", "FfpermException"),
        ("encrypt(card, 'card')", "encrypt(value, format, secret[, tweak[, m"),
        ("encrypt(card, 'card', 'main', '', 1.5)", "m must be an integer"),
        ("encrypt(array(card), 'card', 'main')", "value must be a string, number"),
    ],
)
def test_a_refusal_says_why_and_holds_no_value(spark, call, words):
    with pytest.raises(Exception, match=re.escape(words)) as refusal:
        one(spark, call)
    assert next(rows())[3] not in str(refusal.value)


def test_an_executor_refuses_another_secret(spark, tmp_path):
    path = tmp_path / "changing.secret"
    path.write_text(SECRET.hex())
    spark.conf.set("spark.sql.catalog.changing", "org.ffperm.spark.Catalog")
    spark.conf.set("spark.sql.catalog.changing.secret.main", str(path))
    frame = spark.sql("SELECT changing.encrypt(card, 'card', 'main') FROM people")
    path.write_text(NEW_SECRET.hex())
    with pytest.raises(Exception, match="but 68f28e435dd1b573 on the driver"):
        frame.collect()


def test_a_secret_in_place_of_its_file_is_refused_and_not_repeated(spark):
    spark.conf.set("spark.sql.catalog.wrong", "org.ffperm.spark.Catalog")
    spark.conf.set("spark.sql.catalog.wrong.secret.main", "abab//" + "A" * 37 + "=")
    with pytest.raises(Exception, match="not the secret") as refusal:
        spark.sql("SELECT wrong.encrypt('0042', 'digits', 'main')")
    assert "abab" not in str(refusal.value)


def test_the_documented_queries_run(spark):
    page = (ROOT / "docs" / "java.md").read_text(encoding="utf-8")
    examples = re.findall(r"^(SELECT [^;]*);\n--> (.*)", page, re.MULTILINE)
    assert examples
    for query, shown in examples:
        row = spark.sql(query).first()
        assert " | ".join("NULL" if cell is None else str(cell) for cell in row) == shown


def test_no_log_holds_a_secret(spark, spark_folder):
    one(spark, "encrypt(card, 'card', 'main')")
    logs = [*spark_folder.glob("events/*"), *spark_folder.glob("home/work/*/*/std*")]
    text = b"".join(path.read_bytes() for path in logs)
    assert b"org.ffperm.spark.Catalog" in text
    for spelling in SECRET, SECRET.hex().encode(), b64encode(SECRET), SECRET_FILE.read_bytes():
        assert spelling not in text
