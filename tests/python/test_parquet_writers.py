"""What each tool wrote, it can read again after the command, and the limits on a file."""

import datetime as dt
import json
import uuid
from pathlib import Path

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import cli_fixture, token  # noqa: F401
from typed_tables import HIDING, NAMES, assert_hidden, load_plan, run_on_file, run_on_frame

import ffperm
from ffperm._tables.parquet import categories, footer, reading, rewrite, thrift
from ffperm._tables.parquet.fields import (
    ColumnChunk,
    ColumnMetaData,
    FileMetaData,
    RowGroup,
    SchemaElement,
)

pytestmark = pytest.mark.filterwarnings("ignore:The .fastparquet. engine is deprecated")
ENGINES = ["pyarrow", "fastparquet"]
IDS = "int:0..10^9"


def edit_footer(edit):
    data = Path("in.parquet").read_bytes()
    start = len(data) - 8 - int.from_bytes(data[-8:-4], "little")
    fields = thrift.Reader(data, start).struct()
    edit(fields)
    Path("in.parquet").write_bytes(data[:start] + footer.encode_footer(fields))


def test_a_file_from_an_old_writer(cli):
    table = pa.table({"name": NAMES, "n": [1, None, 3]})
    pq.write_table(table, "in.parquet", data_page_version="1.0")
    old = b"parquet-cpp version 1.5.1-SNAPSHOT"
    edit_footer(lambda fields: fields.update({FileMetaData.CREATED_BY: old}))
    run_on_file(cli, HIDING["converted"])
    assert pq.read_table("out.parquet")["name"].to_pylist() == token("text", NAMES)
    run_on_file(
        cli, HIDING["converted"], command="decrypt", source="out.parquet", to="back.parquet"
    )
    assert (pq.read_table("back.parquet"), old in Path("back.parquet").read_bytes()) == (
        table,
        True,
    )


def test_text_elsewhere_in_the_footer(cli):
    def edit(fields):
        name = NAMES[0].encode()
        fields[FileMetaData.CREATED_BY] = b"exported for " + name
        fields.put(32767, thrift.BINARY, name)
        chunk = fields.listed(FileMetaData.ROW_GROUPS)[0].listed(RowGroup.COLUMNS)[1]
        meta = chunk[ColumnChunk.META_DATA].put(99, thrift.BINARY, name)
        number = ColumnMetaData.KEY_VALUE_METADATA
        chunk[ColumnChunk.META_DATA] = footer.with_key_values(meta, number, {b"by": name})

    pq.write_table(pa.table({"name": NAMES, "n": [1, 2, 3]}), "in.parquet")
    edit_footer(edit)
    outcome = run_on_file(cli, HIDING["dropped"])
    assert_hidden(outcome)
    assert outcome.messages.count("left out") == 2


