"""The keyed permutation of [0, N), and its iterates."""

import math
from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal, TypeAlias, overload

from .. import _native
from .arguments import (
    BytesLike,
    HoldsSecret,
    byte_length,
    byte_string,
    flag,
    integer,
    is_integer,
    one_tweak,
    range_error,
    split_integers,
    thread_count,
    wrong_type,
)
from .errors import Error

if TYPE_CHECKING:
    from .._arrays.integers import IntArray

Shape: TypeAlias = (
    Literal["random", "cycle", "involution"] | Mapping[int, int] | Iterable[tuple[int, int]]
)

_NAMED_SHAPES = {"random": 0, "cycle": 1, "involution": 2}
_SHAPE_RUNS = 3  # FF_SHAPE_RUNS of ffperm.h


def _encode_shape(shape: object, n: int) -> tuple[int, bytes, int]:
    """The shape, wide_runs and run_width of ff_options."""
    if isinstance(shape, str):
        if shape not in _NAMED_SHAPES:
            raise Error(f"the shape must be one of {', '.join(_NAMED_SHAPES)}, or runs")
        return _NAMED_SHAPES[shape], b"", 0
    if not isinstance(shape, Iterable):
        raise wrong_type("shape", "a name, {length: count} or (length, count) pairs", shape)
    numbers = []
    for run in shape.items() if isinstance(shape, Mapping) else shape:
        if not isinstance(run, tuple | list) or len(run) != 2:
            raise wrong_type("a run", "a (length, count) pair", run)
        numbers += [integer(run[0], "a run's length"), integer(run[1], "a run's count")]
    if any(number < 0 for number in numbers):
        raise Error("a run's length and count must not be negative")
    # The library refuses any length or count above n, so n + 1 can stand for a huge one.
    width = byte_length(n + 1)
    return _SHAPE_RUNS, b"".join(min(x, n + 1).to_bytes(width, "big") for x in numbers), width


