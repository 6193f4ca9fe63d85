"""Whole tables, and the types and orders of evaluation that are Spark's own."""

import datetime as dt

import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import KEY, SECRET, SECRET_FILE, token
from plans import CUSTOMERS, ROWS, TIMES, as_text, through_the_command, tokens_of, write_plan
from pyspark.errors import PythonException
from pyspark.sql import functions as sql

import ffperm
import ffperm.spark


def cipher(spec, **options):
    return ffperm.spark.Cipher(spec, secret_file=SECRET_FILE, **options)


def values_of(frame, column):
    return [row[0] for row in frame.select(column).collect()]


@pytest.fixture
def far_zone(session):
    session.conf.set("spark.sql.session.timeZone", "Asia/Kathmandu")
    yield
    session.conf.unset("spark.sql.session.timeZone")


# mapInArrow checks the version of pandas, though no data passes through it.
@pytest.mark.filterwarnings("ignore:PySpark does not yet fully support pandas:FutureWarning")
def test_every_container_gives_the_same_tokens(session, cli, tmp_path, far_zone):
    import pandas as pd
    import polars as pl

    path = write_plan(CUSTOMERS, tmp_path / "plan.toml")
    plan = ffperm.Plan.load(path, secret_file=SECRET_FILE)
    found = through_the_command(cli, [*KEY, "--plan", path])
    table = pa.Table.from_pylist(ROWS)
    found["Arrow"] = as_text(plan.encrypt(table).to_pylist())
    found["pandas"] = as_text(plan.encrypt(pd.DataFrame(ROWS)).to_dict("records"))
    found["Polars"] = as_text(plan.encrypt(pl.from_arrow(table)).to_dicts())

    frame = session.read.parquet(str(tmp_path / "in.parquet"))
    tokens = plan.encrypt(frame)
    assert tokens.dtypes == frame.drop("notes").dtypes
    rows = [row.asDict() for row in tokens.collect()]
    found["Spark"] = as_text(
        row | {"seen": row["seen"].astimezone(dt.timezone.utc)} for row in rows
    )
    assert found == dict.fromkeys(found, as_text(map(tokens_of, ROWS)))
    assert plan.decrypt(tokens).collect() == frame.drop("notes").collect()


def test_a_plan_refuses_on_the_driver_what_it_can(session, tmp_path):
    path = write_plan('[columns]\nid = "int:0..9"', tmp_path / "plan.toml")
    with pytest.raises(ffperm.Error, match='"extra"'):
        ffperm.Plan.load(path, secret_file=SECRET_FILE).encrypt(
            session.range(1).withColumn("extra", sql.lit(1))
        )
    with pytest.raises(TypeError, match="secret"):
        ffperm.Plan.load(path, secret=SECRET).encrypt(session.range(1))


def test_the_type_of_a_rekey_is_the_targets(session):
    old, new = cipher("int:100000000..999999999"), cipher("digits")
    ids = session.range(10**8, 10**8 + 200)
    moved = values_of(ids, old.rekey(old.encrypt("id"), new))
    assert moved == token("digits", [str(10**8 + n) for n in range(200)])
    assert any(text.startswith("0") for text in moved)


def test_no_token_depends_on_the_time_zone(session, far_zone):
    frame = session.sql("SELECT TIMESTAMP '2024-03-05 14:30:00Z' AS at, '12' AS pin, 1e7 AS real")
    (text,) = values_of(frame, cipher(TIMES).encrypt("at"))
    assert text == token(TIMES, "2024-03-05T14:30:00.000000Z")
    digits = cipher("digits")
    for column in digits.encrypt("pin", tweaks="at"), digits.encrypt("at"), digits.encrypt("real"):
        with pytest.raises(PythonException, match="depends on Spark's settings"):
            values_of(frame, column)


def test_rows_that_a_query_excludes_need_not_fail_it(session):
    frame = session.createDataFrame(
        [("12", True), ("1x", False), ("N/A", True)], "pin string, ok boolean"
    )
    digits, expected = cipher("digits", missing=["N/A"]), [token("digits", "12"), None, "N/A"]
    assert values_of(frame, digits.encrypt(sql.when(frame.ok, frame.pin))) == expected
    assert values_of(frame, sql.when(frame.ok, digits.encrypt("pin", errors="null"))) == expected
    wanted = session.createDataFrame([(True,)], "ok boolean")
    joined = frame.join(wanted, "ok").select(digits.encrypt("pin", errors="null").alias("token"))
    assert values_of(joined.where(sql.col("token") != "N/A"), "token") == expected[:1]


def test_the_command_keeps_the_other_columns_of_sparks_parquet(session, cli, tmp_path):
    session.sql("""SELECT 'Ada' AS name, TIMESTAMP '9999-12-30 01:02:03.000004Z' AS old,
                          TIMESTAMP_NTZ '9999-12-31 00:00:00' AS far, 1.5 AS small,
                          INTERVAL '1' DAY AS wait""").write.parquet(str(tmp_path / "in"))
    (part,) = (tmp_path / "in").glob("*.parquet")
    assert pq.ParquetFile(part).schema.column(1).physical_type == "INT96"
    assert cli("encrypt", *KEY, "-c", "name=text", "-i", "in", "-o", "out").status == 0
    before, after = (session.read.parquet(str(tmp_path / name)) for name in ("in", "out"))
    assert after.schema == before.schema
    assert after.drop("name").collect() == before.drop("name").collect()
    assert values_of(after, "name") == [token("text", "Ada")]
