"""Less common shapes of frames and of Arrow's types."""

import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import cli_fixture, token  # noqa: F401
from typed_tables import HIDING, NAMES, assert_hidden, load_plan, run_on_file, run_on_frame

LISTS = [pa.large_list(pa.string()), pa.list_(pa.string(), 2), pa.list_view(pa.string())]


@pytest.mark.parametrize("list_type", LISTS, ids=str)
def test_a_slice_of_each_kind_of_list(cli, list_type):
    table = pa.table({"v": pa.array([NAMES[:2], ["Ada", None], None], list_type)}).slice(1)
    outcome = run_on_frame('[columns]\n"v[]" = "text"', table)
    assert_hidden(outcome)
    assert outcome.output["v"].to_pylist() == [[token("text", "Ada"), None], None]
    assert run_on_frame('blank = ["v"]', table).output["v"].to_pylist() == [None, None]


def test_a_list_of_fixed_size_in_a_file(cli):
    table = pa.table({"v": pa.array([NAMES[:2]], LISTS[1]), "w": pa.array([NAMES[1:]], LISTS[1])})
    pq.write_table(table, "in.parquet")
    run_on_file(cli, 'blank = ["w[]"]\n[columns]\n"v[]" = "text"')
    expected = {"v": [token("text", NAMES[:2])], "w": [[None, None]]}
    assert pq.read_table("out.parquet") == pa.table(expected, schema=table.schema)


class Labelled(pa.ExtensionType):
    def __init__(self, label):
        self.label = label
        super().__init__(pa.int8(), "test.labelled")

    def __arrow_ext_serialize__(self):
        return self.label

    @classmethod
    def __arrow_ext_deserialize__(cls, _storage_type, label):
        return cls(label)


def test_the_parameters_of_an_extension_type_in_memory(cli):
    numbers = pa.array([1, 2, 3], pa.int8())
    leaky, harmless = (Labelled(label).wrap_array(numbers) for label in (b"Grace Hopper", b"kg"))
    outcome = run_on_frame(HIDING["dropped"], pa.table({"name": NAMES, "a": leaky, "b": harmless}))
    assert_hidden(outcome)
    assert outcome.output.schema.types == [pa.int8(), harmless.type]


@pytest.mark.parametrize("action", HIDING)
def test_a_level_of_a_multiindex(cli, action):
    frame = pd.DataFrame({"name": [*NAMES, "Ada"], "day": [4, 5, 6, 7], "n": 1.5})
    outcome = run_on_frame(HIDING[action], frame.set_index(["name", "day"]).iloc[2:])
    assert_hidden(outcome)
    assert list(outcome.output.index.get_level_values("day")) == [6, 7]


def test_labels_that_are_not_distinct_strings(cli):
    frame = pd.DataFrame([["12", 1, 2], ["34", 3, 4]], [9, 9], columns=[0, "a", "a"])
    result = load_plan('keep = ["a"]\n[columns]\n0 = "digits"').encrypt(frame)
    frame[0] = token("digits", ["12", "34"])
    pd.testing.assert_frame_equal(result, frame)


@pytest.mark.parametrize("action", HIDING)
def test_no_rows(cli, action):
    table = pa.table({"name": NAMES, "tier": pa.array(["a"] * 3).dictionary_encode()}).slice(0, 0)
    for frame in table, table.to_pandas(), pl.from_arrow(table):
        output, messages = run_on_frame(HIDING[action], frame)
        assert (len(output), messages) == (0, "")


def test_attrs_that_cannot_be_searched(cli):
    frame = pd.DataFrame({"name": NAMES})
    frame.attrs = {"source": frame.copy(), "when": pd.Timestamp("2024-03-05")}
    outcome = run_on_frame(HIDING["converted"], frame)
    assert (list(outcome.output.attrs), "left out" in outcome.messages) == (["when"], True)


def test_a_kept_enum_beside_a_converted_field(cli):
    names, tiers = pl.Enum(NAMES), pl.Enum(["gold", "silver"])
    dtype = pl.Struct({"name": names, "tier": tiers})
    frame = pl.DataFrame({"v": pl.Series([{"name": NAMES[0], "tier": "gold"}], dtype=dtype)})
    body = 'keep = ["v"]\n[columns]\n"v.name" = "text"'
    frame.write_parquet("in.parquet")
    in_file, in_memory = run_on_file(cli, body), run_on_frame(body, frame)
    for outcome, result in (in_file, pl.read_parquet("out.parquet")), (in_memory, in_memory.output):
        assert_hidden(outcome)
        assert result["v"].to_list() == [{"name": token("text", NAMES[0]), "tier": "gold"}]
        assert result["v"].struct.field("tier").dtype == tiers
