"""What a file's schema says of a column. The other rules need know nothing of SQL or Arrow."""

from decimal import Decimal
from enum import Enum, auto
from typing import Any, NamedTuple


class ColumnType(Enum):
    TEXT = auto()
    INTEGER = auto()
    DECIMAL = auto()
    FLOAT = auto()
    DATE = auto()
    TIMESTAMP = auto()
    UUID = auto()
    IP = auto()
    MAC = auto()
    BOOLEAN = auto()
    JSON = auto()
    OTHER = auto()


class Declared(NamedTuple):
    """The column's type, and limits on what its tokens may be."""

    type: ColumnType = ColumnType.TEXT
    # Inclusive bounds on tokens. For dates and timestamps they are as date.toordinal() gives.
    lowest: int | Decimal | None = None
    highest: int | Decimal | None = None
    type_highest: int | None = None  # for integers that are beyond `highest` already
    scale: int | None = None
    pattern: str = ""  # a regular expression that each whole token must match
    ignores_case: bool = False
    keeps_magnitude: bool = False  # whether a token must have no more digits than its value
    keeps_length: bool = False  # whether a token must be no longer than its value
    ordered_with: tuple[str, ...] = ()  # the dates of the same row that it is compared with
    is_unique: bool = False
    is_in_key: bool = False  # whether it is unique together with other columns
    references: tuple[tuple[str, str], ...] = ()  # the table and column of each foreign key
    keep_because: str = ""
    blank_because: str = ""
    can_be_blank: bool = True
    can_reject_rows: bool = True  # not where a missing row would break a foreign key


_ARROW_TYPES = {
    "is_string": ColumnType.TEXT,
    "is_large_string": ColumnType.TEXT,
    "is_string_view": ColumnType.TEXT,
    "is_binary": ColumnType.TEXT,  # as older writers store text
    "is_large_binary": ColumnType.TEXT,
    "is_null": ColumnType.TEXT,
    "is_decimal": ColumnType.DECIMAL,
    "is_floating": ColumnType.FLOAT,
    "is_date": ColumnType.DATE,
    "is_timestamp": ColumnType.TIMESTAMP,
    "is_boolean": ColumnType.BOOLEAN,
}


def declared_by_arrow(arrow_type: Any) -> Declared:
    from pyarrow import types

    if types.is_dictionary(arrow_type):
        return declared_by_arrow(arrow_type.value_type)
    if types.is_integer(arrow_type):
        is_signed = types.is_signed_integer(arrow_type)
        size = 2 ** (arrow_type.bit_width - is_signed)
        return Declared(ColumnType.INTEGER, -size * is_signed, size - 1)
    if str(arrow_type) in ("extension<arrow.uuid>", "fixed_size_binary[16]"):
        return Declared(ColumnType.UUID)
    found = (own for test, own in _ARROW_TYPES.items() if getattr(types, test)(arrow_type))
    return Declared(next(found, ColumnType.OTHER))