class Key(HoldsSecret):
    """A pseudorandom permutation P of range(n), whose m-th iterate costs the same for every m.

    `secret` is 32 bytes, and 1 <= n <= 2**4096. Each tweak and each shape gives an unrelated
    permutation. The shape is its cycle structure: "random", "cycle", "involution", or runs as
    {length: count}. `precompute` builds tables for n < 10**6, which are far faster but are indexed
    by secret values. Large batches use up to `threads` threads.
    """

    __module__ = "ffperm"
    __slots__ = ("_decrypt_one", "_encrypt_one", "_handle", "_n")

    def __init__(
        self,
        secret: BytesLike,
        n: int,
        tweak: BytesLike = b"",
        shape: Shape = "random",
        *,
        precompute: bool = False,
        threads: int = 1,
    ) -> None:
        self._n = integer(n, "n")
        size = max(self._n, 0)  # the library refuses 0 with the right words
        self._handle = _native.Key(
            byte_string(secret, "secret"),
            size.to_bytes(byte_length(size), "big"),
            byte_string(tweak, "tweak"),
            *_encode_shape(shape, size),
            flag(precompute, "precompute"),
            thread_count(threads),
        )
        self._encrypt_one = self._handle.direct_encrypt()
        self._decrypt_one = self._handle.direct_decrypt()

    def __repr__(self) -> str:
        return f"<ffperm.Key n={self._n}>"

    @property
    def n(self) -> int:
        """The size of the domain."""
        return self._n

    @overload
    def encrypt(self, x: int, m: int = 1) -> int: ...
    @overload
    def encrypt(self, x: Any, m: Any = 1, *, tweaks: Any = None) -> Any: ...
    def encrypt(self, x: Any, m: Any = 1, *, tweaks: Any = None) -> Any:
        """P^m(x), for an int or a column of them; m is any int, or one for each value.

        `tweaks` gives each row the permutation of its own tweak, on a key made without one.
        For a single value it is one str or bytes.
        """
        if tweaks is None and (y := self._encrypt_one(x, m)) is not None:
            return y
        return self._iterate(False, x, m, tweaks)

    @overload
    def decrypt(self, y: int, m: int = 1) -> int: ...
    @overload
    def decrypt(self, y: Any, m: Any = 1, *, tweaks: Any = None) -> Any: ...
    def decrypt(self, y: Any, m: Any = 1, *, tweaks: Any = None) -> Any:
        """P^-m(y): undoes `encrypt` with the same m and tweaks."""
        if tweaks is None and (x := self._decrypt_one(y, m)) is not None:
            return x
        return self._iterate(True, y, m, tweaks)

    def rekey(self, y: Any, to: "Key", m: int = 1) -> Any:
        """to.encrypt(self.decrypt(y, m), m), without handing back the plaintext."""
        if not isinstance(to, Key):
            raise wrong_type("to", "a Key", to)
        if to.n != self._n:
            raise Error("the two keys must have the same N")
        steps = integer(m, "m")
        if is_integer(y):
            return to.encrypt(self.decrypt(y, steps), steps)
        from .._arrays.key_calls import rekey

        return rekey(self._handle, to._handle, self._n, y, steps)

    def orbit(self, x: int, count: int, start: int = 0, step: int = 1) -> "IntArray":
        """The iterates start, start + step, ... of x: `count` of them, at half a batch's cost.

        The array is of uint64, or of ints where n > 2**64.
        """
        count, start, step = integer(count, "count"), integer(start, "start"), integer(step, "step")
        if count < 0:
            raise Error("count must not be negative")
        origin = int.from_bytes(self._encode(x, "x"), "big")
        from .._arrays.key_calls import orbit

        return orbit(self._handle, self._n, origin, count, start, step)

    @property
    def cycle_structure(self) -> list[tuple[int, int]]:
        """Runs of (length, count): as drawn for the shape "random", and otherwise longest first."""
        width = byte_length(self._n)
        numbers = split_integers(self._handle.cycle_structure(width), width)
        return list(zip(numbers[::2], numbers[1::2], strict=True))

    @property
    def order(self) -> int:
        """The least m > 0 for which P^m is the identity."""
        order = 1
        for length, _ in self.cycle_structure:
            order *= length // math.gcd(order % length, length)
        return order

    def cycle_length(self, x: int) -> int:
        """The least m > 0 with P^m(x) == x."""
        return int.from_bytes(self._handle.cycle_length(self._encode(x, "x")), "big")

    def distance(self, x: int, y: int) -> int | None:
        """The least m >= 0 with P^m(x) == y, or None if x and y lie on different cycles."""
        m = self._handle.distance(self._encode(x, "x"), self._encode(y, "y"))
        return None if m is None else int.from_bytes(m, "big")

    def _encode(self, x: object, name: str) -> bytes:
        value = integer(x, name)
        if not 0 <= value < self._n:
            raise range_error(value)
        return value.to_bytes(byte_length(self._n), "big")

    def _iterate(self, decrypt: bool, x: Any, m: Any, tweaks: Any) -> Any:
        if is_integer(x) and is_integer(m) and (tweaks is None or isinstance(tweaks, str | bytes)):
            data = bytearray(self._encode(x, "x"))
            each = None if tweaks is None else _one_string(one_tweak(tweaks))
            try:
                self._handle.iterate_wide(decrypt, data, len(data), [int(m)], each, data)
            except Error as error:
                raise Error(error.reason) from None
            return int.from_bytes(data, "big")
        from .._arrays.key_calls import iterate

        return iterate(self._handle, self._n, decrypt, x, m, tweaks)


def _one_string(data: bytes) -> tuple[bytes, bytes]:
    """The data and offsets of an ff_strings."""
    return data, bytes(8) + len(data).to_bytes(8, "little")


@overload
def ff_encrypt(key: Key, x: int, m: int = 1) -> int: ...
@overload
def ff_encrypt(key: Key, x: Any, m: Any = 1) -> Any: ...
def ff_encrypt(key: Key, x: Any, m: Any = 1) -> Any:
    """The m-th iterate of x under the key's permutation: `key.encrypt(x, m)`."""
    if not isinstance(key, Key):
        raise wrong_type("key", "a Key", key)
    return key.encrypt(x, m)


@overload
def ff_decrypt(key: Key, y: int, m: int = 1) -> int: ...
@overload
def ff_decrypt(key: Key, y: Any, m: Any = 1) -> Any: ...
def ff_decrypt(key: Key, y: Any, m: Any = 1) -> Any:
    """The iterate -m of y under the key's permutation: `key.decrypt(y, m)`."""
    if not isinstance(key, Key):
        raise wrong_type("key", "a Key", key)
    return key.decrypt(y, m)
