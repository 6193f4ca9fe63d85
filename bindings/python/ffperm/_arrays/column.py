"""What the adapter of every kind of column offers."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from typing import Any, TypeAlias

from .._core.errors import Error
from .integers import IntArray
from .strings import Mask
from .values import Type, Values

Wrap: TypeAlias = Callable[[Any], Any]


class Column(ABC):
    """A user's column: it gives up its rows, and makes another of its kind from the results."""

    # Whether the result may have more rows or dimensions, as in NumPy's broadcasting.
    broadcasts = True
    may_gain_nulls = False  # if so, the result is of a kind that has nulls, even with none
    has_zone = False  # whether its times are instants, and not readings of a clock
    # Whether its type tells bytes from UUIDs, and whether it holds UUIDs as 16 plain bytes.
    marks_bytes = False
    has_plain_uuids = False
    # Types that some rows have besides that of `chunks`, and which must suit the format too.
    other_types: tuple[Type, ...] = ()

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

    @property
    def nulls(self) -> Mask | None:
        """Flat."""
        return None if self.present is None else ~self.present.reshape(-1)

    def shaped(self, flat: Mask | None) -> Mask | None:
        return None if flat is None else flat.reshape(self.shape)

    @abstractmethod
    def chunks(self, allow_bytes: bool = False) -> list[Values]:
        """Every row, in at least one piece. `allow_bytes` is for tweaks, which may be binary."""

    @abstractmethod
    def with_chunks(self, results: list[Values]) -> Any:
        """A column like this one, which `wrap` has yet to see."""

    # A Key takes integers of any size, and so does m, with no type of the library's.

    @abstractmethod
    def integers(self) -> IntArray:
        """Every row, in the column's shape, with any integer for a null."""

    @abstractmethod
    def with_integers(self, results: IntArray, present: Mask | None) -> Any:
        """As `with_chunks`, from results in the form that `integers` gives."""


def wrong_contents(name: str, expected: str, found: object) -> TypeError:
    floats = expected == "integers" and str(found).lower().startswith(("float", "double"))
    hint = " (floats lose digits: for a column with nulls, use a nullable integer type)"
    return TypeError(f"{name} must hold {expected}, not {found}{hint if floats else ''}")


ANY_TYPE = "strings, numbers, times or UUIDs"


def too_wide(library: str) -> Error:
    return Error(
        f"the results may need more than 64 bits, which {library} integer column cannot hold: "
        "narrow the range, or use strings or a list"
    )
