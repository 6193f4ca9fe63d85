"""The one check of what a container copies and does not convert.

A container adds each title, entry of metadata, list of categories, index and path that is not
plain structure. The check then sees every value of the hidden columns, which are those that are
converted, dropped or blanked, and finds out whether one of them turns up in what was added.
"""

import base64
import json
import re
import unicodedata
from binascii import unhexlify
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import unquote_to_bytes

import numpy as np

from .. import _scan
from .._arrays.driver import as_texts, distinct_values
from .._arrays.strings import Mask, Spans, Strings

# Takes the name of the hidden column. It raises, or else the container leaves the text out.
OnLeak: TypeAlias = Callable[[str], None]

# Metadata beyond these sizes is not searched, and so is never clean.
_MAX_ENTRY_BYTES, _MAX_METADATA_BYTES = 2**16, 2**21
_MAX_ENCODINGS = 4  # one within another, as with base64 in JSON in JSON
_MAX_DIGEST_CHARACTERS = 64  # longer binary data may be compressed text


class _Minimum(NamedTuple):
    """A shorter value is in a text by chance."""

    characters: int
    digits: int


_LOW_MINIMUM = _Minimum(2, 3)  # ignores a size, a unit or a rating
_HIGH_MINIMUM = _Minimum(3, 5)  # also ignores initials or a year


class _Copied(NamedTuple):
    find: Callable[[Spans], Mask]  # marks the values that it holds
    minimum: _Minimum


def texts_of(values: Any) -> Strings:
    """Each row of a column of any type, as text. A null is empty, and a list gives its items."""
    with suppress(TypeError, ValueError):
        return as_texts(values, "the column").texts
    if hasattr(values, "to_pylist"):
        import pyarrow as pa

        with suppress(pa.ArrowException):
            if pa.types.is_timestamp(values.type):
                values = values.cast(pa.timestamp("s"), safe=False)
            return texts_of(values.cast(pa.large_string()))
        values = values.to_pylist()
    return Strings.of([s if isinstance(s, bytes) else str(s) for s in _scalars(values)])


def _scalars(values: Any) -> Iterator[Any]:
    for value in values:
        if isinstance(value, Mapping):
            yield from _scalars(value.values())
        elif isinstance(value, Iterable) and not isinstance(value, str | bytes):
            yield from _scalars(value)
        else:
            yield "" if str(value) in ("None", "nan", "NaT", "<NA>") else value


def _decodings(text: bytes, depth: int = 0) -> Iterator[bytes]:
    """The text, and what it says under each common encoding. ValueError if that is not known."""
    if depth > _MAX_ENCODINGS or re.search(rb"[\0-\x08\x0e-\x1f]", text):
        raise ValueError("binary data")
    yield text
    yield unquote_to_bytes(text)
    for quoted in re.findall(rb'"(?:[^"\\]|\\.)*"', text):
        try:
            string = json.loads(quoted).encode(errors="replace")
        except ValueError:
            continue
        yield from _decodings(string, depth + 1)
    decoded = []
    for decode in partial(base64.b64decode, validate=True), unhexlify:
        with suppress(ValueError):
            decoded.append(decode(text.replace(b"\n", b"")))
    yield from decoded
    if decoded and len(text) > _MAX_DIGEST_CHARACTERS:
        decoded[-1].decode()  # which refuses binary data
        yield from _decodings(decoded[-1], depth + 1)


def _searchable_text(key: bytes, value: bytes) -> bytes | None:
    """An entry of metadata in each spelling that a value might have. None if that is not known."""
    if len(key) + len(value) > _MAX_ENTRY_BYTES:
        return None
    try:
        found = b"\n".join(dict.fromkeys([*_decodings(key), *_decodings(value)]))
    except ValueError:
        return None
    text = found.decode(errors="replace")
    spaced = re.sub(r"_|(?<=\d)(T(?=\d)|Z)", " ", text)  # as in name_Alice and 1984-06-15T12:00Z
    spellings = text, spaced, unicodedata.normalize("NFC", text), unicodedata.normalize("NFD", text)
    return "\n".join(dict.fromkeys(spellings)).encode()


