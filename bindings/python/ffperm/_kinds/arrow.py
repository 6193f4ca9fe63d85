"""Arrow arrays, chunked or not, read and written through their buffers."""

from typing import Any

import numpy as np
import pyarrow as pa

from .._integers import IntArray
from .._strings import Mask, Strings
from .column import Column, too_wide, wrong_contents

_TEXT = (pa.string(), pa.large_string(), pa.string_view())
_BINARY = (pa.binary(), pa.large_binary(), pa.binary_view())
_SHORT_OFFSETS = (pa.string(), pa.binary())


class ArrowColumn(Column):
    broadcasts = False

    def __init__(self, array: Any, name: str) -> None:
        self._chunked = isinstance(array, pa.ChunkedArray)
        self._dictionary = array.type if pa.types.is_dictionary(array.type) else None
        self._type = array.type if self._dictionary is None else array.type.value_type
        chunks = (array.chunks or [pa.array([], self._type)]) if self._chunked else [array]
        self._chunks = [_decoded(chunk) for chunk in chunks]
        present = None
        if any(chunk.null_count for chunk in self._chunks):
            present = np.concatenate([_present(chunk) for chunk in self._chunks])
        super().__init__(name, (len(array),), present)

    def holds_integers(self) -> bool:
        return bool(pa.types.is_integer(self._type))

    def integers(self) -> IntArray:
        if pa.types.is_null(self._type):
            return np.zeros(self.shape, np.int64)
        if not self.holds_integers():
            raise wrong_contents(self.name, "integers", self._type)
        sign = "i" if pa.types.is_signed_integer(self._type) else "u"
        dtype = f"{sign}{self._type.byte_width}"
        parts = [_buffer(chunk, 1, dtype)[chunk.offset :][: len(chunk)] for chunk in self._chunks]
        return parts[0] if len(parts) == 1 else np.concatenate(parts)

    def strings(self, allow_bytes: bool) -> list[Strings]:
        binary = self._type in _BINARY or pa.types.is_fixed_size_binary(self._type)
        if not (self._type in _TEXT or pa.types.is_null(self._type) or (allow_bytes and binary)):
            raise wrong_contents(self.name, "strings", self._type)
        return [_strings_of(chunk) for chunk in self._chunks]

    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        if results.dtype == object:
            raise too_wide("an Arrow")
        buffers = [_bitmap(present), pa.py_buffer(results)]
        kind = pa.from_numpy_dtype(results.dtype)
        return self._assembled([pa.Array.from_buffers(kind, results.size, buffers)])

    def with_strings(self, results: list[Strings]) -> Any:
        chunks = list(map(_array_like, self._chunks, results))
        outgrown = self._type == pa.string() and any(part.size >= 2**31 for part in results)
        kind = pa.large_string() if outgrown or pa.types.is_null(self._type) else self._type
        return self._assembled(
            [chunk if chunk.type == kind else chunk.cast(kind) for chunk in chunks]
        )

    def _assembled(self, chunks: list[Any]) -> Any:
        if self._dictionary is not None:
            chunks = _encoded(chunks, self._dictionary.index_type)
        return pa.chunked_array(chunks) if self._chunked else chunks[0]


def _decoded(chunk: Any) -> Any:
    """Encrypting a dictionary in place would keep its order, and entries that no row uses."""
    if not pa.types.is_dictionary(chunk.type):
        return chunk
    entries = chunk.dictionary
    if entries.type in _TEXT:
        entries = entries.cast(pa.large_string())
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
    return None if present is None else pa.py_buffer(np.packbits(present, bitorder="little"))


def _strings_of(chunk: Any) -> Strings:
    if chunk.null_count == len(chunk):
        return Strings(np.empty(0, np.uint8), np.zeros(1, np.int32))
    short = chunk.type in _SHORT_OFFSETS
    if not short and chunk.type != pa.large_string():
        chunk = chunk.cast(pa.large_binary())
    offsets = _buffer(chunk, 1, np.int32 if short else np.int64)[chunk.offset :][: len(chunk) + 1]
    strings = Strings(_buffer(chunk, 2, np.uint8), offsets)
    return strings.select(_present(chunk)) if chunk.null_count else strings


def _array_like(chunk: Any, results: Strings) -> Any:
    present = _present(chunk) if chunk.null_count else None
    data, offsets = results if present is None else results.spread(present)
    kind = pa.string() if offsets.dtype == np.int32 else pa.large_string()
    buffers = [_bitmap(present), pa.py_buffer(offsets), pa.py_buffer(data)]
    return pa.Array.from_buffers(kind, len(chunk), buffers)
