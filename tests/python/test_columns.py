"""Every kind of column gives what single calls give, in the kind that went in."""

import subprocess
import sys
import tracemalloc

import numpy as np
import pandas as pd
import polars as pl
import pyarrow as pa
import pytest
from hypothesis import given
from hypothesis import strategies as st

import ffperm

SECRET = bytes(range(32))
KEY = ffperm.Key(SECRET, 10**9)
# Its symbols have 1 to 4 bytes, so a result seldom has its input's size.
FF1 = ffperm.FF1(SECRET, "0123456789é語😀")

NUMBERS = [5, None, 0, 999_999_999, None, 5, 77, 1, 2, None, 3]
TEXTS = [None if x is None else f"{x:06}" for x in NUMBERS]


def masked(rows, filler, dtype=None):
    filled = [filler if row is None else row for row in rows]
    return np.ma.MaskedArray(np.array(filled, dtype), [row is None for row in rows])


def chunked(rows):
    whole = pa.array(rows)
    return pa.chunked_array([whole[:1], whole[1:1], whole[1:2], whole[2:]])


def sliced(rows):
    return pa.array([rows[0]] * 11 + rows + [rows[0]])[11:-1]


def series(dtype):
    return lambda rows: pd.Series(rows, range(100, 100 + len(rows)), dtype, name="id")


def nulls_over_text(rows):
    """Arrow allows any bytes beneath a null."""
    full = pa.array(["junk" if row is None else row for row in rows])
    return pa.Array.from_buffers(
        full.type, len(rows), pa.array(rows).buffers()[:1] + full.buffers()[1:]
    )


SHARED_KINDS = {
    "list": list,
    "numpy objects": lambda rows: np.array(rows, object),
    "arrow": pa.array,
    "arrow chunked": chunked,
    "arrow sliced": sliced,
    "arrow dictionary": lambda rows: pa.array(rows).dictionary_encode(),
    "arrow chunked dictionary": lambda rows: chunked(rows).dictionary_encode(),
    "pandas objects": series(object),
    "pandas category": series("category"),
    "pandas index": lambda rows: pd.Index(rows, object, name="id"),
    "polars": lambda rows: pl.Series("id", rows),
    "polars chunked": lambda rows: pl.Series("id", rows[:3]).append(pl.Series(rows[3:])),
}
INTEGER_KINDS = SHARED_KINDS | {
    "numpy masked": lambda rows: masked(rows, -1),
    "arrow uint32": lambda rows: pa.array(rows, pa.uint32()),
    "pandas Int64": series("Int64"),
    "pandas UInt32": series("UInt32"),
    "pandas arrow": series("int64[pyarrow]"),
    "pandas array": lambda rows: pd.array(rows, "Int64"),
    "polars UInt32": lambda rows: pl.Series("id", rows, pl.UInt32),
}
STRING_KINDS = SHARED_KINDS | {
    "numpy masked": lambda rows: masked(rows, "junk"),
    "arrow large": lambda rows: pa.array(rows, pa.large_string()),
    "arrow view": lambda rows: pa.array(rows, pa.string_view()),
    "arrow nulls over text": nulls_over_text,
    "pandas str": series("str"),
    "pandas python": series("string[python]"),
    "pandas pyarrow": series("string[pyarrow]"),
    "pandas arrow": series(pd.ArrowDtype(pa.string())),
    "polars categorical": lambda rows: pl.Series("id", rows, pl.Categorical),
}
if hasattr(np, "strings"):  # from NumPy 2 on
    STRING_KINDS["numpy StringDType"] = lambda rows: np.array(
        rows, np.dtypes.StringDType(na_object=None)
    )
    STRING_KINDS["numpy StringDType nan"] = lambda rows: np.array(
        [row or np.nan for row in rows], np.dtypes.StringDType(na_object=np.nan)
    )
