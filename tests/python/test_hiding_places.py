"""Each place outside the cells where a value can be, in each typed container, for each action."""

import base64
import gzip
import json
from pathlib import Path

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import cli_fixture  # noqa: F401
from typed_tables import HIDING, NAMES, all_bytes, assert_hidden, run_on_file, run_on_frame

pytestmark = pytest.mark.filterwarnings("ignore:The .fastparquet. engine is deprecated")
PLACES = {}
GOLD = ["gold"] * 3


def place(containers, cure=None):
    """A table with a value in some place. That is left out, or else refused until `cure`."""

    def register(make):
        for container in containers:
            PLACES[make.__name__, container] = make, cure
        return make

    return register


def arrow_table(field=None, values=(1, 2, 3), metadata=None):
    schema = pa.schema([("name", pa.string()), field or ("n", pa.int8())], metadata)
    return pa.table([NAMES, pa.array(values, schema[1].type)], schema=schema)


def by_fastparquet(frame):
    frame.to_parquet("in.parquet", engine="fastparquet", compression=None)


def by_duckdb(query):
    with duckdb.connect() as database:
        database.sql(f"COPY ({query}) TO 'in.parquet' (COMPRESSION uncompressed)")


# How a table gets into a file, or into the frame that is returned.
CONTAINERS = {
    "Arrow": lambda table: table,
    "PyArrow's file": lambda table: pq.write_table(table, "in.parquet", compression="none"),
    "a file with no Arrow schema": lambda table: pq.write_table(
        table, "in.parquet", compression="none", store_schema=False, row_group_size=2
    ),
    "pandas": lambda frame: frame,
    "Arrow from pandas": pa.Table.from_pandas,
    "pandas' file": lambda frame: frame.to_parquet("in.parquet", compression=None),
    "fastparquet's file": by_fastparquet,
    "Polars": lambda frame: frame,
    "Arrow from Polars": lambda frame: frame.to_arrow(),
    "Polars' file": lambda frame: frame.write_parquet("in.parquet", compression="uncompressed"),
}
ARROW, PANDAS, POLARS = (list(CONTAINERS)[part] for part in (slice(2), slice(3, 7), slice(7, 10)))
ABOUT = {"first": NAMES[0]}


@place(ARROW)
def schema_metadata():
    return arrow_table(metadata=ABOUT)


@place(ARROW)
def key_of_metadata():
    return arrow_table(metadata={NAMES[0].lower().replace(" ", "_"): "1", NAMES[1]: "2"})


@place(ARROW)
def own_metadata_with_a_value_of_no_row():
    return pa.table(
        [["Ada"], [1]],
        schema=pa.schema([pa.field("name", pa.string(), metadata=ABOUT), ("n", pa.int8())]),
    )


@place(ARROW)
def kept_field():
    return arrow_table(pa.field("n", pa.int8(), metadata=ABOUT))


@place(ARROW)
def struct_within_a_list():
    item = pa.field("element", pa.struct([("a", pa.int8())]), metadata=ABOUT)
    return arrow_table(pa.field("n", pa.list_(item)), [[{"a": 1}], None, []])


@place(ARROW)
def value_of_a_map():
    inner = pa.map_(pa.string(), pa.field("value", pa.int8(), metadata=ABOUT))
    return arrow_table(pa.field("n", pa.struct([("m", inner)])), [{"m": [("k", 1)]}, None, {}])


@place(ARROW)
def unknown_extension_type():
    metadata = {"ARROW:extension:name": "our.label", "ARROW:extension:metadata": json.dumps(NAMES)}
    return arrow_table(pa.field("n", pa.int8(), metadata=metadata))


@place(ARROW)
def spark_schema():
    labels = {"ml_attr": {"vals": NAMES}}
    inner = {"type": "struct", "fields": [{"name": "a", "type": "long", "metadata": labels}]}
    fields = [{"name": "name", "type": "string"}, {"name": "n", "type": inner, "metadata": {}}]
    schema = json.dumps({"type": "struct", "fields": fields})
    return arrow_table(
        pa.field("n", pa.struct([("a", pa.int64())])),
        [{"a": 1}] * 3,
        {"org.apache.spark.sql.parquet.row.metadata": schema},
    )


@place(ARROW)
def key_of_a_setting():
    return arrow_table(metadata={"writer.model.name": NAMES[0], "pandas": json.dumps(ABOUT)})


@place(PANDAS)
def attrs():
    frame = pd.DataFrame({"name": NAMES, "n": 1})
    frame.attrs = {"top": {"customers": NAMES[1:]}}
    return frame


@place(PANDAS)
def name_above_the_columns():
    return pd.DataFrame({"name": NAMES, "n": 1}).rename_axis(columns=NAMES[0])


