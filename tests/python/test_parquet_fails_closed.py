"""No value of a converted column stays in a Parquet file, and the others read back the same."""

import base64
import datetime as dt
import json
import subprocess
import sys
from decimal import Decimal
from pathlib import Path

import duckdb
import pandas as pd
import polars as pl
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import CARDS, KEY, PROGRAM, cli_fixture, token  # noqa: F401
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

NAMES = ["Augusta Byron", "Grace Hopper", "Katherine Johnson"]


def encrypt(
    cli, *options, column="name=text", command="encrypt", source="in.parquet", to="out.parquet"
):
    return cli(command, *KEY, "-c", column, *options, "-i", source, "-o", to)


def assert_hidden(values):
    """In the file's bytes, in its Arrow schema, and in each page once that is unpacked."""
    table = pq.read_table("out.parquet")
    schema = (pq.read_metadata("out.parquet").metadata or {}).get(b"ARROW:schema", b"")
    unpacked = pa.BufferOutputStream()
    with pa.ipc.new_stream(unpacked, table.schema) as writer:
        writer.write(table)
    everything = (
        Path("out.parquet").read_bytes()
        + base64.b64decode(schema)
        + unpacked.getvalue().to_pybytes()
    )
    assert [value for value in values if value.encode() in everything] == []


@pytest.mark.parametrize("kind", [pl.Enum([*NAMES, "Not Used"]), pl.Categorical])
def test_categories_of_polars(cli, kind):
    pl.DataFrame({"name": pl.Series(NAMES, dtype=kind)}).write_parquet("in.parquet")
    assert encrypt(cli).status == 0
    assert pl.read_parquet("out.parquet")["name"].to_list() == token("text", NAMES)
    assert_hidden([*NAMES, "Not Used"])


def test_a_kept_column_whose_categories_hold_the_values(cli):
    shared = pd.CategoricalDtype([*NAMES, "gold"])
    frame = pd.DataFrame(
        {"name": pd.Series(NAMES, dtype=shared), "tier": pd.Series(["gold"] * 3, dtype=shared)}
    )
    frame.to_parquet("in.parquet")
    assert 'the categories of column "tier"' in encrypt(cli).errors


def test_an_index_that_copies_the_column(cli):
    pd.DataFrame({"name": NAMES}).set_index("name", drop=False).to_parquet("in.parquet")
    assert encrypt(cli).status == 0
    assert list(pd.read_parquet("out.parquet").index) == token("text", NAMES)
    assert_hidden(NAMES)


@pytest.mark.parametrize(
    "index",
    [pd.RangeIndex(501, 504, name="id"), pd.RangeIndex(501, 504), pd.Index([501, 502, 503])],
)
def test_an_index_that_gives_the_values_away(cli, index):
    pd.DataFrame({"id": [501, 502, 503]}, index=index).to_parquet("in.parquet")
    result = encrypt(cli, column="id=int:0..10^9")
    assert (result.status, "pandas index" in result.errors) == (1, True)


def test_twin_columns_are_told(cli):
    pq.write_table(pa.table({"name": NAMES, "Name": ["a"] * 3, "alias": NAMES}), "in.parquet")
    errors = encrypt(cli).errors
    assert '"Name", has nearly the name' in errors
    assert '"alias", has the first values' in errors


def test_metadata_that_holds_a_value_goes(cli):
    notes = {
        "owner": "billing",
        "sample": json.dumps({"first": NAMES[1]}),
        "packed": base64.b64encode(NAMES[2].encode()),
    }
    fields = [
        pa.field("name", pa.string(), metadata={"min": NAMES[0]}),
        pa.field("n", pa.int8(), metadata={"unit": "kg", "by": NAMES[0]}),
    ]
    pq.write_table(pa.table([NAMES, [1, 2, 3]], pa.schema(fields, notes)), "in.parquet")
    assert '"sample" may hold values' in encrypt(cli).errors
    schema = pq.read_schema("out.parquet")
    assert (schema.metadata, schema.field("n").metadata) == (
        {b"owner": b"billing"},
        {b"unit": b"kg"},
    )
    assert_hidden(NAMES)


def test_only_the_widened_column_changes_for_pandas(cli):
    frame = pd.DataFrame(
        {"id": pd.array([1, 2], "int32"), "big": pd.array([None, 2**60 + 1], "Int64")},
        index=pd.Index(["a", "b"], name="key"),
    )
    frame.to_parquet("in.parquet")
    assert encrypt(cli, column="id=int:0..10^12").status == 0
    expected = frame.assign(id=token("int:0..10^12", [1, 2]))
    pd.testing.assert_frame_equal(pd.read_parquet("out.parquet"), expected)