CASES = [
    *(pytest.param(KEY, NUMBERS, make, id=f"int {name}") for name, make in INTEGER_KINDS.items()),
    *(pytest.param(FF1, TEXTS, make, id=f"str {name}") for name, make in STRING_KINDS.items()),
]


def rows_of(column):
    if isinstance(column, pa.Array | pa.ChunkedArray):
        column.validate(full=True)
        return column.to_pylist()
    if isinstance(column, list | pl.Series):
        return list(column)
    return [None if pd.isna(row) else row for row in column.tolist()]


def kind_of(column):
    element = getattr(column, "type", getattr(column, "dtype", None))
    labels = list(column.index) if isinstance(column, pd.Series) else None
    return (
        type(column),
        str(element).partition("(name=")[0].removesuffix("(Categories"),
        getattr(column, "name", None),
        labels,
    )


@pytest.mark.parametrize(("cipher", "rows", "make"), CASES)
def test_a_column_comes_back_as_its_kind_with_its_nulls(cipher, rows, make):
    column = make(rows)
    result = cipher.encrypt(column)
    assert rows_of(result) == [None if row is None else cipher.encrypt(row) for row in rows]
    assert kind_of(result) == kind_of(column)
    assert rows_of(cipher.decrypt(result)) == rows_of(column) == rows


@pytest.mark.parametrize(("cipher", "rows", "make"), CASES)
def test_an_error_counts_nulls_and_earlier_chunks(cipher, rows, make):
    bad = 10**9 if cipher is KEY else "12x456"
    with pytest.raises(ffperm.Error) as caught:
        cipher.encrypt(make([*rows * 5, bad]))
    assert caught.value.index == len(rows) * 5


@pytest.mark.parametrize(("cipher", "rows", "make"), CASES)
@pytest.mark.parametrize("part", [slice(0, 0), slice(1, 2)], ids=["empty", "one null"])
def test_a_column_with_no_values(cipher, rows, make, part):
    assert rows_of(cipher.encrypt(make(rows)[part])) == rows[part]


@pytest.mark.parametrize("make", STRING_KINDS.values(), ids=STRING_KINDS)
def test_tweaks_of_any_kind_stay_beside_their_rows(make):
    tweaks = [None if i == 1 else f"tweak {i}" for i in range(len(TEXTS))]
    pairs = zip(TEXTS, tweaks, strict=True)
    expected = [text and FF1.encrypt(text, tweak.encode()) for text, tweak in pairs]
    assert rows_of(FF1.encrypt(chunked(TEXTS), tweaks=make(tweaks))) == expected


@pytest.mark.parametrize("kind", [pa.binary(), pa.large_binary(), pa.binary_view(), pa.binary(2)])
def test_binary_tweaks(kind):
    result = KEY.encrypt([7], tweaks=pa.array([b"\xff\x00"], kind))
    assert result == [ffperm.Key(SECRET, KEY.n, b"\xff\x00").encrypt(7)]


@pytest.mark.parametrize("make", INTEGER_KINDS.values(), ids=INTEGER_KINDS)
def test_steps_of_any_kind_stay_beside_their_rows(make):
    steps = [None if i == 1 else i for i in range(len(NUMBERS))]
    expected = [
        None if x is None else KEY.encrypt(x, m) for x, m in zip(NUMBERS, steps, strict=True)
    ]
    assert rows_of(KEY.encrypt(pa.array(NUMBERS), make(steps))) == expected
    assert rows_of(KEY.encrypt(9, make(steps))) == [
        m if m is None else KEY.encrypt(9, m) for m in steps
    ]


@pytest.mark.parametrize("beside", [{"m": [1, None, None]}, {"tweaks": ["a", None, None]}])
def test_a_null_beside_a_value_is_refused(beside):
    with pytest.raises(ffperm.Error, match=r"is null, but the value is not \(index 2\)"):
        KEY.encrypt([1, None, 3], **beside)