@place(PANDAS)
def own_categories():
    return pd.DataFrame({"name": pd.Categorical(["Ada"], [*NAMES, "Ada"], ordered=True), "n": 1})


@place(PANDAS, lambda frame: frame.assign(tier=frame.tier.cat.remove_unused_categories()))
def kept_categories():
    return pd.DataFrame({"name": NAMES, "tier": pd.Categorical(GOLD, [NAMES[1], "gold"])})


@place(PANDAS, lambda frame: frame.set_axis(frame.index.astype(str)))
def categories_of_the_index():
    index = pd.CategoricalIndex(GOLD, [NAMES[1], "gold"], name="tier")
    return pd.DataFrame({"name": NAMES, "n": 1}, index)


@place(PANDAS, lambda frame: frame.reset_index(drop=True))
def unnamed_index_in_another_order():
    return pd.DataFrame({"name": NAMES, "n": 1}, NAMES[::-1])


@place(PANDAS, lambda frame: frame.reset_index(drop=True))
def index_under_another_name():
    return pd.DataFrame({"name": NAMES, "n": 1}, pd.Index(NAMES, name="key"))


def as_strings(table):
    return table.set_column(1, "tier", pa.array(table["tier"].to_pylist()))


@place([*ARROW, "a file with no Arrow schema"], as_strings)
def kept_dictionary():
    tiers = pa.DictionaryArray.from_arrays([3, 3, 3], [*NAMES, "gold"])
    return pa.table({"name": NAMES, "tier": tiers})


@place(ARROW, as_strings)
def dictionary_within_a_list():
    tiers = pa.DictionaryArray.from_arrays([3, 3, 3], [*NAMES, "gold"])
    return pa.table({"name": NAMES, "tier": pa.ListArray.from_arrays([0, 1, 1, 3], tiers)})


@place(POLARS)
def own_enum():
    return pl.DataFrame({"name": pl.Series(["Ada"], dtype=pl.Enum([*NAMES, "Ada"])), "n": 1})


@place(POLARS, lambda frame: frame.cast({"tier": pl.String}))
def kept_enum():
    return pl.DataFrame({"name": NAMES, "tier": pl.Series(GOLD, dtype=pl.Enum([*NAMES, "gold"]))})


@place(POLARS, lambda frame: frame.cast({"tier": pl.List(pl.String)}))
def enum_within_a_list():
    tiers = pl.Series([GOLD, [], None], dtype=pl.List(pl.Enum([*NAMES, "gold"])))
    return pl.DataFrame({"name": NAMES, "tier": tiers})


def run(cli, body, container, table):
    frame = CONTAINERS[container](table)
    return run_on_file(cli, body) if frame is None else run_on_frame(body, frame)


@pytest.mark.parametrize("action", HIDING)
@pytest.mark.parametrize(("name", "container"), PLACES)
def test_a_value_is_left_out_or_refused_with_a_cure(cli, name, container, action):
    make, cure = PLACES[name, container]
    given = CONTAINERS[container](make())
    before = all_bytes(Path("in.parquet") if given is None else given)
    if name == "attrs" and b"customers" not in before:
        pytest.skip("this version of the writer does not store it")
    outcome = run(cli, HIDING[action], container, make())
    assert_hidden(outcome)
    if cure is None:
        assert name.startswith("own") or "left out" in outcome.messages
    else:
        assert outcome.output is None
        assert 'values of column "name"' in outcome.messages
        outcome = run(cli, HIDING[action], container, cure(make()))
        assert_hidden(outcome)
    assert outcome.output is not None, outcome.messages


ENCODINGS = {
    "JSON's escapes": lambda text: json.dumps(f"by:\n{text}"),
    "JSON in JSON": lambda text: json.dumps({"a": json.dumps([text])}),
    "base64 in JSON": lambda text: json.dumps([base64.b64encode(text.encode()).decode()]),
    "base64 in lines": lambda text: base64.encodebytes(f"{'x ' * 50}{text}".encode()),
    "hex": lambda text: text.encode().hex(),
    "a URL": lambda text: "https://example.org/?q=Zo%C3%AB%20O%27Neil",
    "UTF-16": lambda text: text.encode("utf-16"),
    "gzip": lambda text: base64.b64encode(gzip.compress(text.encode() + bytes(range(99)))),
    "too long": lambda text: "x " * 40_000,
}


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_metadata_that_is_encoded_or_cannot_be_searched(cli, encoding):
    table = arrow_table(metadata={"about": ENCODINGS[encoding](NAMES[2]), "owner": "billing"})
    outcome = run_on_frame(HIDING["dropped"], table)
    assert outcome.output.schema.metadata == {b"owner": b"billing"}
    assert 'the metadata "about" may hold values' in outcome.messages


