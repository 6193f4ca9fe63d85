"""Checking arguments' types, with messages that name the type and never the value."""

import operator
import sys
from typing import Any, NoReturn, TypeAlias, TypeVar

import numpy as np

from ._errors import Error

BytesLike: TypeAlias = bytes | bytearray | memoryview

_MAX_THREADS = 1024  # FF_MAX_THREADS of ffperm.h
_Self = TypeVar("_Self")


def wrong_type(name: str, expected: str, value: object, index: int | None = None) -> TypeError:
    where = "" if index is None else f" (index {index})"
    return TypeError(f"{name} must be {expected}, not {type(value).__name__}{where}")


def is_integer(value: object) -> bool:
    return isinstance(value, int | np.integer) and not isinstance(value, bool | np.timedelta64)


_TYPED_VALUES = {
    "datetime": ("date",),
    "decimal": ("Decimal",),
    "uuid": ("UUID",),
    "ipaddress": ("IPv4Address", "IPv6Address"),
}


def is_instance(value: object, module: str, *classes: str) -> bool:
    """isinstance with no import: a module that was never imported has made no values."""
    library = sys.modules.get(module)
    return library is not None and isinstance(value, tuple(getattr(library, c) for c in classes))


def is_typed_value(value: object) -> bool:
    """Whether this is one of the standard library's objects that some format takes."""
    return any(is_instance(value, module, *names) for module, names in _TYPED_VALUES.items())


def integer(value: Any, name: str, index: int | None = None) -> int:
    if not is_integer(value):
        raise wrong_type(name, "an integer", value, index)
    return operator.index(value)


def flag(value: object, name: str) -> bool:
    if not isinstance(value, bool | np.bool_):
        raise wrong_type(name, "True or False", value)
    return bool(value)


def byte_string(value: object, name: str) -> BytesLike:
    if isinstance(value, bytes | bytearray):
        return value
    if isinstance(value, memoryview):
        return value if value.c_contiguous else value.tobytes()
    raise wrong_type(name, "bytes", value)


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