def test_series_with_different_labels_are_not_paired():
    values, tweaks = pd.Series([1, 2]), pd.Series(["a", "b"], index=[1, 0])
    with pytest.raises(ffperm.Error, match="index of tweaks differs"):
        KEY.encrypt(values, tweaks=tweaks)
    assert list(KEY.encrypt(values, tweaks=tweaks.array)) == KEY.encrypt([1, 2], tweaks=["a", "b"])


NARROW = [
    np.array([1, 2], np.int8),
    masked([1, None], 0, np.uint8),
    pa.array([1, None], pa.int8()),
    pd.Series([1, 2], dtype="int8"),
    pd.Series([1, None], dtype="Int8"),
    pl.Series([1, None], dtype=pl.Int8),
]


@pytest.mark.parametrize("n", [10**9, 2**64])
@pytest.mark.parametrize("column", NARROW)
def test_a_narrow_type_is_widened(column, n):
    key = ffperm.Key(SECRET, n)
    assert rows_of(key.encrypt(column)) == key.encrypt(rows_of(column))


@pytest.mark.parametrize("column", NARROW)
def test_results_over_64_bits_are_objects_or_refused(column):
    key = ffperm.Key(SECRET, 2**100)
    if isinstance(column, pa.Array | pl.Series):
        with pytest.raises(ffperm.Error, match="more than 64 bits"):
            key.encrypt(column)
    else:
        assert rows_of(key.encrypt(column)) == [x and key.encrypt(x) for x in rows_of(column)]


@pytest.mark.parametrize("n", [100, 2**63, 2**63 + 1, 2**64])
@pytest.mark.parametrize("dtype", [np.int8, np.int64])
def test_a_negative_value_does_not_wrap_into_range(n, dtype):
    with pytest.raises(ffperm.Error, match=r"negative.*index 1"):
        ffperm.Key(SECRET, n).encrypt(np.array([1, np.iinfo(dtype).min], dtype))


def test_dictionary_indices_grow_with_the_entries():
    column = pa.DictionaryArray.from_arrays(pa.array([0] * 300, pa.int8()), ["123456"])
    tweaks = [str(i) for i in range(300)]
    assert FF1.encrypt(column).type == column.type
    assert rows_of(FF1.encrypt(column, tweaks=tweaks)) == FF1.encrypt(
        rows_of(column), tweaks=tweaks
    )


def test_no_plaintext_survives_out_of_sight():
    hidden = np.ma.MaskedArray(["123456", "654321"], [False, True])
    assert "654321" not in FF1.encrypt(hidden).data
    assert 654321 not in KEY.encrypt(hidden.astype(int)).data
    assert b"junk" not in FF1.encrypt(nulls_over_text(TEXTS)).buffers()[2].to_pybytes()
    unused = pd.Series(pd.Categorical(["123456"], ["unused", "123456"], ordered=True))
    assert list(FF1.encrypt(unused).cat.categories) == [FF1.encrypt("123456")]


def test_pandas_keeps_each_null_object():
    nulls = [None, np.nan, pd.NA]
    result = FF1.encrypt(pd.Series([*nulls, "123456"], dtype=object))
    assert [type(row) for row in result] == [*map(type, nulls), str]


@pytest.mark.parametrize("make", [np.array, pa.array, pd.Series, pl.Series])
def test_floats_are_refused(make):
    with pytest.raises(TypeError, match=r"(?i)not (float|double)"):
        KEY.encrypt(make([1.0]))
    with pytest.raises(TypeError, match="strings"):
        FF1.encrypt(make([123456]))


def test_a_trailing_nul_is_not_dropped():
    ff1, values = ffperm.FF1(SECRET, "\0a"), ["a" * length for length in range(20, 40)]
    first = next(i for i, token in enumerate(ff1.encrypt(values)) if token.endswith("\0"))
    with pytest.raises(ffperm.Error, match=rf"ends in NUL.*index {first}"):
        ff1.encrypt(np.array(values))


