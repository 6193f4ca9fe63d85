"""Encrypting values that have a format, such as card numbers, names and dates."""

from collections.abc import Callable, Iterable
from functools import partial
from typing import Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from . import _native
from ._arguments import (
    BytesLike,
    HoldsSecret,
    byte_string,
    flag,
    integer,
    is_integer,
    thread_count,
    wrong_type,
)
from ._columns import in_text_slices, map_numbers
from ._decimals import integer_bounds, to_decimal
from ._errors import Error
from ._info import info_of
from ._integers import WORD_RANGE, IntArray, to_steps
from ._strings import Mask, Strings

_Batch: TypeAlias = Callable[
    [Strings, NDArray[np.int64] | list[int], Strings | None, None],
    tuple[NDArray[np.uint8], NDArray[np.int64]],
]

_STEP_RANGE = 2**63


class Cipher(HoldsSecret):
    """Encrypts values and keeps their shape, as `spec` describes it: see docs/formats.md.

    The formats are digits, alphabet:CHARS, text, card, int:LO..HI, date:FIRST..LAST, ipv4, ipv6,
    uuid and regex:PATTERN. `secret` is 32 bytes, and each tweak gives unrelated permutations. A
    value whose domain has fewer than `min_domain` values is refused. Large batches use up to
    `threads` threads.
    """

    __module__ = "ffperm"
    __slots__ = ("_bounds", "_handle", "_info", "_missing", "_spec", "_twin")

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
        self._missing = _placeholders(missing)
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
        self._bounds = integer_bounds(spec)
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
    def encrypt(self, value: int, m: int = 1) -> int: ...
    @overload
    def encrypt(self, value: Any, m: Any = 1, *, tweaks: Any = None) -> Any: ...
    def encrypt(self, value: Any, m: Any = 1, *, tweaks: Any = None) -> Any:
        """Encrypts a value, or a column of them, m times over; m is any int, or one for each value.

        `tweaks` gives each row the permutations of its own tweak, on a cipher made without one.
        """
        return self._iterate(False, value, m, tweaks)

    @overload
    def decrypt(self, value: str, m: int = 1) -> str: ...
    @overload
    def decrypt(self, value: int, m: int = 1) -> int: ...
    @overload
    def decrypt(self, value: Any, m: Any = 1, *, tweaks: Any = None) -> Any: ...
    def decrypt(self, value: Any, m: Any = 1, *, tweaks: Any = None) -> Any:
        """Undoes `encrypt` with the same m and tweaks."""
        return self._iterate(True, value, m, tweaks)

    def rekey(self, value: Any, to: "Cipher", m: Any = 1, *, tweaks: Any = None) -> Any:
        """to.encrypt(self.decrypt(value, m), m), without handing back the plaintext."""
        if not isinstance(to, Cipher):
            raise wrong_type("to", "a Cipher", to)
        bounds = None
        if self._bounds and to._bounds:  # values come from one range and go to the other
            bounds = min(*self._bounds, *to._bounds), max(*self._bounds, *to._bounds)
        return _map(partial(_native.convert, self._handle, to._handle), value, m, tweaks, bounds)

    def distance(self, x: str | int, y: str | int) -> int | None:
        """The least m >= 0 that takes x to y, or None if no m does."""
        m = self._handle.distance(self._text(x, "x"), self._text(y, "y"))
        return None if m is None else int.from_bytes(m, "big")

    def domain_size(self, value: str | int) -> int:
        """How many values this one is hidden among, itself included, however few they are."""
        return int.from_bytes(self._handle.domain_size(self._text(value, "the value")), "big")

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

    def _text(self, value: object, name: str) -> str:
        if isinstance(value, str):
            return value
        if self._bounds is None:
            raise wrong_type(name, "a str", value)
        number = np.array([integer(value, name)], object)
        return _native.unpack(to_decimal(number, *self._bounds))[0]

    def _iterate(self, decrypt: bool, value: Any, m: Any, tweaks: Any) -> Any:
        if type(value) is str and type(m) is int and tweaks is None and abs(m) < _STEP_RANGE:
            return self._handle.one(decrypt, value, m)
        handles = (self._handle, None) if decrypt else (None, self._handle)
        return _map(partial(_native.convert, *handles), value, m, tweaks, self._bounds)


def _placeholders(missing: Iterable[str]) -> tuple[str, ...]:
    if isinstance(missing, str | bytes) or not isinstance(missing, Iterable):
        raise wrong_type("missing", "a list of strs", missing)
    texts = tuple(missing)
    for index, text in enumerate(texts):
        if not isinstance(text, str):
            raise wrong_type("a placeholder", "a str", text, index)
    return texts


def convert(
    source: Cipher | None,
    target: Cipher | None,
    texts: Strings,
    m: int | IntArray,
    tweaks: Strings | None,
    refused: Mask | None,
) -> Strings:
    """Decrypts with `source` and then encrypts with `target`; either may be None.

    `tweaks` and `refused` have a row for each text. Given `refused`, a bad value raises nothing:
    its flag is set and its result is empty. The other flags are cleared.
    """
    handles = [None if cipher is None else cipher._handle for cipher in (source, target)]

    def call(rows: Strings, steps: IntArray, each: Strings | None, flags: Mask | None) -> Strings:
        small = to_steps(steps)
        wide = steps.tolist() if small is None else small
        return Strings(*_native.convert(handles[0], handles[1], rows, wide, each, flags))

    steps = np.array([m], object) if isinstance(m, int) else m
    return in_text_slices(call, texts, steps, tweaks, refused)


def _map(batch: _Batch, value: Any, m: Any, tweaks: Any, bounds: tuple[int, int] | None) -> Any:
    def call(rows: Strings, steps: IntArray, each: Strings | None) -> Strings:
        small = to_steps(steps)
        return Strings(*batch(rows, steps.tolist() if small is None else small, each, None))

    single = isinstance(value, str) or is_integer(value)
    try:
        if isinstance(value, str):
            return map_numbers([value], integer(m, "m"), tweaks, call, None)[0]
        return map_numbers(value, m, tweaks, call, bounds)
    except Error as error:
        if not single:
            raise
        raise Error(error.reason, None, error.position) from None
