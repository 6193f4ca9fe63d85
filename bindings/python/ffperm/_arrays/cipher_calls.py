"""The calls of a Cipher on columns, with an m and a tweak for each row."""

import math
from typing import Any

import numpy as np

from .. import _native
from .._core.arguments import integer, is_integer, is_nat
from .._core.conversion import Conversion
from .._core.errors import Error
from .._core.info import Kind
from .adapters import open_column
from .column import Column
from .driver import Batch, Converted, check_cell_tweaks, convert_distinct, result_type
from .integers import IntArray
from .lists import ListColumn, OneInteger
from .pairing import (
    broadcast,
    flat_mask,
    open_steps,
    open_tweaks,
    repeated,
    require_beside,
    row_steps,
)
from .strings import Mask
from .values import BINARY, Type, TypeId, Values, joined


def convert(conversion: Conversion, value: Any, m: Any, tweaks: Any, lenient: bool) -> Any:
    """As Cipher.encrypt, decrypt or rekey."""

    def convert_column(values: Any) -> Converted:
        column = open_column(values, "the values", "a column of strings")
        return _convert_rows(conversion, column, open_steps(values, m, tweaks), tweaks, lenient)

    if not _is_one_value(value):
        if is_integer(m) and tweaks is None:
            return convert_distinct(convert_column, value).values
        return convert_column(value).values
    try:
        if is_integer(value) and not is_integer(m):
            column, steps = OneInteger(int(value), "the value"), open_steps(value, m, tweaks)
            return _convert_rows(conversion, column, steps, tweaks, lenient).values
        rows, each = _one_row(value), _one_row(tweaks) if _is_one_value(tweaks) else tweaks
        return convert(conversion, rows, integer(m, "m"), each, lenient)[0]
    except Error as error:
        raise Error(error.reason, None, error.position) from None


def _is_one_value(value: object) -> bool:
    return isinstance(value, np.datetime64) or is_nat(value) or _native.is_typed_value(value)


def _one_row(value: object) -> Any:
    return np.array([value]) if isinstance(value, np.datetime64) else [value]


def _convert_rows(
    conversion: Conversion, column: Column, m: Column, tweaks: Any, lenient: bool
) -> Converted:
    chunks = column.chunks()
    kind = result_type(conversion, column.name, chunks[0].type, *column.other_types)
    model, shape = broadcast(column, m) if chunks[0].type.is_integer else (column, column.shape)
    present = flat_mask(model.present, shape)
    model.may_gain_nulls = lenient
    if model is m or shape != column.shape:
        chunks = [_repeated_integers(column, shape, present)]
    if model is m and conversion.writes is Kind.INTEGER:
        # One int has no type of its own to give to an array of results.
        kind = result_type(conversion, column.name, Type(TypeId.UINT, 8))
    steps = row_steps(m, shape, present) if chunks[0].type.is_integer else _steps(m, shape, present)
    batch = open_batch(conversion, steps, tweaks, shape, present, lenient)
    results = batch.convert(chunks, kind)
    if shape == model.shape and (model is column or not kind.is_integer):
        values = model.with_chunks(results)
    elif kind.is_integer:
        whole = joined(results)
        left = None if whole.present is None else whole.present.reshape(shape)
        values = model.with_integers(whole.numbers().reshape(shape), left)
    else:
        raise Error("m must not have more rows than the values, where the results are text")
    return Converted(model.wrap(values), batch.outcomes, batch.was_normalised)


def _repeated_integers(column: Column, shape: tuple[int, ...], present: Mask | None) -> Values:
    numbers, nulls = repeated(column.integers(), shape), None if present is None else ~present
    if numbers.dtype != object:
        return Values.of_array(Type.of_numbers(numbers.dtype), numbers, nulls)
    (values,) = ListColumn(numbers.tolist(), column.name).chunks()
    return values._replace(type=Type(TypeId.INT), nulls=nulls)


def _steps(m: Column, shape: tuple[int, ...], present: Mask | None) -> IntArray:
    """Unless the values are integers, m does not broadcast. A flat m pairs in C order."""
    count, step_count = math.prod(shape), math.prod(m.shape)
    if len(m.shape) > 1 and m.shape != shape:
        raise Error(f"m has the shape {m.shape}, and the values {shape}")
    if step_count not in (1, count):
        raise Error(f"there are {step_count} steps for {count} values")
    return row_steps(m, m.shape if step_count == count else (*m.shape, count), present)


def open_batch(
    conversion: Conversion,
    steps: IntArray,
    tweaks: Any,
    shape: tuple[int, ...],
    present: Mask | None,
    lenient: bool,
) -> Batch:
    """Both ciphers get the same tweaks."""
    old, new = (
        None
        if cipher is None or tweaks is None
        else _tweaks(open_tweaks(tweaks, shape), cipher._cells, present)
        for cipher in conversion
    )
    return Batch(conversion, steps, (old, new), lenient=lenient, normalise=conversion.reader._cells)


def _tweaks(column: Column, are_cells: bool, present: Mask | None) -> Values:
    values = joined(column.chunks(allow_bytes=True))
    if are_cells:
        check_cell_tweaks(column, values)
        return values
    require_beside(present, values.present, "the tweak")
    return Values(BINARY, *values.strings(), values.nulls) if column.has_plain_uuids else values
