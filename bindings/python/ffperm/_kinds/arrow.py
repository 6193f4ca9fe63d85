"""Arrow arrays, chunked or not, read and written through their buffers."""

from typing import Any

import numpy as np
import pyarrow as pa
from numpy.typing import NDArray

from .._integers import IntArray
from .._strings import Mask, Strings
from .column import Column, Holds, too_wide, wrong_contents

_TEXT = (pa.string(), pa.large_string(), pa.string_view())
_BINARY = (pa.binary(), pa.large_binary(), pa.binary_view())
_SHORT_OFFSETS = (pa.string(), pa.binary())
_MOST_SHORT_BYTES = 2**31 - 1  # what Arrow's 32-bit offsets reach


class ArrowColumn(Column):
    broadcasts = False

    def __init__(self, array: Any, name: str) -> None:
        self._chunked = isinstance(array, pa.ChunkedArray)
        self._dictionary = array.type if pa.types.is_dictionary(array.type) else None
        self._type = array.type if self._dictionary is None else array.type.value_type
        chunks = (array.chunks or [pa.nulls(0, self._type)]) if self._chunked else [array]
        self._chunks = [_decoded(chunk) for chunk in chunks]
        self.has_zone = getattr(self._type, "tz", None) is not None
        present = None
        if any(chunk.null_count for chunk in self._chunks):
            present = np.concatenate([_present(chunk) for chunk in self._chunks])
        super().__init__(name, (len(array),), present)

    def holds(self) -> Holds:
        kind = self._type
        if pa.types.is_integer(kind):
            return Holds.INTEGERS
        if pa.types.is_date(kind) or pa.types.is_timestamp(kind):
            return Holds.TIMES
        is_uuid = kind == pa.binary(16) or getattr(kind, "extension_name", "") == "arrow.uuid"
        if is_uuid or pa.types.is_decimal(kind):
            return Holds.ARROW_ONLY
        return Holds.FLOATS if pa.types.is_floating(kind) else Holds.TEXT

    def whole(self) -> Any:
        return self._chunks[0] if len(self._chunks) == 1 else pa.concat_arrays(self._chunks)

    def _numbers(self, sign: str) -> IntArray:
        dtype = f"{sign}{self._type.byte_width}"
        parts = [_buffer(chunk, 1, dtype)[chunk.offset :][: len(chunk)] for chunk in self._chunks]
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def integers(self) -> IntArray:
        if pa.types.is_null(self._type):
            return np.zeros(self.shape, np.int64)
        if self.holds() is not Holds.INTEGERS:
            raise wrong_contents(self.name, "integers", self._type)
        return self._numbers("i" if pa.types.is_signed_integer(self._type) else "u")

    def times(self) -> NDArray[Any]:
        unit = "D" if self._type == pa.date32() else getattr(self._type, "unit", "ms")
        return self._numbers("i").astype(np.int64, copy=False).view(f"M8[{unit}]")

    def strings(self, allow_bytes: bool) -> list[Strings]:
        """Binary counts as text, since some writers do not mark their strings."""
        fixed = allow_bytes and pa.types.is_fixed_size_binary(self._type)
        if not (self._type in (*_TEXT, *_BINARY, pa.null()) or fixed):
            raise wrong_contents(self.name, "strings", self._type)
        return [strings_of(chunk) for chunk in self._chunks]

    def with_buffer(self, kind: Any, rows: NDArray[Any], present: Mask | None) -> Any:
        buffers = [_bitmap(present), pa.py_buffer(rows.view(np.uint8))]
        array = pa.Array.from_buffers(getattr(kind, "storage_type", kind), rows.size, buffers)
        return self.assembled([array if array.type == kind else kind.wrap_array(array)])

    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        if results.dtype == object:
            raise too_wide("an Arrow")
        return self.with_buffer(pa.from_numpy_dtype(results.dtype), results, present)

    def with_times(self, results: NDArray[Any], present: Mask | None) -> Any:
        ticks = results.view(np.int64).astype(f"i{self._type.byte_width}", copy=False)
        return self.with_buffer(self._type, ticks, present)

    def with_strings(self, results: list[Strings], present: Mask | None) -> Any:
        lengths = [len(chunk) for chunk in self._chunks] if len(results) > 1 else self.shape
        masks = [None] * len(lengths) if present is None else np.split(present, np.cumsum(lengths))
        chunks = list(map(string_array, results, masks))
        kind = self._type
        if kind not in (*_TEXT, *_BINARY):
            kind = pa.large_string() if pa.types.is_null(kind) else pa.string()
        # Arrow casts to neither short offsets nor views from over 2 GiB.
        if any(part.size > _MOST_SHORT_BYTES for part in results):
            kind = pa.large_binary() if kind in _BINARY else pa.large_string()
        return self.assembled([c if c.type == kind else _cast(c, kind) for c in chunks])

    def assembled(self, chunks: list[Any]) -> Any:
        if self._dictionary is not None:
            chunks = _encoded(chunks, self._dictionary.index_type)
        return pa.chunked_array(chunks) if self._chunked else chunks[0]


def _cast(chunk: Any, kind: Any) -> Any:
    return (chunk.cast(pa.large_binary()) if kind in _BINARY else chunk).cast(kind)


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


def _buffer(chunk: Any, index: int, dtype: Any) -> IntArray:
    data = chunk.buffers()[index] or b""
    return np.frombuffer(data, dtype, len(data) // np.dtype(dtype).itemsize)


def _present(chunk: Any) -> Mask:
    if chunk.null_count in (0, len(chunk)):
        return np.full(len(chunk), chunk.null_count == 0)
    byte, bit = divmod(chunk.offset, 8)
    bits = np.unpackbits(
        _buffer(chunk, 0, np.uint8)[byte:], count=bit + len(chunk), bitorder="little"
    )
    return bits[bit:].view(np.bool_)


def _bitmap(present: Mask | None) -> Any:
    if present is None or present.all():
        return None
    return pa.py_buffer(np.packbits(present, bitorder="little"))


def strings_of(chunk: Any) -> Strings:
    """The rows that are not null."""
    if chunk.null_count == len(chunk):
        return Strings(np.empty(0, np.uint8), np.zeros(1, np.int32))
    short = chunk.type in _SHORT_OFFSETS
    if not short and chunk.type != pa.large_string():
        chunk = chunk.cast(pa.large_binary())
    offsets = _buffer(chunk, 1, np.int32 if short else np.int64)[chunk.offset :][: len(chunk) + 1]
    strings = Strings(_buffer(chunk, 2, np.uint8), offsets)
    return strings.select(_present(chunk)) if chunk.null_count else strings


def string_array(texts: Strings, present: Mask | None) -> Any:
    """The texts where `present` is set, and nulls between them."""
    data, offsets = texts if present is None else texts.spread(present)
    kind = pa.string() if offsets.dtype == np.int32 else pa.large_string()
    buffers = [_bitmap(present), pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(kind, len(offsets) - 1, buffers)
