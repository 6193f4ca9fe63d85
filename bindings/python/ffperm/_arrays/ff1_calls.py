"""The calls of an FF1 on columns of strings, and on digits."""

from typing import Any

import numpy as np

from .. import _native
from .._core.arguments import BytesLike, integer, wrong_type
from .._core.errors import Error
from .adapters import open_column, open_integers
from .integers import IntArray, result_dtype
from .pairing import flat_mask, open_steps, string_chunks, string_tweaks
from .slices import among_nulls, in_slices, rows_from
from .strings import Strings, StringsBuilder
from .values import TEXT, Values


def apply_to_strings(
    ff1: _native.TextFF1, decrypt: bool, values: Any, tweak: BytesLike, tweaks: Any
) -> Any:
    column = open_column(values, "the values", "a column of strings")
    chunks, present = string_chunks(column), flat_mask(column.present, column.shape)
    open_steps(values, 1, tweaks)  # which checks that series pair up
    each, shared = string_tweaks(tweaks, column.shape, present), Strings.of([bytes(tweak)])

    def apply(texts: Strings, first: int) -> Strings:
        out = StringsBuilder(texts.rows, texts.size, texts.offsets.dtype)

        def run(rows: slice) -> None:
            own = (
                shared if each is None else each.part(slice(first + rows.start, first + rows.stop))
            )
            out.append(Strings(*ff1.batch(decrypt, texts.part(rows), own)))

        with among_nulls(present), rows_from(first):
            in_slices(texts.rows, run)
        return out.finish()

    results, done = [], 0
    for chunk in chunks:
        filled = chunk.present
        texts = apply(chunk.strings() if filled is None else chunk.strings().select(filled), done)
        done += texts.rows
        texts = texts if filled is None else texts.spread(filled)
        results.append(Values(TEXT, *texts, chunk.nulls))
    return column.wrap(column.with_chunks(results))


def apply_to_digits(
    ff1: _native.DigitFF1, radix: int, decrypt: bool, value: Any, tweak: BytesLike, tweaks: Any
) -> Any:
    digits, offsets, single = _flatten(value)
    count = len(offsets) - 1
    shape = tweaks.shape if isinstance(tweaks, np.ndarray) and tweaks.size == count else (count,)
    each, shared = string_tweaks(tweaks, shape, None), Strings.of([bytes(tweak)])
    # The cast below would wrap a digit that is too wide, so the radix is checked here. Rows
    # before the first such digit still run, since one of them may be the first at fault.
    limit = np.array(radix, object if digits.dtype == object else np.uint32)
    strays = np.flatnonzero((digits < 0) | (digits >= limit))
    clean = int(np.searchsorted(offsets, strays[0], "right")) - 1 if strays.size else count
    out = np.zeros(digits.size, np.uint16)
    out[: offsets[clean]] = digits[: offsets[clean]]
    try:
        in_slices(
            clean,
            lambda rows: ff1.batch(
                decrypt,
                out,
                offsets[rows.start : rows.stop + 1],
                shared if each is None else each.part(rows),
            ),
        )
        if strays.size:
            raise Error("a digit is not in [0, radix)", clean, int(strays[0] - offsets[clean]))
    except Error as error:
        raise Error(error.reason, None if single else error.index, error.position) from None
    if isinstance(value, np.ndarray):
        return out.astype(result_dtype(value.dtype, radix)).reshape(value.shape)
    rows = [row.tolist() for row in np.split(out, offsets[1:-1])]
    return rows[0] if single else rows


def _digits(values: Any, name: str) -> IntArray:
    column = open_integers(values, name)
    if column.present is not None:
        raise TypeError(f"{name} must be an integer, not null (index {np.argmin(column.present)})")
    return column.integers().reshape(-1)


def _flatten(value: Any) -> tuple[IntArray, IntArray, bool]:
    """All the digits, the rows' offsets, and whether this is one string and not a batch."""
    if isinstance(value, np.ndarray) and value.ndim > 0:
        offsets = np.arange(np.prod(value.shape[:-1], dtype=np.int64) + 1) * value.shape[-1]
        return _digits(value, "digits"), offsets, value.ndim == 1
    expected = "a list or array of digits, on an FF1 made with a radix"
    if not isinstance(value, list | tuple | range):
        raise wrong_type("the value", expected, value)
    single = len(value) == 0 or not isinstance(value[0], list | tuple | range | np.ndarray)
    rows: Any = [value] if single else value
    for index, row in enumerate(rows):
        if not isinstance(row, list | tuple | range | np.ndarray):
            raise wrong_type("a row", expected, row, index)
        if not single:
            for digit in row:
                integer(digit, "a digit", index)
    digits = _digits([digit for row in rows for digit in row], "a digit")
    return digits, np.cumsum([0, *map(len, rows)], dtype=np.int64), single