@pytest.mark.parametrize(
    ("values", "text"),
    [
        (pa.array([31000.0, 2.5]), '{"max": 31000}'),
        (pa.array([1709649000], pa.timestamp("s")), "last seen 2024-03-05T14:30:00Z"),
        (pa.array([["0042"]]), "such as 0042"),
        (pa.array([b"Bo"]), "by Bo"),
    ],
)
@pytest.mark.parametrize("container", ARROW)
def test_dropped_values_of_other_types(cli, container, values, text):
    table = pa.table({"name": values, "n": [1] * len(values)}, metadata={"about": text})
    assert_hidden(run(cli, HIDING["dropped"], container, table), [text])


@pytest.mark.parametrize("action", ['[columns]\nid = "int:0..10^9"', 'drop = ["id"]'])
@pytest.mark.parametrize("index", [pd.RangeIndex(501, 504), pd.Index(["501", "502", "503"])])
@pytest.mark.parametrize("container", PANDAS)
def test_an_unnamed_index_that_copies_numbers(cli, container, index, action):
    frame, body = pd.DataFrame({"id": [501, 502, 503], "n": 1}, index), f'keep = "*"\n{action}'
    outcome = run(cli, body, container, frame)
    assert (outcome.output, "reset_index(drop=True)" in outcome.messages) == (None, True)
    outcome = run(cli, body, container, frame.reset_index(drop=True))
    assert outcome.output is not None


def test_an_index_that_holds_values_only_in_a_later_row_group(cli):
    frame = pd.DataFrame({"name": NAMES, "n": 1}, ["first", "second", NAMES[2]])
    frame.to_parquet("in.parquet", row_group_size=2)
    assert "the pandas index holds" in run_on_file(cli, HIDING["converted"]).messages
    frame.set_axis(["first", "second", "third"]).to_parquet("in.parquet", row_group_size=2)
    assert run_on_file(cli, HIDING["converted"]).output


def test_unused_categories_that_are_numbers(cli):
    frame = pd.DataFrame({"name": [40001, 40002], "tier": pd.Categorical([1, 1], [1, 40002])})
    for container in "pandas", "fastparquet's file":
        assert "the categories of" in run(cli, HIDING["dropped"], container, frame).messages


def test_the_enum_of_duckdb(cli):
    by_duckdb("SELECT 'Grace Hopper' AS name, 'gold'::ENUM('Grace Hopper', 'gold') AS tier")
    assert_hidden(run_on_file(cli, HIDING["converted"]))


def test_metadata_from_duckdb(cli):
    duckdb.sql(
        "COPY (SELECT 'Grace Hopper' AS name, 1 AS n) TO 'in.parquet'"
        " (KV_METADATA {top: 'Grace Hopper', owner: 'billing'})"
    )
    assert_hidden(run_on_file(cli, HIDING["dropped"]))
    found = duckdb.sql("SELECT key FROM parquet_kv_metadata('out.parquet')").fetchall()
    assert found == [(b"owner",)]


def test_a_category_that_another_row_group_uses_is_a_kept_value(cli):
    managers = pa.DictionaryArray.from_arrays([0, 0, 1], [NAMES[1], NAMES[0]])
    pq.write_table(pa.table({"name": NAMES, "manager": managers}), "in.parquet", row_group_size=1)
    assert run_on_file(cli, HIDING["converted"]).messages == ""


@pytest.mark.parametrize("action", HIDING)
def test_metadata_that_holds_a_value_of_another_file(cli, action):
    Path("in").mkdir()
    for number, rows in enumerate([[], [1], [0], [2]]):
        table = arrow_table(metadata=ABOUT | {"owner": "billing"})
        pq.write_table(table.take(pa.array(rows, pa.int8())), f"in/part-{number}.parquet")
    assert "left out" in run_on_file(cli, HIDING[action], source="in", to="out").messages
    found = [pq.read_schema(path).metadata for path in Path("out").iterdir()]
    assert found == [{b"owner": b"billing"}] * 4


@pytest.mark.parametrize("container", PANDAS)
def test_harmless_attrs_and_short_values_stay(cli, container):
    frame = pd.DataFrame({"name": ["M", "1"], "size": pd.Categorical(["S", "L"], ["S", "M", "L"])})
    frame.attrs = {"unit": "m", "version": 1}
    output, messages = run(cli, HIDING["dropped"], container, frame)
    engine = "fastparquet" if container.startswith("fast") else "pyarrow"

    def read(table):
        if isinstance(table, Path):
            return pd.read_parquet(table, engine=engine)
        return table.to_pandas() if isinstance(table, pa.Table) else table

    given = CONTAINERS[container](frame)
    expected = read(Path("in.parquet") if given is None else given)
    assert (messages, read(output).attrs) == ("", expected.attrs)
    assert read(output)["size"].equals(frame["size"])
