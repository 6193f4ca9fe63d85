"""Arrow arrays, chunked or not, read and written through their buffers."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .column import ANY_TYPE, Column, too_wide, wrong_contents
from .dictionaries import Dictionary, first_uses
from .integers import IntArray
from .strings import Mask
from .values import BINARY, DATE, TEXT, UUID, Type, TypeId, Values, joined

_TEXT = (pa.string(), pa.large_string(), pa.string_view())
_BINARY = (pa.binary(), pa.large_binary(), pa.binary_view())
_SHORT_OFFSETS = (pa.string(), pa.binary())
_MOST_SHORT_BYTES = 2**31 - 1  # what Arrow's 32-bit offsets reach
_MILLISECONDS_A_DAY = 86_400_000  # the unit of date64


class ArrowColumn(Column):
    broadcasts = False
    marks_bytes = True

    def __init__(self, array: Any, name: str) -> None:
        self._chunked = isinstance(array, pa.ChunkedArray)
        self._dictionary = array.type if pa.types.is_dictionary(array.type) else None
        self._type = array.type if self._dictionary is None else array.type.value_type
        chunks = (array.chunks or [pa.nulls(0, self._type)]) if self._chunked else [array]
        self._chunks = [_decoded(chunk) for chunk in chunks]
        self.has_plain_uuids = self._type == pa.binary(16)
        present = None
        if any(chunk.null_count for chunk in self._chunks):
            present = ~np.concatenate([_nulls(chunk) for chunk in self._chunks])
        super().__init__(name, (len(array),), present)

    def chunks(self, allow_bytes: bool = False) -> list[Values]:
        """Binary counts as text, since some writers do not mark their strings."""
        value_type = _type_of(self._type)
        if value_type is None and allow_bytes and pa.types.is_fixed_size_binary(self._type):
            value_type = BINARY
        if value_type is None:
            raise wrong_contents(self.name, ANY_TYPE, self._type)
        return [_values_of(chunk, value_type) for chunk in self._chunks]

    def with_chunks(self, results: list[Values]) -> Any:
        value_type = results[0].type
        if value_type.is_text:
            # Arrow casts to neither short offsets nor views from over 2 GiB.
            is_large = any(part.data.size > _MOST_SHORT_BYTES for part in results)
            chunks = [_string_array(part, self._string_type(is_large)) for part in results]
        elif value_type.width == 0:
            raise too_wide("an Arrow")
        else:
            wanted = self._type if value_type == _type_of(self._type) else _number_type(value_type)
            chunks = [_fixed_width_array(part, wanted) for part in results]
        if self._dictionary is not None:
            chunks = _encoded(chunks, self._dictionary.index_type)
        return pa.chunked_array(chunks) if self._chunked else chunks[0]

    def integers(self) -> IntArray:
        if pa.types.is_null(self._type):
            return np.zeros(self.shape, np.int64)
        if not pa.types.is_integer(self._type):
            raise wrong_contents(self.name, "integers", self._type)
        return joined(self.chunks()).numbers()

    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        if results.dtype == object:
            raise too_wide("an Arrow")
        nulls = None if present is None else ~present
        return self.with_chunks([Values.of_array(Type.of_numbers(results.dtype), results, nulls)])

    def _string_type(self, is_large: bool) -> Any:
        if is_large or pa.types.is_null(self._type):
            return pa.large_binary() if self._type in _BINARY else pa.large_string()
        return self._type if self._type in (*_TEXT, *_BINARY) else pa.string()


def factorize(values: Any) -> Dictionary | None:
    """Each chunk has a dictionary of its own, here and in the result."""
    if not pa.types.is_dictionary(values.type) or not len(values):
        return None
    is_chunked = isinstance(values, pa.ChunkedArray)
    chunks = values.chunks if is_chunked else [values]
    try:
        rows, indices = zip(*(first_uses(_codes(chunk)) for chunk in chunks), strict=True)
        used = [_decoded(chunk.take(first)) for chunk, first in zip(chunks, rows, strict=True)]
        merged = pa.concat_arrays(used).dictionary_encode()
        entries = merged.dictionary.cast(values.type.value_type)
    except pa.ArrowException:  # Arrow cannot hash this type, or hold that much in one array
        return None
    firsts, positions = first_uses(_codes(merged))
    # For each chunk, where the values that it uses are among the distinct ones.
    parts = np.split(positions, np.cumsum(list(map(len, rows)))[:-1])

    def expand(result: Any) -> Any:
        plain = _decoded(result)
        chunk_values = [plain.take(part).cast(result.type.value_type) for part in parts]
        pairs = zip(_encoded(chunk_values, values.type.index_type), indices, strict=True)
        expanded = [chunk.take(codes) for chunk, codes in pairs]
        return pa.chunked_array(expanded) if is_chunked else expanded[0]

    return Dictionary(
        pa.DictionaryArray.from_arrays(merged.indices.take(firsts), entries),
        np.concatenate([part[codes] for part, codes in zip(parts, indices, strict=True)]),
        expand,
    )


def _codes(chunk: Any) -> Any:
    return chunk.indices.cast(pa.int64()).fill_null(-1).to_numpy()


def _type_of(arrow_type: Any) -> Type | None:
    if arrow_type in _TEXT or pa.types.is_null(arrow_type):
        return TEXT
    if arrow_type in _BINARY:
        return BINARY
    if pa.types.is_integer(arrow_type) or arrow_type in (pa.float32(), pa.float64()):
        letter = "u" if pa.types.is_unsigned_integer(arrow_type) else "i"
        return Type.of_numbers(
            np.dtype(
                f"{'f' if pa.types.is_floating(arrow_type) else letter}{arrow_type.byte_width}"
            )
        )
    if pa.types.is_decimal(arrow_type) and arrow_type.scale >= 0:
        return Type(TypeId.DECIMAL, arrow_type.byte_width, arrow_type.scale, arrow_type.precision)
    if pa.types.is_date(arrow_type):
        return DATE._replace(width=arrow_type.byte_width)
    if pa.types.is_timestamp(arrow_type):
        return Type.of_times(arrow_type.unit, arrow_type.tz is not None)
    is_uuid = (
        arrow_type == pa.binary(16) or getattr(arrow_type, "extension_name", "") == "arrow.uuid"
    )
    return UUID if is_uuid else None


def _number_type(value_type: Type) -> Any:
    if value_type.id != TypeId.DECIMAL:
        return pa.from_numpy_dtype(value_type.dtype)
    return (pa.decimal256 if value_type.width == 32 else pa.decimal128)(
        value_type.precision, value_type.scale
    )


def _decoded(chunk: Any) -> Any:
    """Plain values. Encrypting a dictionary in place would keep its order and unused entries."""
    if not pa.types.is_dictionary(chunk.type):
        return chunk
    entries = chunk.dictionary
    if entries.type in (*_TEXT, *_BINARY):
        entries = entries.cast(pa.large_string() if entries.type in _TEXT else pa.large_binary())
    return entries.take(chunk.indices)


def _encoded(chunks: list[Any], index_type: Any) -> list[Any]:
    """With a tweak or an m for each row, the entries can outgrow the given indices."""
    chunks = [chunk.dictionary_encode() for chunk in chunks]
    if any(len(chunk.dictionary) > 2 ** (index_type.bit_width - 1) for chunk in chunks):
        return chunks
    return [
        pa.DictionaryArray.from_arrays(c.indices.cast(index_type), c.dictionary) for c in chunks
    ]


def _buffer(chunk: Any, index: int, dtype: Any) -> NDArray[Any]:
    data = chunk.buffers()[index] or b""
    return np.frombuffer(data, dtype, len(data) // np.dtype(dtype).itemsize)


def _nulls(chunk: Any) -> Mask:
    if chunk.null_count in (0, len(chunk)):
        return np.full(len(chunk), chunk.null_count > 0)
    byte, bit = divmod(chunk.offset, 8)
    bits = np.unpackbits(
        ~_buffer(chunk, 0, np.uint8)[byte : byte + len(chunk) // 8 + 2],
        count=bit + len(chunk),
        bitorder="little",
    )
    return bits[bit:].view(np.bool_)


def _values_of(chunk: Any, value_type: Type) -> Values:
    nulls = _nulls(chunk) if chunk.null_count else None
    if width := value_type.width:
        data = _buffer(chunk, 1, np.uint8)[width * chunk.offset :][: width * len(chunk)]
        if chunk.type == pa.date64():
            return Values.of_array(value_type, data.view(np.int64) // _MILLISECONDS_A_DAY, nulls)
        return Values(value_type, data, None, nulls)
    if chunk.null_count == len(chunk):
        return Values(value_type, np.empty(0, np.uint8), np.zeros(len(chunk) + 1, np.int32), nulls)
    short = chunk.type in _SHORT_OFFSETS
    if not short and chunk.type != pa.large_string():
        chunk = chunk.cast(pa.large_binary())
    offsets = _buffer(chunk, 1, np.int32 if short else np.int64)[chunk.offset :][: len(chunk) + 1]
    return Values(value_type, _buffer(chunk, 2, np.uint8), offsets, nulls)


def _array(arrow_type: Any, values: Values, *buffers: NDArray[Any]) -> Any:
    present = values.present
    bitmap = None if present is None else pa.py_buffer(np.packbits(present, bitorder="little"))
    return pa.Array.from_buffers(arrow_type, values.rows, [bitmap, *map(pa.py_buffer, buffers)])


def _fixed_width_array(values: Values, arrow_type: Any) -> Any:
    data = values.numbers() * _MILLISECONDS_A_DAY if arrow_type == pa.date64() else values.data
    array = _array(getattr(arrow_type, "storage_type", arrow_type), values, data)
    return array if array.type == arrow_type else arrow_type.wrap_array(array)


def _string_array(values: Values, arrow_type: Any) -> Any:
    plain = pa.string() if values.offsets.dtype == np.int32 else pa.large_string()
    array = _array(plain, values, values.offsets, values.data)
    if plain == arrow_type:
        return array
    return (array.cast(pa.large_binary()) if arrow_type in _BINARY else array).cast(arrow_type)
