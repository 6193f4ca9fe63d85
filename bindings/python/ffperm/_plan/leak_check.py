"""The one check of what a container copies and does not convert.

A container adds each title, entry of metadata, list of categories, index and path that is not
plain structure. The check then sees every value of the hidden columns, which are those that are
converted, dropped or blanked, and calls back if one of them turns up in what was added.
"""

import base64
import json
import re
from binascii import unhexlify
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any, NamedTuple, TypeAlias
from urllib.parse import unquote_to_bytes

import numpy as np

from .. import _scan
from .._arrays.driver import as_texts
from .._arrays.strings import Mask, Spans, Strings

# Takes the name of the hidden column. It raises, or else the container leaves the text out.
OnLeak: TypeAlias = Callable[[str], None]

_MAX_METADATA_BYTES = 2**16
# A shorter value, such as an initial or a year, is in a title or a path by chance.
_MIN_CHARACTERS, _MIN_DIGITS = 3, 5


class _Copied(NamedTuple):
    find: Callable[[Spans], Mask]  # marks the values that it holds
    on_leak: OnLeak
    counts_short_values: bool


def texts_of(values: Any) -> Strings:
    """Each row of a column of any type, as text. A null is empty."""
    try:
        return as_texts(values, "the column").texts
    except TypeError:
        rows = values.to_pylist() if hasattr(values, "to_pylist") else list(values)
        return Strings.of(["" if row is None else str(row) for row in rows])


def decode_metadata(key: bytes, value: bytes) -> bytes | None:
    """An entry, and what it says under each common encoding. None if it cannot be searched."""
    if len(key + value) > _MAX_METADATA_BYTES or re.search(rb"[\0-\x08\x0e-\x1f]", key + value):
        return None
    found = [key, value, unquote_to_bytes(value)]
    with suppress(ValueError, RecursionError):
        found.append(json.dumps(json.loads(value), ensure_ascii=False).encode(errors="replace"))
    for decode in partial(base64.b64decode, validate=True), unhexlify:
        with suppress(ValueError):
            found.append(decode(value))
            if len(value) > 64 and not found[-1].decode("latin-1").isprintable():
                return None  # binary data, perhaps compressed
    return b"\n".join(dict.fromkeys(found))


class LeakCheck:
    """For one file or frame. Its `parent` has what a folder copies, and sees the values too."""

    def __init__(
        self, is_on: bool, placeholders: Sequence[str] = (), parent: "LeakCheck | None" = None
    ) -> None:
        self.is_on = is_on  # off when decrypting
        self._placeholders, self._parent = placeholders, parent
        self._copied: list[_Copied] = []

    @property
    def needs_values(self) -> bool:
        """Whether anything is left to check. If not, a container need not read dropped columns."""
        return bool(self._copied) or (self._parent is not None and self._parent.needs_values)

    def add_text(self, text: bytes, on_leak: OnLeak, counts_short_values: bool = False) -> None:
        """For free text, which leaks a value that it holds as whole words, in any letter case."""
        if self.is_on and text.strip():
            find = _scan.PhraseIndex(text).contains
            self._copied.append(_Copied(find, on_leak, counts_short_values))

    def add_values(self, values: Strings, on_leak: OnLeak) -> None:
        """For a list, such as unused categories, which leaks a value that equals an entry."""
        if self.is_on and values.size:
            entries = (values.data, *_scan.strip(values.spans()))
            self._copied.append(
                _Copied(lambda spans: _scan.among(spans, entries, False), on_leak, True)
            )

    def check(self, column: str, values: Any) -> None:
        """Looks for some values of a hidden column. Each `on_leak` is called about once."""
        if not self.needs_values:
            return
        texts = texts_of(values)
        starts, ends = _scan.strip(texts.spans())
        for copied in list(self._copied):
            found = copied.find((texts.data, starts, ends)) & (starts < ends)
            hits = (texts.text(row).strip() for row in np.flatnonzero(found).tolist())
            if any(self._is_telling(value, copied) for value in hits):
                copied.on_leak(column)
                with suppress(ValueError):  # another thread may have found it too
                    self._copied.remove(copied)
        if self._parent is not None:
            self._parent.check(column, texts)

    def _is_telling(self, value: str, copied: _Copied) -> bool:
        least = _MIN_DIGITS if value.isdigit() else _MIN_CHARACTERS
        is_long_enough = copied.counts_short_values or len(value) >= least
        return is_long_enough and value not in self._placeholders
