"""Encrypting values that have a format, such as card numbers, names and dates."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, Literal, TypeAlias, overload
from unicodedata import is_normalized

from .. import _native
from .arguments import WORD_RANGE, BytesLike, byte_string, flag, integer, thread_count, wrong_type
from .conversion import BaseCipher, Conversion
from .errors import Error
from .info import info_of

Errors: TypeAlias = Literal["raise", "null"]
# Converts one value or a short list, given m, tweaks and errors, or else gives NotImplemented.
_ShortCall: TypeAlias = Callable[[Any, Any, Any, Any], Any]


class Cipher(BaseCipher):
    """Encrypts values and keeps their shape, as `spec` describes it: see docs/formats.md.

    `ffperm formats` lists the formats. `secret` is 32 bytes, and each tweak gives unrelated
    permutations. A value whose domain has fewer than `min_domain` values is refused. Large batches
    use up to `threads` threads. The texts in `missing` pass unchanged, and no token equals one.
    `tables=False` turns off the look-up tables for small domains, and the cache of recent values,
    which holds plaintext until the cipher is freed. `cells=True` treats each string as a cell of a
    table, as plans do: leading and trailing white space is copied and not encrypted, a blank string
    is returned unchanged, and tweaks are trimmed.
    """

    __module__ = "ffperm"
    __slots__ = ("_decrypt_few", "_encrypt_few", "_spec")

    def __init__(
        self,
        secret: BytesLike,
        spec: str,
        tweak: BytesLike = b"",
        *,
        min_domain: int = 1,
        threads: int = 1,
        missing: Iterable[str] = (),
        tables: bool = True,
        cells: bool = False,
    ) -> None:
        if not isinstance(spec, str):
            raise wrong_type("spec", "a str", spec)
        least = integer(min_domain, "min_domain")
        if not 1 <= least < WORD_RANGE:
            raise Error("min_domain must be from 1 to 2**64 - 1")
        self._missing = placeholders(missing)
        self._cells = flag(cells, "cells")
        self._handle = _native.Cipher(
            byte_string(secret, "secret"),
            spec,
            byte_string(tweak, "tweak"),
            least,
            thread_count(threads),
            self._missing,
            flag(tables, "tables"),
            self._cells,
        )
        self._spec = spec
        self._info = info_of(self._handle)
        self._encrypt_few = self._short_call(self._handle.direct_encrypt())
        self._decrypt_few = self._short_call(self._handle.direct_decrypt())

    def __repr__(self) -> str:
        return f"<ffperm.Cipher {self._spec!r}>"

    @property
    def spec(self) -> str:
        """The spec, as it was given."""
        return self._spec

    @overload
    def encrypt(self, value: str, m: int = 1) -> str: ...
    @overload
    def encrypt(
        self, value: Any, m: Any = 1, *, tweaks: Any = None, errors: Errors = "raise"
    ) -> Any: ...
    def encrypt(
        self, value: Any, m: Any = 1, *, tweaks: Any = None, errors: Errors = "raise"
    ) -> Any:
        """Encrypts a value, or a column of them, m times over; m is any int, or one for each value.

        `tweaks` gives each row the permutations of its own tweak, on a cipher made without one.
        For a single value it is one tweak. With `errors="null"`, a refused value becomes a null.
        """
        if (token := self._encrypt_few(value, m, tweaks, errors)) is not NotImplemented:
            return token
        return _convert(Conversion(None, self), value, m, tweaks, errors)

    def decrypt(
        self, value: Any, m: Any = 1, *, tweaks: Any = None, errors: Errors = "raise"
    ) -> Any:
        """Undoes `encrypt` with the same m and tweaks."""
        if (plain := self._decrypt_few(value, m, tweaks, errors)) is not NotImplemented:
            return plain
        return _convert(Conversion(self, None), value, m, tweaks, errors)

    def rekey(
        self, value: Any, to: "Cipher", m: Any = 1, *, tweaks: Any = None, errors: Errors = "raise"
    ) -> Any:
        """to.encrypt(self.decrypt(value, m), m), without handing back the plaintext."""
        if not isinstance(to, Cipher):
            raise wrong_type("to", "a Cipher", to)
        rekey_few = self._short_call(partial(self._handle.rekey_few, to._handle))
        if (token := rekey_few(value, m, tweaks, errors)) is not NotImplemented:
            return token
        return _convert(Conversion(self, to), value, m, tweaks, errors)

    def distance(self, x: Any, y: Any) -> int | None:
        """The least m >= 0 that takes x to y, or None if no m does."""
        m = self._handle.distance(x, y)
        return None if m is None else int.from_bytes(m, "big")

    def domain_size(self, value: Any) -> int:
        """How many values this one is hidden among, itself included, however few they are."""
        return int.from_bytes(self._handle.domain_size(value), "big")

    def _short_call(self, call: _ShortCall) -> _ShortCall:
        """Leaves any text that may need normalising to the call on columns."""
        if not (self._cells and self._info.wants_nfc):
            return call

        def if_normalised(value: Any, m: Any, tweaks: Any, errors: Any) -> Any:
            is_ready = isinstance(value, str) and is_normalized("NFC", value)
            return call(value, m, tweaks, errors) if is_ready else NotImplemented

        return if_normalised


def _convert(conversion: Conversion, value: Any, m: Any, tweaks: Any, errors: object) -> Any:
    from .._arrays.cipher_calls import convert

    return convert(conversion, value, m, tweaks, is_lenient(errors))


def is_lenient(errors: object) -> bool:
    if errors not in ("raise", "null"):
        raise Error('errors must be "raise" or "null"')
    return errors == "null"


def placeholders(missing: Iterable[str]) -> tuple[str, ...]:
    if isinstance(missing, str | bytes) or not isinstance(missing, Iterable):
        raise wrong_type("missing", "a list of strs", missing)
    texts = tuple(missing)
    for index, text in enumerate(texts):
        if not isinstance(text, str):
            raise wrong_type("a placeholder", "a str", text, index)
    return texts
