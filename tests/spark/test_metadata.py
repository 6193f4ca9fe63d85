"""What Spark keeps beside the rows, in its frames and in its files."""

import json
from pathlib import Path

import pytest
from command import token
from pyspark.ml.feature import StringIndexer, VectorAssembler
from pyspark.sql import functions as sql
from typed_tables import HIDING, NAMES, assert_hidden, load_plan, run_on_file, run_on_frame

# mapInArrow checks the version of pandas, though no data passes through it.
pytestmark = pytest.mark.filterwarnings("ignore:PySpark does not yet fully support:FutureWarning")


@pytest.fixture(scope="module")
def indexed(session):
    """The metadata of "code", and of "inner.code", lists every name."""
    frame = session.createDataFrame(list(enumerate(NAMES)), "n long, name string")
    frame = StringIndexer(inputCol="name", outputCol="code").fit(frame).transform(frame)
    frame = frame.withColumn("inner", sql.struct("code")).withMetadata("n", {"comment": "a count"})
    assert frame.schema.json().count("Hopper") == 2
    return frame.cache()


def kept_rows(frame):
    return sorted(frame.drop("name").collect())


@pytest.mark.parametrize("action", HIDING)
def test_the_labels_of_an_indexer_in_a_frame(indexed, cli, action):
    output, messages = run_on_frame(HIDING[action], indexed)
    assert 'metadata of column "inner.code" may hold values' in messages
    assert "Hopper" not in output.schema.json()
    assert kept_rows(output) == kept_rows(indexed)


@pytest.mark.parametrize("action", HIDING)
def test_the_labels_of_an_indexer_in_files(session, indexed, cli, action):
    frame = VectorAssembler(inputCols=["n"], outputCol="vector").transform(indexed)
    frame.repartition(3).write.parquet(str(Path("in").absolute()), compression="none")
    outcome = run_on_file(cli, HIDING[action], source="in", to="out")
    assert '"ml_attr" of column "code"' in outcome.messages
    for part in Path("out").iterdir():
        assert_hidden(outcome._replace(output=part))
    output = session.read.parquet(str(Path("out").absolute()))
    assert output.schema["n"].metadata == {"comment": "a count"}
    assert kept_rows(output) == kept_rows(frame)


def test_the_keys_of_a_plan_in_a_frame_and_in_files(session, cli):
    body = """[joins]\npatient = "int:1..10^12"\n[tables.visits]
    keep = ["user.kind"]\ndrop = ["user.age"]\nblank = ["n", "tags"]\njson = ["extra"]
    [tables.visits.columns]
    id = { join = "patient" }
    subject = { join = "patient", prefixes = ["Patient/"] }
    "extra.phone" = { format = "digits", tweak_column = "id" }
    amount = "number:scale=any" """
    frame = session.sql("""SELECT 7 AS id, 'Patient/7' AS subject, 5 AS n, array('x') AS tags,
        '{"phone": "5550100"}' AS extra, 7.25D AS amount,
        named_struct('age', 3, 'kind', 'b') AS user""")
    key = token("int:1..10^12", 7, b"patient")
    expected = {"id": key, "subject": f"Patient/{key}", "n": None, "tags": None}
    expected["extra"] = json.dumps({"phone": token("digits", "5550100", b"7")})
    expected |= {"amount": float(token("number:scale=any", "7.25")), "user": {"kind": "b"}}
    frame.write.parquet(str(Path("in/visits").absolute()))
    run_on_file(cli, body, source="in", to="out")
    plan = load_plan(body).table("visits")
    for tokens in plan.encrypt(frame), session.read.parquet(str(Path("out/visits").absolute())):
        (row,) = (row.asDict(True) for row in tokens.collect())
        assert row | {"tags": row["tags"] or None} == expected  # it is empty if it cannot be null
    assert plan.decrypt(tokens).select("id", "extra").collect() == frame["id", "extra"].collect()
