"""Checking arguments' types, with messages that name the type and never the value."""

import operator
import sys
from typing import Any, NoReturn, TypeAlias, TypeVar

from .errors import Error

BytesLike: TypeAlias = bytes | bytearray | memoryview

WORD_RANGE = 2**64
_MAX_THREADS = 1024  # FF_MAX_THREADS of ffperm.h
_Self = TypeVar("_Self")


def wrong_type(name: str, expected: str, value: object, index: int | None = None) -> TypeError:
    where = "" if index is None else f" (index {index})"
    return TypeError(f"{name} must be {expected}, not {type(value).__name__}{where}")


def is_instance(value: object, module: str, *classes: str) -> bool:
    """isinstance with no import: a module that was never imported has made no values."""
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, c) for c in classes))


def is_integer(value: object) -> bool:
    if isinstance(value, int):
        return not isinstance(value, bool)
    return is_instance(value, "numpy", "integer") and not is_instance(value, "numpy", "timedelta64")


def is_nat(value: object) -> bool:
    """Whether this is pandas' missing time, which is an instance of datetime."""
    return value is not None and value is getattr(sys.modules.get("pandas"), "NaT", None)


def integer(value: Any, name: str, index: int | None = None) -> int:
    if not is_integer(value):
        raise wrong_type(name, "an integer", value, index)
    return operator.index(value)


def byte_length(value: int) -> int:
    return max(1, (value.bit_length() + 7) // 8)


def range_error(value: int, index: int | None = None) -> Error:
    if value < 0:
        return Error("the value is negative: it must be in [0, N)", index)
    return Error("the value is out of range: it must be below N", index)


def split_integers(data: bytes, width: int) -> list[int]:
    return [int.from_bytes(data[at : at + width], "big") for at in range(0, len(data), width)]


def flag(value: object, name: str) -> bool:
    if not isinstance(value, bool) and not is_instance(value, "numpy", "bool_"):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def byte_string(value: object, name: str) -> BytesLike:
    if isinstance(value, bytes | bytearray):
        return value
    if isinstance(value, memoryview):
        return value if value.c_contiguous else value.tobytes()
    raise wrong_type(name, "bytes", value)


def one_tweak(tweak: str | bytes) -> bytes:
    try:
        return tweak.encode() if isinstance(tweak, str) else tweak
    except UnicodeEncodeError as error:
        position = error.start
    raise Error("the tweak holds a lone surrogate, which is not Unicode", None, position)


def thread_count(threads: object) -> int:
    count = integer(threads, "threads")
    if not 1 <= count <= _MAX_THREADS:
        raise Error(f"threads must be from 1 to {_MAX_THREADS:,}")
    return count


class HoldsSecret:
    """An immutable object that must not be written out by accident."""

    __slots__ = ()

    def __reduce__(self) -> NoReturn:
        name = type(self).__name__
        raise TypeError(
            f"ffperm.{name} cannot be pickled: that would copy its secret into files, queues and "
            f"logs. Have each process load the secret and make its own {name}"
        )

    def __copy__(self: _Self) -> _Self:
        return self

    def __deepcopy__(self: _Self, memo: object) -> _Self:
        return self
