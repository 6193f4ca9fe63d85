"""What every kind of column offers."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from enum import Enum, auto
from typing import Any, TypeAlias

from numpy.typing import NDArray

from .._errors import Error
from .._integers import IntArray
from .._strings import Mask, Strings

Wrap: TypeAlias = Callable[[Any], Any]


class Holds(Enum):
    """What is in a column, and so which of its methods gives the rows."""

    TEXT = auto()  # `strings`, which refuses what is none of these
    INTEGERS = auto()
    TIMES = auto()
    OBJECTS = auto()
    ARROW_ONLY = auto()  # decimals and UUIDs
    FLOATS = auto()


class Column(ABC):
    """A user's column: it gives up its rows, and makes another of its kind from the results."""

    # Whether the result may have more rows or dimensions, as in NumPy's broadcasting.
    broadcasts = True
    has_zone = False  # whether its times are instants, and not readings of a clock

    def __init__(self, name: str, shape: tuple[int, ...], present: Mask | None) -> None:
        self.name = name
        self.shape = shape
        # Set where a row is not null, in the column's shape; None if there are no nulls.
        self.present = None if present is None or present.all() else present
        self.wrap: Wrap = lambda result: result

    def wrapped_by(self, outer: Wrap) -> "Column":
        """Makes `wrap` put a result back in the series that this column came out of."""
        self.wrap = outer
        self.broadcasts = False
        return self

    def shaped(self, flat: Mask | None) -> Mask | None:
        return None if flat is None else flat.reshape(self.shape)

    @abstractmethod
    def holds(self) -> Holds: ...

    @abstractmethod
    def integers(self) -> IntArray:
        """Every row, in the column's shape, with any integer for a null."""

    @abstractmethod
    def strings(self, allow_bytes: bool) -> list[Strings]:
        """The rows that are not null, in one piece for each chunk."""

    def times(self) -> NDArray[Any]:
        """Every row as a datetime64, in UTC if there is a zone, with any time for a null."""
        raise NotImplementedError

    def objects(self) -> list[Any]:
        """Every row, flat, with None for a null."""
        raise NotImplementedError

    # Each of these makes a column like this one, from results in the form that it gave its rows in.
    # A row is null where `present` is not set, which may include rows that were refused. For
    # strings and objects the mask is flat.

    @abstractmethod
    def with_integers(self, results: IntArray, present: Mask | None) -> Any: ...

    @abstractmethod
    def with_strings(self, results: list[Strings], present: Mask | None) -> Any: ...

    def with_times(self, results: NDArray[Any], present: Mask | None) -> Any:
        raise NotImplementedError

    def with_objects(self, results: list[Any], present: Mask | None) -> Any:
        raise NotImplementedError


def wrong_contents(name: str, expected: str, found: object) -> TypeError:
    floats = expected == "integers" and str(found).lower().startswith(("float", "double"))
    hint = " (floats lose digits: for a column with nulls, use a nullable integer type)"
    return TypeError(f"{name} must hold {expected}, not {found}{hint if floats else ''}")


def too_wide(library: str) -> Error:
    return Error(
        f"the results may need more than 64 bits, which {library} integer column cannot hold: "
        "narrow the range, or use strings or a list"
    )