class LeakCheck:
    """For one file or frame. Its `parent` has what a folder copies, and sees the values too."""

    def __init__(
        self, is_on: bool, placeholders: Sequence[str] = (), parent: "LeakCheck | None" = None
    ) -> None:
        self.is_on = is_on  # off when decrypting
        self._placeholders, self._parent = placeholders, parent
        self._copied: dict[_Copied, OnLeak] = {}
        self._added_metadata: set[tuple[bytes, bytes]] = set()
        self._clean_metadata: dict[tuple[bytes, bytes], _Copied] = {}
        self._metadata_text = bytearray()
        self._metadata_index: _scan.PhraseIndex | None = None  # of all entries, for one look-up

    @property
    def needs_values(self) -> bool:
        """Whether anything is left to check. If not, a container need not read dropped columns."""
        is_needed_above = self._parent is not None and self._parent.needs_values
        return bool(self._copied or self._clean_metadata) or is_needed_above

    @property
    def has_clean_metadata(self) -> bool:
        """Whether an entry of metadata still counts as clean, and so needs the other values."""
        return (
            bool(self._clean_metadata) if self._parent is None else self._parent.has_clean_metadata
        )

    def add_text(self, text: bytes, on_leak: OnLeak, finds_short_values: bool = False) -> None:
        """For free text, which leaks a value that it holds as whole words, in any letter case."""
        if self.is_on and text.strip():
            minimum = _LOW_MINIMUM if finds_short_values else _HIGH_MINIMUM
            self._copied[_Copied(_scan.PhraseIndex(text).contains, minimum)] = on_leak

    def add_values(self, values: Strings, on_leak: OnLeak) -> None:
        """For a list, such as unused categories, which leaks a value that equals an entry."""
        if self.is_on and values.size:
            entries = (values.data, *_scan.strip(values.spans()))
            find = lambda spans: _scan.among(spans, entries, False)  # noqa: E731
            self._copied[_Copied(find, _LOW_MINIMUM)] = on_leak

    def add_metadata(self, key: bytes, value: bytes, finds_short_values: bool = True) -> None:
        """For an entry that can be left out: ask `is_clean` after the last value.

        The files of a folder share their entries, since one may hold a value of another.
        """
        if self._parent is not None:
            self._parent.add_metadata(key, value, finds_short_values)
        elif self.is_on and (key, value) not in self._added_metadata:
            self._added_metadata.add((key, value))
            text = _searchable_text(key, value)
            if text is not None and len(self._metadata_text) + len(text) <= _MAX_METADATA_BYTES:
                minimum = _LOW_MINIMUM if finds_short_values else _HIGH_MINIMUM
                find = _scan.PhraseIndex(text).contains
                self._clean_metadata[key, value] = _Copied(find, minimum)
                self._metadata_text += text + b"\n"
                self._metadata_index = None

    def is_clean(self, key: bytes, value: bytes) -> bool:
        """Whether an entry was added, could be searched, and holds none of the values so far."""
        if self._parent is not None:
            return self._parent.is_clean(key, value)
        return not self.is_on or (key, value) in self._clean_metadata

    def check(self, column: str, values: Any) -> None:
        """Looks for some values of a hidden column. Each `on_leak` is called about once."""
        if not self.needs_values:
            return
        texts = texts_of(distinct_values(values))
        spans = texts.data, *_scan.strip(texts.spans())
        for copied, on_leak in list(self._copied.items()):
            if self._holds_any(copied, spans):
                on_leak(column)
                self._copied.pop(copied, None)
        if self._clean_metadata:
            self._check_metadata(spans)
        if self._parent is not None:
            self._parent.check(column, texts)

    def _check_metadata(self, spans: Spans) -> None:
        if self._metadata_index is None:
            self._metadata_index = _scan.PhraseIndex(bytes(self._metadata_text))
        found = self._find(_Copied(self._metadata_index.contains, _LOW_MINIMUM), spans)
        if values := list(found):
            for entry, copied in list(self._clean_metadata.items()):
                if self._holds_any(copied, Strings.of(values).spans()):
                    self._clean_metadata.pop(entry, None)

    def _holds_any(self, copied: _Copied, spans: Spans) -> bool:
        return any(self._find(copied, spans))

    def _find(self, copied: _Copied, spans: Spans) -> Iterator[bytes]:
        """The distinct values that it holds, but for placeholders and those that are too short."""
        data, starts, ends = spans
        rows = np.flatnonzero(copied.find(spans) & (ends - starts >= copied.minimum.characters))
        view = memoryview(data)
        pieces = zip(starts[rows].tolist(), ends[rows].tolist(), strict=True)
        for value in {bytes(view[start:end]) for start, end in pieces}:
            text = value.decode(errors="replace")
            least = copied.minimum.digits if text.isdigit() else copied.minimum.characters
            if len(text) >= least and text not in self._placeholders:
                yield value