@pytest.mark.parametrize("reader", ENGINES)
@pytest.mark.parametrize("writer", ENGINES)
@pytest.mark.parametrize("groups", [1, 3])
def test_categoricals_with_either_engine(cli, writer, reader, groups):
    names = [f"Ada {n % 200}" for n in range(600)]  # 200 entries take indices of 8 bits
    frame = pd.DataFrame({"name": names, "id": range(600), "tier": ["b", "a"] * 300})
    frame = frame.astype("category")
    size = {"row_group_size" if writer == "pyarrow" else "row_group_offsets": 600 // groups}
    frame.to_parquet("in.parquet", engine=writer, **size)
    assert run_on_file(cli, HIDING["converted"] + f'\nid = "{IDS}"').messages == ""
    before, after = (pd.read_parquet(path, engine=reader) for path in ("in.parquet", "out.parquet"))
    assert list(after["name"]) == token("text", names)
    assert list(after["id"]) == token(IDS, list(range(600)))
    assert after["tier"].equals(before["tier"])
    if writer == reader == "pyarrow":
        assert after["name"].dtype == "category"


@pytest.mark.parametrize("engine", ENGINES)
def test_a_kept_categorical_beside_rejected_rows(cli, engine):
    frame = pd.DataFrame({"pin": ["12", "x", "34"], "tier": pd.Categorical(["b", "c", "a"])})
    frame.to_parquet("in.parquet", engine=engine)
    outcome = run_on_file(cli, 'keep = "*"\n[columns]\npin = "digits"', "--rejects", "bad.parquet")
    assert "categories may change order" in outcome.messages
    assert list(pd.read_parquet("out.parquet", engine=engine)["tier"]) == ["b", "a"]
    assert list(pd.read_parquet("bad.parquet", engine=engine)["tier"]) == ["c"]


def test_kept_types_of_pandas_whose_metadata_looks_like_a_value(cli):
    frame = pd.DataFrame(
        {
            "name": ["M", "right", "Berlin"],
            "month": pd.period_range("2024-01", periods=3, freq="M"),
            "band": pd.interval_range(0, 3),
            "at": pd.date_range("2024-01-01", periods=3, tz="Europe/Berlin"),
        }
    )
    frame.to_parquet("in.parquet")
    assert run_on_file(cli, HIDING["converted"]).messages == ""
    expected = frame.assign(name=token("text", list(frame["name"])))
    pd.testing.assert_frame_equal(pd.read_parquet("out.parquet"), expected)
    table = run_on_frame(HIDING["converted"], pa.Table.from_pandas(frame)).output
    pd.testing.assert_frame_equal(table.to_pandas(), expected)


def test_geoparquet_loses_the_box_of_a_hidden_column_only(cli):
    def column(box):
        return {"encoding": "WKB", "bbox": box, "crs": {"id": {"code": 4326}}}

    columns = {"name": column([13.3777, 52.5163] * 2), "shop": column([1.5, 2.5] * 2)}
    geo = {"version": "1.0.0", "primary_column": "name", "columns": columns}
    table = pa.table({"name": [b"4326"], "shop": [b"\1"]}, metadata={"geo": json.dumps(geo)})
    pq.write_table(table, "in.parquet")
    run_on_file(cli, HIDING["dropped"])
    left = geo | {"primary_column": "shop", "columns": {"shop": columns["shop"]}}
    assert json.loads(pq.read_schema("out.parquet").metadata[b"geo"]) == left


@pytest.mark.parametrize("engine", ENGINES)
class TestANamedRangeIndex:
    @pytest.fixture(autouse=True)
    def _write(self, cli, engine):
        index = pd.RangeIndex(501, 507, 2, name="id")
        self.frame = pd.DataFrame({"pin": ["12", "x", "34"]}, index)
        self.frame.to_parquet("in.parquet", engine=engine)
        assert pq.read_metadata("in.parquet").num_columns == 1

    def test_must_be_in_the_plan(self, cli):
        assert 'the pandas index "id"' in run_on_file(cli, 'keep = ["pin"]').messages
        assert run_on_file(cli, 'keep = ["pin"]', command="decrypt").output
        assert run_on_file(cli, 'keep = ["pin", "id"]').output
        assert pq.read_metadata("out.parquet").num_columns == 1

    def test_is_converted_or_dropped(self, cli, engine):
        body = f'keep = ["pin"]\n[columns]\nid = "{IDS}"'
        run_on_file(cli, body)
        expected = pd.Index(token(IDS, [501, 503, 505]), name="id")
        in_memory = load_plan(body).encrypt(pa.Table.from_pandas(self.frame)).to_pandas()
        for frame in pd.read_parquet("out.parquet", engine=engine), in_memory:
            assert (list(frame.index), frame.index.name) == (list(expected), "id")
        run_on_file(cli, body, command="decrypt", source="out.parquet", to="back.parquet")
        assert list(pd.read_parquet("back.parquet", engine=engine).index) == [501, 503, 505]
        assert_hidden(run_on_file(cli, 'keep = ["pin"]\ndrop = ["id"]'), ["501"])
        assert list(pd.read_parquet("out.parquet", engine=engine).index) == [0, 1, 2]

    def test_gives_tweaks_and_follows_its_rows(self, cli, engine):
        body = 'keep = ["id"]\n[columns]\npin = { format = "digits", tweak_column = "id" }'
        run_on_file(cli, body, "--rejects", "bad.parquet")
        pins = {501: token("digits", "12", b"501"), 505: token("digits", "34", b"505")}
        assert pd.read_parquet("out.parquet", engine=engine)["pin"].to_dict() == pins
        assert pd.read_parquet("bad.parquet", engine=engine)["pin"].to_dict() == {503: "x"}


class TestAUuidTweak:
    BODY = 'keep = ["id"]\n[columns]\npin = { format = "digits", tweak_column = "id" }'
    ID = uuid.UUID("8f14e45f-ceea-467f-a0e6-7f1b2c3d4e5f")

    def test_that_polars_shows_as_bytes(self, cli):
        duckdb.sql(f"COPY (SELECT '{self.ID}'::UUID AS id, '123456' AS pin) TO 'in.parquet'")
        run_on_file(cli, self.BODY)
        frame, plan = pl.read_parquet("out.parquet"), load_plan(self.BODY)
        assert frame["pin"].to_list() == [token("digits", "123456", str(self.ID).encode())]
        for unclear in frame, frame.to_pandas():
            with pytest.raises(ffperm.Error, match="UUIDs"):
                plan.decrypt(unclear)
        assert "If they are UUIDs" in run_on_frame(self.BODY, frame.to_arrow()).messages
        texts = pl.Series("id", [str(uuid.UUID(bytes=value)) for value in frame["id"]])
        assert plan.decrypt(frame.with_columns(texts))["pin"].to_list() == ["123456"]

    def test_that_counted_as_bytes_still_opens(self, cli):
        pins = [token("digits", "123456", self.ID.bytes)]
        table = pa.table({"id": [self.ID.bytes], "pin": pins})
        with pytest.warns(UserWarning, match="used as raw bytes"):
            assert load_plan(self.BODY).decrypt(pl.from_arrow(table).to_arrow())[
                "pin"
            ].to_pylist() == ["123456"]
        pl.from_arrow(table).write_parquet("in.parquet")
        assert "used as raw bytes" in run_on_file(cli, self.BODY, command="decrypt").messages
        assert pq.read_table("out.parquet")["pin"].to_pylist() == ["123456"]


def test_a_placeholder_in_a_typed_column(cli):
    times = [dt.datetime(9999, 12, 31), dt.datetime(2024, 3, 5)]
    spec = "timestamp:2000-01-01..2049-12-31"
    pq.write_table(pa.table({"at": times}), "in.parquet")
    outcome = run_on_file(cli, f'missing = ["9999-12-31 00:00:00"]\n[columns]\nat = "{spec}"')
    assert outcome.messages == ""
    assert pq.read_table("out.parquet")["at"].to_pylist() == [times[0], token(spec, times[1])]


@pytest.mark.parametrize("writer", ["PyArrow", "Polars", "DuckDB"])
@pytest.mark.parametrize("options", [[], ["--rejects", "bad.parquet"]])
def test_lists_within_lists_with_nulls(cli, writer, options):
    def rows(tag):
        return [[{"tags": [tag]}, {"tags": None}, None, {"tags": [None]}], None, []]

    table = pa.table({"orders": rows("12") + [[{"tags": ["x"]}]] * bool(options)})
    pq.write_table(table, "in.parquet")
    if writer == "Polars":
        pl.read_parquet("in.parquet").write_parquet("in.parquet")
    elif writer == "DuckDB":
        duckdb.sql("COPY (FROM 'in.parquet') TO 'in.parquet'")
    outcome = run_on_file(cli, '[columns]\n"orders[].tags[]" = "digits"', *options)
    assert outcome.output, outcome.messages
    expected = rows(token("digits", "12"))
    assert pq.read_table("out.parquet")["orders"].to_pylist() == expected
    assert [row for (row,) in duckdb.sql("FROM 'out.parquet'").fetchall()] == expected


def test_a_list_of_structs_in_two_levels(cli):
    """As older writers store it. A required middle level has no levels, so the pages are alike."""

    def edit(fields):
        del fields[FileMetaData.SCHEMA].values[3]
        fields[FileMetaData.SCHEMA].values[2][SchemaElement.NUM_CHILDREN] = 2
        for chunk in fields.listed(FileMetaData.ROW_GROUPS)[0].listed(RowGroup.COLUMNS):
            del chunk[ColumnChunk.META_DATA][ColumnMetaData.PATH_IN_SCHEMA].values[2]

    item = pa.field("element", pa.struct([("x", pa.string()), ("y", pa.string())]), False)
    table = pa.table({"a": pa.array([[{"x": "12", "y": "b"}], None], pa.list_(item))})
    pq.write_table(table, "in.parquet", store_schema=False)
    edit_footer(edit)
    body = '{} = ["a[].y"]\n[columns]\n"a[].x" = "digits"'
    assert "Use blank" in run_on_file(cli, body.format("drop")).messages
    run_on_file(cli, body.format("blank"))
    expected = [[{"x": token("digits", "12"), "y": None}], None]
    assert pq.read_table("out.parquet")["a"].to_pylist() == expected


def test_a_fault_of_ours_does_not_blame_the_file(cli, monkeypatch):
    pq.write_table(pa.table({"name": NAMES}), "in.parquet")
    monkeypatch.setattr(rewrite.Rewrite, "_sorting", lambda *_: {}["fault"])
    with pytest.raises(KeyError):
        run_on_file(cli, HIDING["converted"])


@pytest.mark.slow
def test_a_damaged_byte_anywhere_in_the_footer_gives_a_message(cli):
    table = pa.table({"name": NAMES, "n": [[1], None, []], "tier": ["a"] * 3})
    pq.write_table(table, "in.parquet", store_schema=False, write_page_index=True)
    data = Path("in.parquet").read_bytes()
    refusals = 0
    for at in range(len(data) - 8 - int.from_bytes(data[-8:-4], "little"), len(data), 7):
        Path("in.parquet").write_bytes(data[:at] + bytes([data[at] ^ 0x11]) + data[at + 1 :])
        refusals += run_on_file(cli, HIDING["converted"]).output is None
    assert refusals > 10


def test_a_footer_beyond_the_limit_is_refused_unread(cli):
    size = footer.MAX_FOOTER_BYTES + 1
    with open("in.parquet", "wb") as file:
        file.write(b"PAR1")
        file.seek(size + 4)
        file.write(size.to_bytes(4, "little") + b"PAR1")
    assert "over 128 MiB. Write it with larger" in run_on_file(cli, HIDING["converted"]).messages


def test_a_file_with_too_many_columns_passes_once_split(cli, monkeypatch):
    monkeypatch.setattr(reading, "MAX_COLUMNS", 2)
    table = pa.table({"name": NAMES, "a": [1] * 3, "b": [2] * 3})
    pq.write_table(table, "in.parquet")
    assert "Split it" in run_on_file(cli, HIDING["converted"]).messages
    pq.write_table(table.drop_columns("b"), "in.parquet")
    assert run_on_file(cli, HIDING["converted"]).output


def test_a_range_with_the_name_of_a_hidden_column(cli):
    frame = pd.DataFrame({"id": [501, 502], "n": 1}, pd.RangeIndex(501, 503, name="id"))
    frame.to_parquet("in.parquet")
    assert "reset_index(drop=True)" in run_on_file(cli, 'keep = ["n"]\ndrop = ["id"]').messages
    frame.reset_index(drop=True).to_parquet("in.parquet")
    assert run_on_file(cli, 'keep = ["n"]\ndrop = ["id"]').output
    assert pd.read_parquet("out.parquet").to_dict() == {"n": {0: 1, 1: 1}}


def test_larger_row_groups_cure_a_large_footer(cli, monkeypatch):
    monkeypatch.setattr(footer, "MAX_FOOTER_BYTES", 2000)
    for size, passes in (1, False), (90, True):
        pq.write_table(pa.table({"name": NAMES * 30}), "in.parquet", row_group_size=size)
        assert bool(run_on_file(cli, HIDING["converted"]).output) == passes


def test_categories_too_many_to_check_are_left_out(cli, monkeypatch):
    monkeypatch.setattr(categories, "MAX_CATEGORY_BYTES", 20)
    tiers = pa.DictionaryArray.from_arrays([3, 3, 3], [*NAMES, "gold"])
    pq.write_table(pa.table({"name": NAMES, "tier": tiers}), "in.parquet", compression="none")
    outcome = run_on_file(cli, HIDING["converted"])
    assert_hidden(outcome)
    assert "unused ones are left out" in outcome.messages
    assert pq.read_table("out.parquet")["tier"].to_pylist() == ["gold"] * 3
