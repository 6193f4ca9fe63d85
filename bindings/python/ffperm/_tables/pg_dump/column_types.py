"""PostgreSQL's column types: which values each holds, and its empty value."""

from decimal import Decimal
from typing import NamedTuple

from .lexer import SqlTokens, flatten, name_parts, short_name

_INTEGER_BITS = {"smallint": 16, "integer": 32, "bigint": 64}
_FLOAT_DIGITS = {"real": 6, "double": 15}  # the decimal digits that always survive
TEXT_TYPES = ("text", "character", "varchar", "bpchar", "citext", "name")
_RANGES = ("int4", "int8", "num", "ts", "tstz", "date")
# What stands for a null under NOT NULL, as COPY writes it.
_EMPTY_VALUES = {
    **dict.fromkeys((*TEXT_TYPES, "tsvector", "tsquery", "hstore", "ltree", "xml"), b""),
    **dict.fromkeys((*_INTEGER_BITS, *_FLOAT_DIGITS, "numeric", "money"), b"0"),
    **dict.fromkeys(("json", "jsonb", *(name + "multirange" for name in _RANGES)), b"{}"),
    **dict.fromkeys((name + "range" for name in _RANGES), b"empty"),
    **dict.fromkeys(("time", "interval"), b"00:00:00"),
    **dict.fromkeys(("date", "timestamp"), b"1970-01-01"),
    **dict.fromkeys(("inet", "cidr"), b"0.0.0.0/32"),
    **dict.fromkeys(("macaddr", "macaddr8"), b"00:00:00:00:00:00"),
    **dict.fromkeys(("point", "path", "polygon"), b"(0,0)"),
    "boolean": b"f",
    "bytea": b"\\\\x",
    "uuid": b"00000000-0000-0000-0000-000000000000",
}
_EXTENSION_TYPES = ("citext", "hstore", "ltree")  # which may be in any schema


class Type(NamedTuple):
    """A domain has the name of its base type, and an array that of its items."""

    name: str = ""  # the first word, such as "double". Empty if the dump does not declare it
    modifiers: tuple[int, ...] = ()  # as in numeric(5,2)
    is_array: bool = False
    domains: tuple[str, ...] = ()

    @staticmethod
    def parse(tokens: SqlTokens) -> "Type":
        """Requires the SQL of a type and no more."""
        last_part = "".join(name_parts(tokens[0])[-1:])
        words = "".join(flatten([token for token in tokens if isinstance(token, list)])).split(",")
        return Type(
            last_part if last_part in _EXTENSION_TYPES else short_name(tokens[0]),
            tuple(value for word in words if (value := parse_integer(word, 4)) is not None),
            "[]" in tokens,
        )

    @property
    def is_number(self) -> bool:
        return self.name in (*_INTEGER_BITS, *_FLOAT_DIGITS, "numeric")

    @property
    def is_json(self) -> bool:
        return self.name in ("json", "jsonb")

    @property
    def scale(self) -> int | None:
        """The decimals that the server rounds to."""
        if self.name == "numeric" and self.modifiers:
            return (*self.modifiers, 0)[1]
        return 0 if self.name in _INTEGER_BITS else None

    @property
    def bounds(self) -> tuple[Decimal, Decimal] | None:
        if bits := _INTEGER_BITS.get(self.name):
            return Decimal(-(2 ** (bits - 1))), Decimal(2 ** (bits - 1) - 1)
        if self.scale is None:
            return None
        highest = Decimal((0, (9,) * self.modifiers[0], -self.scale))
        return highest.copy_negate(), highest

    @property
    def exact_pattern(self) -> str | None:
        """For a float, a regular expression of the numbers that the server does not round."""
        digits = _FLOAT_DIGITS.get(self.name)
        return None if digits is None else rf"-?[0.]*(?:\.?\d){{0,{digits}}}"

    @property
    def empty_value(self) -> bytes | None:
        return b"{}" if self.is_array else _EMPTY_VALUES.get(self.name)


def parse_integer(text: str, max_digits: int = 19) -> int | None:
    digits = text.removeprefix("-")
    return (
        int(text) if digits.isascii() and digits.isdigit() and len(digits) <= max_digits else None
    )
