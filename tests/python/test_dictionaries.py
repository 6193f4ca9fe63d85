"""Dictionary and category columns give what their rows would, for the cost of their values."""

import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from command import SECRET
from plans import write_plan

import ffperm
from ffperm import _native

ENTRIES = ["unused", "11111", "22222", "33333", "bad", "44444"]
ROWS = ["33333", None, "11111", "33333", "22222", "11111"] * 10
CIPHER = ffperm.Cipher(SECRET, "digits")
SPARE = ["44444", "44444"]  # rows that a slice leaves out


def arrow(rows, index_type="int8", entries=ENTRIES):
    indices = [None if row is None else entries.index(row) for row in [*SPARE, *rows]]
    return pa.DictionaryArray.from_arrays(pa.array(indices, index_type), entries)[len(SPARE) :]


def arrow_with_null_and_duplicate_entries(rows):
    entries = [*ENTRIES, None] * 2
    indices = [entries.index(row) + at % 2 * len(entries) // 2 for at, row in enumerate(rows)]
    return pa.DictionaryArray.from_arrays(indices, entries)


def chunked(rows):
    parts = arrow(rows[:3]), arrow([]), arrow(rows[3:], entries=ENTRIES[::-1])
    return pa.chunked_array(parts)


KINDS = {
    "arrow": arrow,
    "arrow, unsigned": lambda rows: arrow(rows, "uint64"),
    "arrow, odd entries": arrow_with_null_and_duplicate_entries,
    "arrow, chunked": chunked,
    "pandas": lambda rows: pd.Series(pd.Categorical(rows, ENTRIES, ordered=True)),
    "pandas, arrow": lambda rows: pd.Series(pd.arrays.ArrowExtensionArray(chunked(rows))),
    "polars, categorical": lambda rows: pl.Series([*SPARE, *rows], dtype=pl.Categorical)[2:],
    "polars, enum": lambda rows: pl.Series(rows, dtype=pl.Enum(ENTRIES)),
}
each_kind = pytest.mark.parametrize("make", KINDS.values(), ids=KINDS)


def listed(column):
    if isinstance(column, pl.Series):
        return column.to_list()
    return (pa.array(column) if isinstance(column, pd.Series) else column).to_pylist()


def frame_of(column, **others):
    makers = {pd.Series: pd.DataFrame, pl.Series: pl.DataFrame}
    return makers.get(type(column), pa.table)({"pin": column, **others})


@pytest.fixture
def plan_of(tmp_path):
    def load(rule='"digits"', name="pin"):
        body = f'keep = "*"\n[columns]\n"{name}" = {rule}\n'
        return ffperm.Plan.load(write_plan(body, tmp_path / "plan.toml"), secret=SECRET)

    return load


@pytest.fixture
def converted_rows(monkeypatch):
    """The number of rows in each call to the library."""
    counts, convert = [], _native.convert_column

    def counting(source, target, values, *others):
        counts.append(values.rows)
        return convert(source, target, values, *others)

    monkeypatch.setattr(_native, "convert_column", counting)
    return counts


@each_kind
def test_each_value_is_converted_once(make, plan_of, converted_rows):
    tokens = [row and CIPHER.encrypt(row) for row in ROWS]
    assert listed(CIPHER.encrypt(make(ROWS))) == tokens
    assert listed(plan_of().encrypt(frame_of(make(ROWS)))["pin"]) == tokens
    assert converted_rows == [len(set(ROWS))] * 2


@each_kind
def test_the_result_has_the_categories_that_rows_give(make):
    """Which are the tokens alone, in an order that does not depend on the old one."""
    once, by_row = CIPHER.encrypt(make(ROWS)), CIPHER.encrypt(make(ROWS), [1] * len(ROWS))
    if isinstance(once, pd.Series):
        pd.testing.assert_series_equal(once, by_row)
    elif isinstance(once, pl.Series):
        assert once.to_arrow().equals(by_row.to_arrow())
    else:
        assert once.equals(by_row)


@each_kind
def test_an_error_names_the_first_bad_row(make, plan_of):
    rows = [*ROWS, "bad", "unused", "bad"]
    for convert in CIPHER.encrypt, lambda column: plan_of().encrypt(frame_of(column)):
        with pytest.raises(ffperm.Error) as caught:
            convert(make(rows))
        assert caught.value.index == len(ROWS)
    assert listed(CIPHER.encrypt(make(rows), errors="null")) == [*CIPHER.encrypt(ROWS), *[None] * 3]


def test_a_type_error_names_the_row():
    column = pd.Categorical(["11111", "11111", "11111", b"22222"], ["11111", b"22222"])
    with pytest.raises(TypeError, match="index 3"):
        CIPHER.encrypt(column)


@each_kind
def test_each_row_keeps_its_own_tweak_and_m(make, plan_of):
    numbers = list(range(len(ROWS)))
    assert listed(CIPHER.encrypt(make(ROWS), numbers)) == CIPHER.encrypt(ROWS, numbers)
    tokens = CIPHER.encrypt(ROWS, tweaks=numbers)
    assert listed(CIPHER.encrypt(make(ROWS), tweaks=numbers)) == tokens
    plan = plan_of('{ format = "digits", tweak_column = "id" }')
    assert listed(plan.encrypt(frame_of(make(ROWS), id=numbers))["pin"]) == tokens


def test_within_a_list_of_structs_and_after_a_prefix(plan_of, converted_rows):
    items = pa.StructArray.from_arrays([arrow(ROWS)], ["pin"])
    table = pa.table({"cards": pa.ListArray.from_arrays([0, 1, len(ROWS)], items)})
    plan = plan_of('{ format = "digits", prefixes = ["1", "2", "3"] }', "cards[].pin")
    result = plan.encrypt(table)["cards"].combine_chunks().flatten().field("pin")
    assert converted_rows == [len(set(ROWS))]
    assert result.to_pylist() == [row and row[0] + CIPHER.encrypt(row[1:]) for row in ROWS]


def test_the_leak_check_sees_the_values_in_use(plan_of):
    table = frame_of(chunked(ROWS)).replace_schema_metadata({"a": "22222", "b": "44444"})
    with pytest.warns(UserWarning, match='"a" may hold values'):
        assert plan_of().encrypt(table).schema.metadata == {b"b": b"44444"}
