"""Real Spark, with two workers on loopback, gives the tokens of a single process."""

import pickle
from datetime import date
from functools import partial

import pytest
from command import SECRET
from pyspark.errors import PythonException
from pyspark.sql import functions as sql
from workers import NEW_SECRET, WORKERS

import ffperm
import ffperm.spark

ROWS = 5000
DATES = "date:1900-01-01..2099-12-31"


@pytest.fixture(scope="module")
def table(session):
    pin = sql.when(sql.col("id") % 7 != 0, sql.format_string("%08d", "id"))
    born = sql.date_add(sql.lit(date(1990, 1, 1)), sql.col("id").cast("int"))
    return session.range(ROWS, numPartitions=4).select("id", pin.alias("pin"), born.alias("born"))


def test_tokens_equal_those_of_one_process(table, folder):
    def cipher(spec, tweak=b""):
        known = ffperm.fingerprint(SECRET)
        return ffperm.spark.Cipher(spec, tweak, secret_file=folder / "secret", fingerprint=known)

    digits, new = cipher("digits"), ffperm.spark.Cipher("digits", secret_env="NEW_SECRET")
    tokens = digits.encrypt("pin", 3, tweaks="id")
    result = table.select(
        "*",
        tokens.alias("token"),
        digits.decrypt(tokens, 3, tweaks="id").alias("back"),
        digits.rekey(tokens, new, 3, tweaks="id").alias("moved"),
        cipher("int:-5..99999", b"a").encrypt(table.id).alias("number"),
        cipher(DATES).encrypt("born").alias("day"),
    )
    rows = dict(zip(result.columns, map(list, zip(*result.collect(), strict=True)), strict=True))
    pins, tweaks = rows["pin"], list(map(str, rows["id"]))
    assert (len(pins), None in pins) == (ROWS, True)
    assert rows["token"] == ffperm.Cipher(SECRET, "digits").encrypt(pins, 3, tweaks=tweaks)
    assert rows["back"] == pins
    assert rows["moved"] == ffperm.Cipher(NEW_SECRET, "digits").encrypt(pins, 3, tweaks=tweaks)
    assert rows["number"] == ffperm.Cipher(SECRET, "int:-5..99999", b"a").encrypt(rows["id"])
    assert rows["day"] == ffperm.Cipher(SECRET, DATES).encrypt(list(map(str, rows["born"])))


def test_both_workers_run_it_and_no_plan_or_log_holds_the_secret(table, folder, capsys):
    cipher = ffperm.spark.Cipher("digits", secret_env="NEW_SECRET")
    query = table.select(cipher.encrypt("pin"))
    query.collect()
    query.explain(extended=True)
    plan = capsys.readouterr().out
    (log,) = (path.read_text() for path in (folder / "events").glob("app-*"))
    assert "ArrowEvalPython" in plan
    assert "ffperm_encrypt" in log
    ended = [line for line in log.splitlines() if "SparkListenerTaskEnd" in line]
    assert all(any(f'"Executor ID":"{i}"' in line for line in ended) for i in range(WORKERS))
    for text in plan.encode(), log.encode(), pickle.dumps(cipher):
        assert not any(s in text or s.hex().encode() in text for s in (SECRET, NEW_SECRET))


@pytest.mark.parametrize(
    ("options", "value", "message"),
    [
        ({"secret_env": "NEW_SECRET"}, "98765x", r"\(position 5\)"),
        ({"secret_env": "NO_SUCH_VARIABLE"}, "98765", "is not set"),
        ({"secret_env": "NEW_SECRET", "fingerprint": "0" * 16}, "98765", "another secret"),
    ],
)
def test_a_refusal_fails_the_job_without_the_value(session, options, value, message):
    tokens = ffperm.spark.Cipher("digits", **options).encrypt(sql.lit(value))
    with pytest.raises(PythonException, match=message) as caught:
        session.range(1, numPartitions=1).select(tokens).collect()
    assert value not in str(caught.value)


def test_the_driver_refuses_bad_arguments():
    with pytest.raises(ffperm.Error):
        ffperm.spark.Cipher("crad", secret_env="NEW_SECRET")
    with pytest.raises(ffperm.Error, match="not the secret"):
        ffperm.spark.Cipher("card", secret_env=SECRET.hex())


def test_floats_and_long_decimals_count_as_the_library_spells_them(session):
    cipher = ffperm.spark.Cipher(
        "number:scale=any", secret_function=partial(bytes.fromhex, "ab" * 32)
    )
    frame = session.sql("SELECT 1.25e7 AS big, float(7.1) AS small, 0.00000012 AS tiny, 7e0 AS id")
    (row,) = frame.select(*(cipher.encrypt(c, tweaks="id") for c in frame.columns[:3])).collect()
    expected = ffperm.Cipher(b"\xab" * 32, "number:scale=any", b"7")
    assert list(row) == expected.encrypt(["12500000", "7.1", "0.00000012"])