def test_legacy_timestamps_beside_a_far_one(cli):
    far = dt.datetime(9999, 12, 31, 1, 2, 3, 4)
    table = pa.table({"name": NAMES[:1], "at": pa.array([far], pa.timestamp("us"))})
    pq.write_table(table, "in.parquet", use_deprecated_int96_timestamps=True)
    spec = "timestamp:1000-01-01..9999-12-31,layout=%Y%m%d%H%M%S"
    assert encrypt(cli, "-c", f"at={spec}").status == 0
    assert pq.read_metadata("out.parquet").schema[1].physical_type == "INT96"
    result = pq.read_table("out.parquet", coerce_int96_timestamp_unit="us")
    assert result["at"].to_pylist() == [token(spec, far)]


@pytest.mark.parametrize("rejecting", [False, True])
def test_types_that_arrow_would_change(cli, rejecting):
    duckdb.sql(
        "COPY (SELECT CASE WHEN range = 1 THEN '-' ELSE 'Ada ' || range END AS name,"
        " INTERVAL 3 MONTH AS span, '12:00:00+00'::TIMETZ AS noon, range % 3 = 0 AS flag,"
        " 1.5::DECIMAL(4, 1) AS small, uuid() AS id, '{}'::JSON AS doc,"
        " MAP {'a': [1, NULL]} AS map, {'x': range, 'y': NULL::INT} AS point FROM range(5000))"
        " TO 'in.parquet' (ROW_GROUP_SIZE 2048)"
    )
    result = encrypt(cli, *(["--rejects", "bad.parquet"] if rejecting else ["--missing", "-"]))
    assert result.status == 3 * rejecting, result.errors

    def others(file, where="true"):
        query = duckdb.sql(f"SELECT * EXCLUDE (name) FROM '{file}' WHERE {where}")
        return query.types, query.select("COLUMNS(*)::VARCHAR").fetchall()

    assert others("out.parquet") == others("in.parquet", "name != '-'" if rejecting else "true")
    if rejecting:
        assert others("bad.parquet") == others("in.parquet", "name = '-'")


def test_codecs_and_page_indexes_stay(cli):
    rows = 100_000
    table = pa.table({"name": [f"Ada {n}" for n in range(rows)], "n": range(rows)})
    sorting = [pq.SortingColumn(1), pq.SortingColumn(0)]
    codecs = {"name": "gzip", "n": "zstd"}
    pq.write_table(
        table, "in.parquet", compression=codecs, write_page_index=True, sorting_columns=sorting
    )
    assert "no page bounds" in encrypt(cli).errors
    group = pq.read_metadata("out.parquet").row_group(0)
    assert [group.column(at).compression for at in (0, 1)] == ["GZIP", "ZSTD"]
    assert (group.column(1).has_column_index, group.sorting_columns) == (True, tuple(sorting[:1]))
    expected = [(token("text", "Ada 77777"),)]
    assert duckdb.sql("SELECT name FROM 'out.parquet' WHERE n = 77777").fetchall() == expected
    assert (
        pl.scan_parquet("out.parquet").filter(n=77777).select("name").collect().rows() == expected
    )


def test_a_bloom_filter_stays(cli):
    duckdb.sql("COPY (SELECT 'Ada' AS name, range % 9 * 2 AS n FROM range(999)) TO 'in.parquet'")
    assert encrypt(cli).status == 0
    probe = "SELECT bloom_filter_excludes FROM parquet_bloom_probe('out.parquet', 'n', {})"
    assert [duckdb.sql(probe.format(n)).fetchall() for n in (4, 5)] == [[(False,)], [(True,)]]


@pytest.mark.parametrize("word", [b"Grace", b"London"])
def test_a_wrong_checksum(cli, word):
    table = pa.table({"name": NAMES, "city": ["A", "London", "Z"]})
    pq.write_table(table, "in.parquet", compression="none", write_page_checksum=True)
    Path("in.parquet").write_bytes(Path("in.parquet").read_bytes().replace(word, word.upper(), 1))
    result = encrypt(cli)
    assert (result.status, "checksum" in result.errors) == (1, True)


def test_spaces_count_under_column_options(cli):
    pq.write_table(pa.table({"name": ["Ada "], "shop": ["a "]}), "in.parquet")
    assert encrypt(cli, "--tweak-column", "shop").errors.count("spaces around it") == 2
    assert pq.read_table("out.parquet")["name"].to_pylist() == [token("text", "Ada ", b"a ")]


def test_a_tweak_whose_text_depends_on_a_setting(cli):
    pq.write_table(pa.table({"name": ["Ada"], "at": [dt.datetime(2020, 1, 1)]}), "in.parquet")
    assert "to be a tweak" in encrypt(cli, "--tweak-column", "at").errors


