"""What every kind of column offers."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, TypeAlias

from .._errors import Error
from .._integers import IntArray
from .._strings import Mask, Strings

Wrap: TypeAlias = Callable[[Any], Any]


class Column(ABC):
    """A user's column: it gives up its rows, and makes another of its kind from the results."""

    # Whether the result may have more rows or dimensions, as in NumPy's broadcasting.
    broadcasts = True

    def __init__(self, name: str, shape: tuple[int, ...], present: Mask | None) -> None:
        self.name = name
        self.shape = shape
        # Set where a row is not null, in the column's shape; None if no row is.
        self.present = None if present is None or present.all() else present
        self.wrap: Wrap = lambda result: result

    def wrapped_by(self, outer: Wrap) -> "Column":
        """Makes `wrap` put a result back in the series that this column came out of."""
        self.wrap = outer
        self.broadcasts = False
        return self

    @abstractmethod
    def holds_integers(self) -> bool: ...

    @abstractmethod
    def integers(self) -> IntArray:
        """Every row, in the column's shape, with any integer for a null."""

    @abstractmethod
    def strings(self, allow_bytes: bool) -> list[Strings]:
        """The rows that are not null, in one piece for each chunk."""

    @abstractmethod
    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        """A column like this one, of results in the form that `integers` gives."""

    @abstractmethod
    def with_strings(self, results: list[Strings]) -> Any:
        """A column like this one, of results in the form that `strings` gives."""


def wrong_contents(name: str, expected: str, found: object) -> TypeError:
    floats = expected == "integers" and str(found).lower().startswith(("float", "double"))
    hint = " (floats lose digits: for a column with nulls, use a nullable integer type)"
    return TypeError(f"{name} must hold {expected}, not {found}{hint if floats else ''}")


def too_wide(library: str) -> Error:
    return Error(
        f"the results may need more than 64 bits, which {library} integer column cannot hold: "
        "pass a list"
    )
