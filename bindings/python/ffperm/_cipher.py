"""Encrypting values that have a format, such as card numbers, names and dates."""

from collections.abc import Iterable
from typing import Any, Literal, TypeAlias, overload

from . import _native
from ._arguments import (
    BytesLike,
    HoldsSecret,
    byte_string,
    flag,
    integer,
    thread_count,
    wrong_type,
)
from ._errors import Error
from ._info import Kind, info_of
from ._integers import WORD_RANGE
from ._kinds import open_column
from ._route import Route
from ._spelling import spell

Errors: TypeAlias = Literal["raise", "null"]

_STEP_RANGE = 2**63


class Cipher(HoldsSecret):
    """Encrypts values and keeps their shape, as `spec` describes it: see docs/formats.md.

    `ffperm formats` lists the formats. `secret` is 32 bytes, and each tweak gives unrelated
    permutations. A value whose domain has fewer than `min_domain` values is refused. Large batches
    use up to `threads` threads. The texts in `missing` pass unchanged, and no token equals one.
    `tables=False` forbids the look-up tables that speed up small domains.
    """

    __module__ = "ffperm"
    __slots__ = ("_handle", "_info", "_missing", "_spec", "_twin")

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
    ) -> None:
        if not isinstance(spec, str):
            raise wrong_type("spec", "a str", spec)
        least = integer(min_domain, "min_domain")
        if not 1 <= least < WORD_RANGE:
            raise Error("min_domain must be from 1 to 2**64 - 1")
        self._missing = placeholders(missing)
        self._handle = _native.Cipher(
            byte_string(secret, "secret"),
            spec,
            byte_string(tweak, "tweak"),
            least,
            thread_count(threads),
            _native.pack(list(self._missing), False),
            flag(tables, "tables"),
        )
        self._spec = spec
        self._info = info_of(self._handle)
        # Made now and not on first use, so that this object need not keep the secret.
        self._twin = None
        if self._info.typed_spec:
            options: dict[str, Any] = {"min_domain": least, "threads": threads, "tables": tables}
            self._twin = Cipher(
                secret, self._info.typed_spec, tweak, missing=self._missing, **options
            )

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
        With `errors="null"`, a refused value becomes a null.
        """
        if type(value) is str and tweaks is None and errors == "raise" and _is_word(m):
            return self._handle.one(False, value, m)
        return Route(None, self).map(value, m, tweaks, errors)

    def decrypt(
        self, value: Any, m: Any = 1, *, tweaks: Any = None, errors: Errors = "raise"
    ) -> Any:
        """Undoes `encrypt` with the same m and tweaks."""
        is_plain = type(value) is str and tweaks is None and errors == "raise" and _is_word(m)
        if is_plain and self._info.takes is self._info.gives:
            return self._handle.one(True, value, m)
        return Route(self, None).map(value, m, tweaks, errors)

    def rekey(
        self, value: Any, to: "Cipher", m: Any = 1, *, tweaks: Any = None, errors: Errors = "raise"
    ) -> Any:
        """to.encrypt(self.decrypt(value, m), m), without handing back the plaintext."""
        if not isinstance(to, Cipher):
            raise wrong_type("to", "a Cipher", to)
        return Route(self, to).map(value, m, tweaks, errors)

    def distance(self, x: Any, y: Any) -> int | None:
        """The least m >= 0 that takes x to y, or None if no m does."""
        (cipher, start), (other, end) = self._spelled(x, "x"), self._spelled(y, "y")
        if other is not cipher:
            raise TypeError("x and y must both be strings, or both not")
        m = cipher._handle.distance(start, end)
        return None if m is None else int.from_bytes(m, "big")

    def domain_size(self, value: Any) -> int:
        """How many values this one is hidden among, itself included, however few they are."""
        cipher, text = self._spelled(value, "the value")
        return int.from_bytes(cipher._handle.domain_size(text), "big")

    def _typed(self) -> "Cipher":
        """The cipher with the same tokens that spells values as the FF_KIND_* of ffperm.h do."""
        twin = self._twin
        if twin is None:
            return self
        # A placeholder that only one of the two can read would make their tokens differ.
        if any(cipher._reads(text) for cipher in (self, twin) for text in self._missing):
            raise Error(
                "a placeholder is a value that this spec spells in its own way: for values that "
                f"are not strings, use {twin.spec} and spell the placeholder as it does"
            )
        return twin

    def _reads(self, text: str) -> bool:
        try:
            self._handle.domain_size(text)
        except Error:
            return False
        return True

    def _spelled(self, value: object, name: str) -> tuple["Cipher", str]:
        """One value as text, and the cipher that reads it."""
        if isinstance(value, str):
            return self, value
        if value is None or self._info.takes is Kind.TEXT:
            raise wrong_type(name, "a str", value)
        spelling = spell(open_column([value], name, "a value"), Route(None, self).sides())
        return self._typed(), spelling.chunks[0].text(0)


def _is_word(m: object) -> bool:
    return type(m) is int and abs(m) < _STEP_RANGE


def placeholders(missing: Iterable[str]) -> tuple[str, ...]:
    if isinstance(missing, str | bytes) or not isinstance(missing, Iterable):
        raise wrong_type("missing", "a list of strs", missing)
    texts = tuple(missing)
    for index, text in enumerate(texts):
        if not isinstance(text, str):
            raise wrong_type("a placeholder", "a str", text, index)
    return texts
