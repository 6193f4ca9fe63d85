"""Arrow's decimals and UUIDs, which NumPy has no type for."""

from typing import Any, cast

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from .._info import Kind, Sides
from .._kinds import Column
from .._kinds.arrow import ArrowColumn, string_array, strings_of
from .._strings import Mask, Strings, concatenate
from .spelling import Spelling, fixed_width, spread, wrong_format

_NUMBERS = (Kind.DECIMAL, Kind.INTEGER)
_HEX_PLACES = [at for at in range(36) if at not in (8, 13, 18, 23)]


def spell_arrow(column: Column, sides: Sides) -> Spelling:
    arrow = cast(ArrowColumn, column)
    array = arrow.whole()
    if pa.types.is_decimal(array.type):
        return _spell_decimals(arrow, array, sides)
    if sides.reads is not Kind.UUID:
        raise wrong_format(column, sides, "UUIDs", "use the format uuid")
    storage = (array.storage if isinstance(array, pa.ExtensionArray) else array).drop_null()
    digits = np.frombuffer(strings_of(storage).packed().tobytes().hex().encode(), np.uint8)
    table = np.full((len(storage), 36), ord("-"), np.uint8)
    table[:, _HEX_PLACES] = digits.reshape(-1, 32)
    if sides.writes is not Kind.UUID:
        return Spelling([fixed_width(table, 36)], column.with_strings, typed=True)

    def rebuild(results: list[Strings], present: Mask | None) -> Any:
        text = concatenate(results).packed().reshape(-1, 36)[:, _HEX_PLACES].tobytes().decode()
        rows = spread(np.frombuffer(bytes.fromhex(text), "V16"), present, column.shape)
        return arrow.with_buffer(array.type, rows, present)

    return Spelling([fixed_width(table, 36)], rebuild, True, True)


def _decimal_type(precision: int, scale: int, like: Any) -> Any:
    return (pa.decimal256 if like.byte_width == 32 or precision > 38 else pa.decimal128)(
        precision, scale
    )


def _decimal_texts(array: Any) -> Any:
    """Arrow's own cast writes small numbers with an exponent."""
    precision, scale = array.type.precision, array.type.scale
    array = array.cast(_decimal_type(precision, scale, array.type))
    units = array.view(_decimal_type(precision, 0, array.type)).cast(pa.string())
    if scale == 0:
        return units
    digits = pc.utf8_lpad(pc.utf8_ltrim(units, "-"), scale + 1, "0")
    sign = pc.if_else(pc.starts_with(units, "-"), "-", "")
    whole, decimals = (pc.utf8_slice_codeunits(digits, *at) for at in ((0, -scale), (-scale,)))
    return pc.binary_join_element_wise(sign, whole, ".", decimals, "")


def _spell_decimals(column: ArrowColumn, array: Any, sides: Sides) -> Spelling:
    kind = array.type
    if sides.reads not in _NUMBERS or kind.scale < 0:
        raise wrong_format(column, sides, "decimals", f"use the format number:scale={kind.scale}")
    texts = strings_of(_decimal_texts(array))
    if sides.writes not in _NUMBERS:
        return Spelling([texts], column.with_strings, typed=True)
    writer = sides.writer
    bound_digits = max(len(bound.lstrip("-")) for bound in (writer.lowest, writer.highest))
    whole, scale = max(kind.precision - kind.scale, bound_digits, 1), max(kind.scale, writer.scale)
    if whole + scale > (76 if kind.byte_width == 32 else 38):
        raise wrong_format(column, sides, f"of {kind}", "it has too few digits for the tokens")
    if (whole + scale, scale) != (kind.precision, kind.scale):
        kind = _decimal_type(whole + scale, scale, kind)

    def rebuild(results: list[Strings], present: Mask | None) -> Any:
        return column.assembled([string_array(concatenate(results), present).cast(kind)])

    return Spelling([texts], rebuild, True, True)