@pytest.mark.parametrize(("cipher", "value"), [(KEY, 1), (FF1, "123456")])
def test_tweaks_of_another_shape_are_not_paired(cipher, value):
    values, tweaks = np.full((2, 3), value), np.arange(6).astype(str)
    flat = cipher.encrypt(values, tweaks=tweaks)
    assert np.array_equal(cipher.encrypt(values, tweaks=tweaks.reshape(2, 3)), flat)
    with pytest.raises(ffperm.Error, match="shape"):
        cipher.encrypt(values, tweaks=tweaks.reshape(3, 2))


def test_a_series_does_not_broadcast():
    with pytest.raises(ffperm.Error, match="shape"):
        KEY.encrypt(pd.Series([1]), [1, 2])


@pytest.mark.parametrize("wrap", [lambda x: x, pd.arrays.ArrowExtensionArray, pl.Series])
def test_arrow_rows_do_not_become_python_objects(wrap):
    rows = 50_000
    column = wrap(pa.array(np.arange(10**7, 10**7 + rows)).cast(pa.string()))
    ff1 = ffperm.FF1(SECRET)
    ff1.encrypt(column[:1])
    tracemalloc.start()
    ff1.encrypt(column)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < rows * sys.getsizeof("")


def test_only_numpy_is_needed():
    program = """
import sys, ffperm
assert not {"pyarrow", "pandas", "polars"} & set(sys.modules)
sys.modules["pyarrow"] = None
import polars
print(list(ffperm.FF1(bytes(range(32))).encrypt(polars.Series(["123456", None]))))
"""
    output = subprocess.check_output([sys.executable, "-c", program], text=True)
    assert output == f"{ffperm.FF1(SECRET).encrypt(['123456', None])}\n"


@given(st.data(), st.sampled_from([np.int8, np.int32, np.int64, np.uint8, np.uint64]))
def test_decimal_text_agrees_with_python(data, dtype):
    low, high = int(np.iinfo(dtype).min), int(np.iinfo(dtype).max)
    powers = [10**k + d for k in range(20) for d in (-1, 0) if 10**k <= high]
    values = [*data.draw(st.lists(st.integers(low, high))), low, high, *powers]
    cipher = ffperm.Cipher(SECRET, f"int:{low}..{high}")
    tokens = cipher.encrypt(np.array(values, dtype))
    assert list(map(str, tokens.tolist())) == cipher.encrypt(list(map(str, values)))
    assert cipher.decrypt(tokens).tolist() == values


@pytest.mark.parametrize("make", INTEGER_KINDS.values(), ids=INTEGER_KINDS)
def test_integers_under_an_int_format_stay_integers(make):
    cipher = ffperm.Cipher(SECRET, "int:0..999999999")
    result = cipher.encrypt(make(NUMBERS))
    assert rows_of(result) == [x if x is None else int(cipher.encrypt(str(x))) for x in NUMBERS]
    assert kind_of(result) == kind_of(make(NUMBERS))


@pytest.mark.parametrize(
    ("low", "high", "dtype"),
    [(0, 255, np.uint8), (-900, 9, np.int64), (0, 2**64 - 1, np.uint64), (-1, 2**63, object)],
)
def test_an_int_format_widens_to_its_range(low, high, dtype):
    cipher = ffperm.Cipher(SECRET, f"int:{low}..{high}")
    result = cipher.encrypt(np.arange(10, dtype=np.uint8))
    assert result.dtype == dtype
    assert result.tolist() == [int(cipher.encrypt(str(x))) for x in range(10)]
    with pytest.raises(ffperm.Error, match="index 2"):
        cipher.encrypt([1, None, 10**5000])


@pytest.mark.parametrize("make", STRING_KINDS.values(), ids=STRING_KINDS)
def test_a_cipher_with_an_m_for_each_row(make):
    cipher, steps = ffperm.Cipher(SECRET, "digits"), np.arange(len(TEXTS))
    expected = [text and cipher.encrypt(text, m) for m, text in enumerate(TEXTS)]
    assert rows_of(cipher.encrypt(make(TEXTS), steps)) == expected