def peak_mib(*arguments):
    """A child's peak counts the memory of the process that started it, so a small one does."""
    starter = (
        "import resource, subprocess, sys; subprocess.run(sys.argv[1:], check=True);"
        "print(resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss)"
    )
    return (
        int(subprocess.check_output([sys.executable, "-c", starter, *PROGRAM, *arguments])) / 1024
    )


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the unit of ru_maxrss")
def test_memory_is_bounded_by_what_is_decoded(cli):
    def repeated(text):
        return pa.DictionaryArray.from_arrays([0] * 40_000, [text])

    table = pa.table({"name": repeated("12" + " " * 4000), "note": repeated("x" * 20_000)})
    pq.write_table(table, "in.parquet", store_schema=False, compression="zstd")
    options = ["encrypt", *KEY, "--threads", "2", "-c", "name=digits", "-o"]
    assert peak_mib(*options, "out.parquet", "-i", "in.parquet") < 300
    Path("in.csv").write_text('name,note\n12,"' + '""' * 3_750_000 + '"\n')
    assert peak_mib(*options, "out.csv", "-i", "in.csv") < 150


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="the unit of ru_maxrss")
@pytest.mark.parametrize(("rows", "columns", "groups"), [(50_000, 1, 3), (10, 100, 15)])
def test_memory_does_not_grow_with_categories_or_row_groups(cli, rows, columns, groups):
    def peak(count):
        kept_type = pa.dictionary(pa.int32(), pa.string()) if columns == 1 else pa.string()
        schema = [("name", pa.string()), *((f"k{n}", kept_type) for n in range(columns))]
        with pq.ParquetWriter("in.parquet", pa.schema(schema)) as writer:
            for group in range(count):
                kept = pa.array([f"order {group}-{n}" for n in range(rows)]).cast(kept_type)
                writer.write(pa.table([["Ada"] * rows, *[kept] * columns], schema=writer.schema))
        options = ["--threads", "1", "-c", "name=text", "-i", "in.parquet", "-o", "out.parquet"]
        return peak_mib("encrypt", *KEY, *options)

    assert peak(10 * groups) < peak(groups) + 25


TYPED = {
    "text": (pa.binary(), lambda n: f"Name {n:012}".encode()),
    "email": (pa.large_string(), lambda n: f"user{n:012}@example.org"),
    "card:keep_first=1": (pa.int64(), lambda n: int(CARDS[n % 3])),
    "number:scale=2": (pa.decimal128(18, 2), lambda n: Decimal(10**14 + n) / 100),
    "uuid": (pa.binary(16), lambda n: (n << 64 | 0xABC).to_bytes(16, "big")),
    "timestamp:1900-01-01..2099-12-31": (
        pa.timestamp("us", "UTC"),
        lambda n: dt.datetime.fromtimestamp(n, dt.timezone.utc).replace(microsecond=7),
    ),
}
NESTINGS = {
    "v": (lambda kind: kind, lambda v: v),
    "v[]": (pa.list_, lambda v: v and [v, None]),
    "v.a": (
        lambda kind: pa.struct([pa.field("a", kind, False), ("b", pa.int8())]),
        lambda v: v and {"a": v, "b": 1},
    ),
    "v[].value": (lambda kind: pa.map_(pa.string(), kind), lambda v: v and [("k", v)]),
}


@pytest.mark.slow
@settings(suppress_health_check=[HealthCheck.function_scoped_fixture], max_examples=120)
@given(
    st.sampled_from(sorted(TYPED)),
    st.sampled_from(sorted(NESTINGS)),
    st.lists(st.none() | st.integers(0, 10**9), max_size=7),
    st.fixed_dictionaries(
        {
            "row_group_size": st.integers(1, 9),
            "use_dictionary": st.booleans(),
            "store_schema": st.booleans(),
            "write_page_index": st.booleans(),
            "store_decimal_as_integer": st.booleans(),
            "data_page_version": st.sampled_from(["1.0", "2.0"]),
            "compression": st.sampled_from(["none", "snappy", "lz4"]),
        }
    ),
)
def test_status_0_hides_every_value_and_decrypts_to_the_input(cli, spec, path, numbers, writing):
    (kind, make), (nest_type, nest) = TYPED[spec], NESTINGS[path]
    values = [None if n is None else make(n) for n in numbers]
    tokens = token(spec, pa.array(values, kind)).to_pylist()
    table = pa.table(
        {
            "v": pa.array(map(nest, values), nest_type(kind)),
            "n": pa.array(range(len(values)), pa.int64()),
        }
    )
    pq.write_table(table, "in.parquet", **writing)
    result = encrypt(cli, column=f"{path}={spec}")
    assert result.status == 0, result.errors
    assert pq.read_table("out.parquet")["v"].to_pylist() == list(map(nest, tokens))
    assert (
        len(pl.read_parquet("out.parquet")) == len(duckdb.sql("FROM 'out.parquet'")) == len(values)
    )
    assert_hidden(
        [v if isinstance(v, str) else v.decode() for v in values if v and spec in ("text", "email")]
    )
    encrypt(
        cli, column=f"{path}={spec}", command="decrypt", source="out.parquet", to="back.parquet"
    )
    assert pq.read_table("back.parquet").equals(pq.read_table("in.parquet"))
