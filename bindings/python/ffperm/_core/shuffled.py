"""A seeded shuffle of range(n) that is never stored (docs/specification.md, "Shuffles")."""

import operator
from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING, Any, SupportsIndex, overload

from .arguments import byte_length, integer, wrong_type
from .errors import Error
from .key import Key

if TYPE_CHECKING:
    from numpy.typing import DTypeLike

    from .._arrays.integers import IntArray

_MOST_VALUES = 2**4096
_MOST_EPOCH_BYTES = 65535  # with its sign, the longest tweak
_LEAST_FF1_DOMAIN = 10**6  # below it, a key can have tables
_CALL_COST = 32  # without tables, a call costs about as much as this many values of a batch
_LONGEST_READ_AHEAD = 2**14  # values; a larger batch is no faster


def _shake_256(data: bytes) -> Any:
    import hashlib  # which is slow to load, and `import ffperm` loads this file

    return hashlib.shake_256(data)


def _signed_bytes(value: int) -> bytes:
    magnitude = abs(value)
    return bytes([value < 0]) + magnitude.to_bytes((magnitude.bit_length() + 7) // 8, "big")


def _size_of(positions: range) -> int:
    """len(), without its limit of sys.maxsize."""
    return positions.index(positions[-1]) + 1 if positions else 0


class _Walk:
    """The order that a shuffle and its slices share: once round a random cycle.

    Each of the n! orders is one of the (n - 1)! cycles, entered at one of its n points.
    """

    def __init__(self, n: int, seed: int, epoch: int) -> None:
        self.n, self.seed, self.epoch = n, seed, epoch
        self._secret = _shake_256(b"ffperm shuffled v1 secret" + _signed_bytes(seed)).digest(32)
        self._tweak = _signed_bytes(epoch)
        points = max(n, 1)  # an empty shuffle asks its key for no values
        self._key = Key(self._secret, points, self._tweak, "cycle")
        entry = _shake_256(b"ffperm shuffled v1 first" + self._secret + self._tweak)
        stream = entry.digest(byte_length(points) + 17)
        self._first = int.from_bytes(stream[:-1], "big") % points
        # FF1 with an odd radix is an even permutation, which would leave out half of the orders.
        self._swaps_0_and_1 = n >= _LEAST_FF1_DOMAIN and stream[-1] % 2 == 1
        self._work_until_tables = n // 8 + 256 if n < _LEAST_FF1_DOMAIN else None

    def value_at(self, position: int) -> int:
        return self._swapped(self._key_for(1).encrypt(self._first, position))

    def values_at(self, positions: range) -> "IntArray":
        count = _size_of(positions)
        values = self._key_for(count).orbit(self._first, count, positions.start, positions.step)
        if self._swaps_0_and_1 and count > 0 and values.min() < 2:
            values[values < 2] ^= 1
        return values.view("i8") if self.n <= 2**63 else values

    def position_of(self, value: int) -> int | None:
        if not 0 <= value < self.n:
            return None
        return self._key_for(2).distance(self._first, self._swapped(value))

    def _swapped(self, value: int) -> int:
        return value ^ 1 if self._swaps_0_and_1 and value < 2 else value

    def _key_for(self, count: int) -> Key:
        """The key, for a call on `count` values.

        Tables are built once the work done without them would have paid for them, so no pattern of
        use costs much over twice the best. Threads that race here at worst build them twice.
        """
        if (work := self._work_until_tables) is not None:
            work -= count + _CALL_COST
            if work <= 0:
                self._key = Key(self._secret, self._key.n, self._tweak, "cycle", precompute=True)
            self._work_until_tables = work if work > 0 else None
        return self._key


class shuffled(Sequence[int]):
    """range(n) in a pseudorandom order, computed on demand; 0 <= n <= 2**4096.

    `seed` and `epoch` are any ints. Each (n, seed, epoch) gives an unrelated order, the same on
    every machine and in every release. As with range, a slice is lazy too, and look-ups, `in` and
    `index` take a time that does not grow with the length.

    Nothing here is secret: the seed is in the repr and the pickle. To hide an order, use a Key.
    """

    __module__ = "ffperm"
    __slots__ = ("_positions", "_walk")

    def __init__(self, n: int, seed: int, epoch: int = 0) -> None:
        n, seed, epoch = integer(n, "n"), integer(seed, "seed"), integer(epoch, "epoch")
        if not 0 <= n <= _MOST_VALUES:
            raise Error("n must be from 0 to 2**4096")
        if byte_length(epoch) > _MOST_EPOCH_BYTES:
            raise Error(f"epoch must fit in {_MOST_EPOCH_BYTES:,} bytes")
        self._walk = _Walk(n, seed, epoch)
        self._positions = range(n)

    @property
    def size(self) -> int:
        """The number of values, even where it is too large for len()."""
        return _size_of(self._positions)

    def __len__(self) -> int:
        try:
            return len(self._positions)
        except OverflowError:
            raise OverflowError("the shuffle is too long for len(): use its .size") from None

    def __bool__(self) -> bool:
        return bool(self._positions)

    @overload
    def __getitem__(self, index: SupportsIndex) -> int: ...
    @overload
    def __getitem__(self, index: slice) -> "shuffled": ...
    def __getitem__(self, index: SupportsIndex | slice) -> "int | shuffled":
        if isinstance(index, slice):
            part = object.__new__(shuffled)
            part._walk, part._positions = self._walk, self._positions[index]
            return part
        try:
            position = self._positions[index]
        except IndexError:
            raise IndexError("shuffle index out of range") from None
        except TypeError:
            raise wrong_type("an index", "an integer or a slice", index) from None
        return self._walk.value_at(position)

    def __iter__(self) -> Iterator[int]:
        # Reading ahead by no more than has been used keeps the first few values cheap.
        rest, ahead = self._positions, 16
        while rest:
            yield from self._walk.values_at(rest[:ahead]).tolist()
            rest, ahead = rest[ahead:], min(2 * ahead, _LONGEST_READ_AHEAD)

    def __reversed__(self) -> Iterator[int]:
        return iter(self[::-1])

    def chunks(self, size: int = 65536) -> Iterator["IntArray"]:
        """The values in order, as new NumPy arrays of `size` each; the last may be shorter.

        The dtype is int64 for n <= 2**63, uint64 for n <= 2**64, and object beyond.
        """
        size = integer(size, "size")
        if size < 1:
            raise Error("size must be at least 1")
        return (
            self._walk.values_at(self._positions[i : i + size]) for i in range(0, self.size, size)
        )

    def __array__(self, dtype: "DTypeLike | None" = None, copy: bool | None = None) -> "IntArray":
        import numpy as np

        if copy is False:
            raise Error("a shuffle is not stored, so an array of it is always a copy")
        values = self._walk.values_at(self._positions)
        if dtype is None:
            return values
        if np.dtype(dtype).kind in "iu" and self and int(values.max()) > np.iinfo(dtype).max:
            raise Error(f"the shuffle's values do not fit {np.dtype(dtype)}")
        return values.astype(dtype, copy=False)

    def __contains__(self, value: object) -> bool:
        return self._find(value) is not None

    def count(self, value: object) -> int:
        """1 if the value is here, and otherwise 0."""
        return int(value in self)

    def index(self, value: object, start: int = 0, stop: int | None = None) -> int:
        """The i with self[i] == value, looking within [start:stop]."""
        position = self[start:stop]._find(value)
        if position is None:
            raise Error("the value is not in the shuffle")
        return self._positions.index(position)

    def __eq__(self, other: object) -> bool:
        """As with range, two shuffles are equal if they hold the same values in the same order."""
        if not isinstance(other, shuffled):
            return NotImplemented
        if self._arguments() == other._arguments():
            return self._positions == other._positions
        # Unrelated orders part within a few values.
        return self.size == other.size and all(map(operator.eq, self, other))

    def __hash__(self) -> int:
        return hash((self.size, *self[:2]))

    def __repr__(self) -> str:
        whole = "ffperm.shuffled({}, seed={}, epoch={})".format(*self._arguments())
        if (cut := self._cut()) is None:
            return whole
        return f"{whole}[{cut.start}:{'' if cut.stop is None else cut.stop}:{cut.step}]"

    def __reduce__(self) -> tuple[Any, ...]:
        # A pickle names only what is public, so every later release can load it.
        if (cut := self._cut()) is None:
            return shuffled, self._arguments()
        return operator.getitem, (shuffled(*self._arguments()), cut)

    def _arguments(self) -> tuple[int, int, int]:
        return self._walk.n, self._walk.seed, self._walk.epoch

    def _cut(self) -> slice | None:
        """The one slice that takes the whole shuffle to this, or None if this is the whole."""
        positions = self._positions
        if positions == range(self._walk.n):
            return None
        if not positions:
            return slice(0, 0, 1)
        return slice(
            positions.start, None if positions.stop < 0 else positions.stop, positions.step
        )

    def _find(self, value: Any) -> int | None:
        """Where the value lies in the whole shuffle, if that is one of this slice's positions."""
        try:
            whole = int(value.real)  # as in range, 5.0 counts as 5
        except (AttributeError, TypeError, ValueError, OverflowError):  # no number, or not finite
            return None
        position = self._walk.position_of(whole) if whole == value else None
        return position if position is not None and position in self._positions else None
