"""Parquet files keep their schema and their other columns."""

from datetime import date, datetime

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
from command import CARDS, KEY, cli_fixture, token  # noqa: F401

DATES = "date:1900-01-01..2099-12-31"


def convert(cli, table, *options, command="encrypt", **writing):
    pq.write_table(table, "in.parquet", **writing)
    result = cli(command, *KEY, *options, "-i", "in.parquet", "-o", "out.parquet")
    assert result.status == 0, result.errors
    return pq.read_table("out.parquet")


def test_each_type_of_column(cli):
    table = pa.table(
        {
            "Card": [CARDS[0], None, "", CARDS[1]],
            "kind": pa.array(["12", "12", None, "345"]).dictionary_encode(),
            "age": pa.array([1, None, -3, 4], pa.int16()),
            "born": [date(2000, 2, 29), None, None, None],
            "nothing": pa.nulls(4),
            "other": [[{"a": 1.5}], None, [], [None]],
        },
        metadata={"owner": "billing"},
    )
    specs = ["card=card", "kind=digits", "age=int:-9..999", f"born={DATES}", "nothing=text"]
    options = [word for spec in specs for word in ("-c", spec)]
    result = convert(cli, table, *options, compression="zstd", row_group_size=3)
    assert result.to_pydict() == table.to_pydict() | {
        "Card": [token("card", CARDS[0]), None, "", token("card", CARDS[1])],
        "kind": token("digits", ["12", "12", None, "345"]),
        "age": token("int:-9..999", [1, None, -3, 4]),
        "born": [date.fromisoformat(token(DATES, "2000-02-29")), None, None, None],
    }
    assert result.schema.equals(pq.read_schema("in.parquet"), check_metadata=True)
    assert pq.read_metadata("out.parquet").row_group(1).column(0).compression == "ZSTD"
    assert convert(cli, result, *options, command="decrypt").to_pydict() == table.to_pydict()


def test_no_plaintext_stays_in_a_dictionary_or_the_statistics(cli, tmp_path):
    column = pa.DictionaryArray.from_arrays([0], CARDS)
    convert(cli, pa.table({"card": column}), "-c", "card=card", compression="none")
    data = (tmp_path / "out.parquet").read_bytes()
    assert [card.encode() in data for card in [token("card", CARDS[0]), *CARDS]] == [True] + [
        False
    ] * 3


def test_integer_tweaks_are_their_digits_as_in_csv(cli):
    table = pa.table({"id": [7, -1], "card": CARDS[:2]})
    result = convert(cli, table, "-c", "card=card", "--tweak-column", "id")
    assert result["card"].to_pylist() == [
        token("card", CARDS[0], b"7"),
        token("card", CARDS[1], b"-1"),
    ]


def test_a_narrow_column_is_widened_for_pandas_too(cli):
    table = pa.Table.from_pandas(pd.DataFrame({"n": pd.array([1, 2], "Int8")}))
    convert(cli, table, "-c", "n=int:0..999999999999")
    assert list(pd.read_parquet("out.parquet")["n"]) == token("int:0..999999999999", [1, 2])


def test_no_rows(cli):
    table = pa.table({"card": pa.array([], pa.string())})
    assert convert(cli, table, "-c", "card=card") == table


@pytest.mark.parametrize(
    ("unit", "moment"), [("us", datetime(9999, 12, 31, 1, 2, 3, 4)), ("ns", 1_000_000_001)]
)
def test_legacy_timestamps_neither_wrap_nor_round(cli, unit, moment):
    table = pa.table({"card": CARDS[:1], "at": pa.array([moment], pa.timestamp(unit))})
    convert(cli, table, "-c", "card=card", use_deprecated_int96_timestamps=True)
    assert pq.read_table("out.parquet", coerce_int96_timestamp_unit=unit)["at"] == table["at"]


@pytest.mark.parametrize(
    ("column", "spec", "message"),
    [
        ([*CARDS, None, "41x1"], "card", 'row 5, column "card", character 3: '),
        ([int(CARDS[0])], "card", "must not be integers"),
        ([1.0], "digits", "must not be floats"),
        ([1], f"int:0..{2**64}", "more than 64 bits"),
    ],
)
def test_a_refusal_leaves_nothing_that_reads_as_a_table(cli, column, spec, message):
    pq.write_table(pa.table({"card": column}), "in.parquet", row_group_size=2)
    result = cli("encrypt", *KEY, "-c", f"card={spec}", "-i", "in.parquet")
    assert (result.status, message in result.errors) == (1, True)
    with pytest.raises(pa.ArrowInvalid):
        pq.read_table(pa.BufferReader(result.output))


def test_a_file_that_was_cut_short(cli, tmp_path):
    pq.write_table(pa.table({"card": CARDS}), "in.parquet")
    result = cli(
        "encrypt", *KEY, "-c", "card=card", data=(tmp_path / "in.parquet").read_bytes()[:-9]
    )
    assert (result.status, "cannot be read" in result.errors) == (1, True)
